import { statSync } from "node:fs";
import { readText, UserError } from "@vkstrata/registry";
import { z } from "zod";

/** The real file has under one megabyte. */
const MAX_BYTES = 32 << 20;

// Names go into C++ as they are, so they must be no more than words. Properties that are not listed are passed over.
const word = z.string().regex(/^\w+$/, "expected only letters, digits and underscores");
const words = z.array(word).default([]);
const operands = z.array(z.object({ kind: word, quantifier: z.enum(["", "?", "*"]).default("") })).default([]);
const version = z.string().regex(/^(None|\d\d?\.\d\d?)$/, 'expected a version such as "1.3", or "None"');
const common = { aliases: words, capabilities: words, extensions: words, version: version.default("1.0") };
const value = z
  .union([
    z.number(),
    z
      .string()
      .regex(/^(0x[\da-f]+|\d+)$/i)
      .transform(Number),
  ])
  .pipe(z.uint32());

const instruction = z
  .object({ ...common, opname: word, opcode: z.int().min(0).max(0xffff), operands })
  .transform(({ opname, opcode, ...rest }) => ({ ...rest, name: opname, value: opcode }));

const enumerant = z
  .object({ ...common, enumerant: word, value, parameters: operands })
  .transform(({ enumerant: name, parameters, ...rest }) => ({ ...rest, name, operands: parameters }));

const grammar = z.object({
  magic_number: value,
  major_version: z.uint32(),
  minor_version: z.uint32(),
  instructions: z.array(instruction).min(1),
  operand_kinds: z.array(
    z.object({
      kind: word,
      category: z.enum(["BitEnum", "ValueEnum", "Id", "Literal", "Composite"]),
      enumerants: z.array(enumerant).default([]),
      bases: words,
    }),
  ),
});

export type Grammar = z.output<typeof grammar>;
/** An instruction or an enumerant. */
export type GrammarEntry = Grammar["instructions"][number];

export function readGrammar(path: string): Grammar {
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES >> 20} MiB`);
    const result = grammar.safeParse(JSON.parse(readText(path)));
    if (result.success) return checkReferences(result.data);
    const [issue] = result.error.issues;
    throw new Error(`${issue?.path.join(".") || "the top level"}: ${issue?.message}`);
  } catch (error) {
    // JSON.parse quotes the file, which may hold anything.
    const reason = (error as Error).message.replace(/\p{Cc}/gu, " ");
    throw new UserError(`${path} is not a SPIR-V grammar (${reason}). Install the SPIR-V headers again.`, {
      cause: error,
    });
  }
}

function checkReferences(parsed: Grammar): Grammar {
  const kinds = new Map(parsed.operand_kinds.map((kind) => [kind.kind, kind]));
  const capabilities = kinds.get("Capability")?.enumerants.flatMap(({ name, aliases }) => [name, ...aliases]);
  if (!capabilities?.length) throw new Error("it declares no capabilities");
  const entries = [...parsed.instructions, ...parsed.operand_kinds.flatMap(({ enumerants }) => enumerants)];
  const known = new Set(capabilities);
  const undeclared = [
    ...entries.flatMap((entry) => entry.capabilities).filter((name) => !known.has(name)),
    ...entries.flatMap((entry) => entry.operands.map(({ kind }) => kind)).filter((kind) => !kinds.has(kind)),
    ...parsed.operand_kinds.flatMap(({ bases }) => bases).filter((kind) => !kinds.has(kind)),
  ];
  if (undeclared.length > 0) throw new Error(`it uses ${undeclared[0]} and does not declare it`);
  return parsed;
}
