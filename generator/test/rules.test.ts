import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadModel } from "@vkstrata/model";
import { compileRules } from "../src/rules/compile";
import { unreviewedExtensions } from "../src/rules/unreviewed";

const scratch = mkdtempSync(join(tmpdir(), "vkstrata-rules-"));
const vk = loadModel({ supplements: true });
afterAll(() => rmSync(scratch, { recursive: true }));

const IMPORT = 'import { must, on, has } from "@vkstrata/rules";\n';
/** The body starts on line 3. */
const fill = (body) => `${IMPORT}on("vkCmdFillBuffer", ({ dstBuffer, size, data }) => {\n${body}\n});\n`;

function compile(files, options = {}) {
  const folder = mkdtempSync(join(scratch, "rules-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, `${name}.ts`), text);
  return compileRules(vk, folder, options);
}

/** One compilation for all, since each has to read Vulkan's declarations. Gives each file's error by its name. */
function errorsOf(cases) {
  try {
    compile(Object.fromEntries(cases.map(([source], index) => [`case${index}`, source])));
  } catch (error) {
    expect(error.name).toBe("UserError");
    return cases.map((_, index) => new RegExp(`case${index}\\.ts:(.*)`).exec(error.message)?.[1]);
  }
  return [];
}

test("a type error names its file and line", () => {
  const cases = [
    [fill('must("H", size % 4 === 0);'), /^3: Operator '%' cannot be applied to types 'bigint' and /],
    [fill('must("H", has(data, VK_NO_SUCH_BIT));'), /^3: Cannot find name 'VK_NO_SUCH_BIT'/],
    [fill('must("H", dstBuffer.info.sizes > 0n);'), /^3: .*Did you mean 'size'\?/],
    [`${IMPORT}on("vkCmdFilBuffer", () => {});`, /^2: .*"vkCmdFilBuffer"/],
  ];
  expect(errorsOf(cases)).toEqual(cases.map(([, message]) => expect.stringMatching(message)));
});

test("what lies outside the subset, or outside the specification, is refused with its file and line", () => {
  const cases = [
    [fill("while (data > 0) {}"), /^3: `while \(data > 0\) \{\}` is not part of the rule language/],
    [fill('must("H", Math.abs(data) > 0);'), /^3: `Math` is not part/],
    [fill('must("H", data / 2 > 0);'), /^3: divide whole numbers with floorDiv or ceilDiv/],
    [fill("for (let i = 0; i <= data; i++) {}"), /^3: a counting loop must have the form/],
    [fill("for (let i = 0; i < data; i++) i -= 1;"), /^3: only a variable declared with let/],
    [fill('if (data) must("H", false);'), /^3: compare a number with 0/],
    [fill("must(`H-${data}`, data > 0);"), /^3: this string must not depend on a value of the call/],
    [
      `${fill('must("H", f(data));')}function f(n: number): boolean {\n  return f(n);\n}`,
      /^6: .*a rule cannot recurse/,
    ],
    [`${IMPORT}let count = 0;`, /^2: `let count = 0;` is not part/],
    [fill('must("size-99999", size > 0n);'), /^3: the specification has no VUID-vkCmdFillBuffer-size-99999$/],
    [fill('must("size-00912", size > 0n);'), /^3: .*that number belongs to VUID-VkBufferCreateInfo-size-00912/],
  ].filter(([source]) => vk.validUsage || !/size-\d/.test(source));
  expect(errorsOf(cases)).toEqual(cases.map(([, message]) => expect.stringMatching(message)));
});

test("in another release than theirs, rules that name what is absent are left out and listed", () => {
  const files = {
    absent: fill('must("H-absent", has(data, VK_NO_SUCH_BIT));') + 'on("vkCmdOfNoRelease", () => {});\n',
    present: fill('must("size-00026", size > 0n);\nmust("size-99999", size > 1n);'),
  };
  const { files: compiled, leftOut } = compile(files, { writtenFor: "9.9.9" });
  const kept = ["VUID-vkCmdFillBuffer-size-00026", ...(vk.validUsage ? [] : ["VUID-vkCmdFillBuffer-size-99999"])];
  expect(compiled.flatMap(({ rules }) => rules.flatMap(({ ids }) => ids))).toEqual(kept);
  expect(leftOut.slice(0, 2)).toEqual([
    "absent.ts:3: there is no VK_NO_SUCH_BIT",
    "absent.ts:5: there is no command or struct vkCmdOfNoRelease",
  ]);
});

test("a file saved as UTF-16 with CRLF compiles alike, whatever the other files hold", () => {
  const source = fill('must("H-é", size > 0n);');
  const saved = Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le");
  const [first, second] = compile({ a: source, b: saved }, { writtenFor: "9.9.9" }).files.map(
    ({ rules }) => rules[0].lines,
  );
  expect(second).toEqual(first);
  expect(first.join()).toContain("c.fail(");
});

test("mistakes in advice are refused with their file and line", () => {
  const head = 'import { advice, on, onCreated, should } from "@vkstrata/rules";\n';
  const declare = (name, id, more = "") => `const ${name} = advice({ id: "${id}", summary: "S", fix: "F"${more} });\n`;
  const give = (call) => `on("vkCmdDraw", ({ vertexCount }) => ${call});`;
  const cases = [
    [head + declare("a", "A") + declare("b", "A"), /^3: other advice has the name b or the ID A/],
    [head + declare("c", "C", ", code: -1"), /^2: a code is a constant/],
    [head + declare("d", "D") + give("should(d, vertexCount > 0, { cost: 1 })"), /^3: D needs a unit/],
    [head + give('should(advice({ id: "E", summary: "S", fix: "F" }), true)'), /^2: advice cannot be used here/],
    [`${head}onCreated("VkBufferCopy", () => {});`, /^2: VkBufferCopy is no part of a command that creates/],
  ];
  expect(errorsOf(cases)).toEqual(cases.map(([, message]) => expect.stringMatching(message)));
});

test("a general maintenance extension bears on every rule, and that of one area only on those that see it", () => {
  const unreviewed = unreviewedExtensions(vk, ["VK_KHR_maintenance1"]);
  const maintenanceOn = (target) => unreviewed(target).filter((name) => name.includes("maintenance"));
  const general = [2, 3, 4].map((number) => `VK_KHR_maintenance${number}`);
  expect(maintenanceOn("vkCmdFillBuffer").sort()).toEqual(general);
  expect(maintenanceOn("VkQueryPoolCreateInfo").sort()).toEqual([...general, "VK_KHR_ray_tracing_maintenance1"]);
});
