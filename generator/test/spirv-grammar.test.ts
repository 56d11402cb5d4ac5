import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "@vkstrata/registry";
import { spirvGrammar } from "../src/emitters/spirv-grammar";
import { compile, generateInto, inputFor, run, scratchFolder } from "./support/releases";

const folder = scratchFolder();
const installed = inputFor("installed");
const path = join(folder, "spirv.core.grammar.json");

const capability = {
  kind: "Capability",
  category: "ValueEnum",
  enumerants: [{ enumerant: "A", aliases: ["AKHR"], value: 1 }],
};
const valid = {
  magic_number: "0x07230203",
  major_version: 1,
  minor_version: 9,
  instructions: [
    { opname: "OpNew", aliases: ["OpNewKHR"], opcode: 7, capabilities: ["AKHR"], futureProperty: true },
    { opname: "OpOldNV", opcode: 3, version: "None", extensions: ["SPV_NV"] },
    { opname: "OpOld", opcode: 3, version: "1.4", extensions: ["SPV_KHR"] },
  ],
  operand_kinds: [capability, { kind: "Empty", category: "ValueEnum", enumerants: [] }],
};

function generateFrom(content: string | Buffer | undefined) {
  if (content !== undefined) writeFileSync(path, content);
  const registry = { ...installed.registry, spirvGrammar: content === undefined ? undefined : path };
  return generateInto(folder, [spirvGrammar], { ...installed, registry });
}

test("aliases of the old and the new kind give one entry, from a file saved as UTF-16", () => {
  generateFrom(Buffer.from(`\ufeff${JSON.stringify(valid)}`, "utf16le"));
  const source = `#include <cstdio>
    #include "vk/spirv_grammar.cpp"
    using namespace strata::spirv;
    int main() {
      const Entry* old = findInstruction(Op::kOld);
      const Entry* fresh = findInstruction(Op::kNewKHR);
      printf("%s %x %s %s %d", old->name(), old->version, old->extension(1), fresh->name(), fresh->capabilities()[0] == Capability::kA);
    }`;
  compile([`-I${folder}`, "-o", join(folder, "show")], source);
  expect(run(join(folder, "show"), [])).toBe("OpOldNV 10400 SPV_KHR OpNew 1");
});

test("without a grammar the header says so and the tables go", () => {
  generateFrom(JSON.stringify(valid));
  expect(generateFrom(undefined).removed).toEqual(["vk/spirv_grammar.cpp"]);
  compile(
    ["-fsyntax-only", `-I${folder}`],
    '#include "vk/spirv_grammar.h"\nstatic_assert(STRATA_HAS_SPIRV_GRAMMAR == 0);',
  );
});

const withInstruction = (instruction: object) => JSON.stringify({ ...valid, instructions: [instruction] });

test.each([
  ["a cut file", JSON.stringify(valid).slice(0, 90), /JSON/],
  ["another kind of file", "[]", /the top level/],
  ["a name that is no word", withInstruction({ opname: "Op*/", opcode: 1 }), /instructions\.0\.opname/],
  ["an opcode out of range", withInstruction({ opname: "OpA", opcode: 65536 }), /instructions\.0\.opcode/],
  ["an undeclared kind", withInstruction({ opname: "OpA", opcode: 1, operands: [{ kind: "Lost" }] }), /uses Lost/],
  ["a huge file", " ".repeat(33 << 20), /larger than 32 MiB/],
])("%s is an error that names the file and the cause", (_, content, cause) => {
  expect(() => generateFrom(content)).toThrow(UserError);
  expect(() => generateFrom(content)).toThrow(new RegExp(`grammar\\.json is not a SPIR-V grammar .*${cause.source}`));
});
