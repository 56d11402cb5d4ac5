import { truncateSync } from "node:fs";
import { join } from "node:path";
import { loadModel } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import fc from "fast-check";
import {
  extension,
  folderWith,
  lineOf,
  load,
  loadFiles,
  smallRegistry,
  withStruct,
  type Parts,
} from "./support/small-registry";

function errorOf(text: string | Buffer) {
  try {
    loadFiles({ "vk.xml": text });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.message.replace(/^.*?vk\.xml:/, "");
  }
  return "no error";
}

const values = (content: string): Parts => ({ extensions: extension("VK_EXT_x", 1, `<require>${content}</require>`) });
const nested = (index: number) =>
  `<type category="struct" name="VkS${index}"><member><type>VkS${index + 1}</type> <name>x</name></member></type>\n`;

describe("an error names the file and the line", () => {
  test.each<[string, Parts, string]>([
    ["</typo>", { types: '<type name="int"></typo>' }, "</typo> does not close <type> of line 13"],
    ["name=int", { types: "<type name=int/>" }, "malformed or unfinished markup: <type name=int/>"],
    ['name="b"', { types: '<type name="a" requires="" name="b"/>' }, 'attribute "name" twice'],
    ["<!--", { types: "<!-- no end" }, "malformed or unfinished markup"],
    ["&nbsp;", { types: '<type name="a&nbsp;"/>' }, '"&nbsp;" is no entity'],
    ["<a>", { types: "<a>".repeat(100_000) }, "nest more than 32 deep"],
    [
      "a0=",
      { types: `<type ${Array.from({ length: 5000 }, (_, index) => `a${index}=""`).join(" ")}/>` },
      "more than 100 attributes",
    ],
    ["__proto__", { types: '<type name="a" __proto__="b"/>' }, "__proto__"],
    ['name="float"', { types: '<type name="float"/>' }, "float is already declared at line 4"],
    [
      "VkNowhere",
      withStruct("\n<member><type>VkNowhere</type> <name>x</name></member>"),
      "the type VkNowhere is not declared",
    ],
    ["<member>", withStruct("\n<member><type>float</type></member>"), "has no <name>"],
    ["exit()", withStruct("<member><type>float</type> <name>x</name>; exit()</member>"), "is not a C declaration of x"],
    ["vkNothing", { core: '<command name="vkNothing"/>' }, "the command vkNothing is not declared"],
    ['offset="1"', values('<enum offset="1"/>'), '<enum> lacks the attribute "name"'],
    ["A; B", values('<enum name="A; B" value="1"/>'), "must be a C identifier"],
    [
      '"two"',
      values('<enum name="VK_X" extends="VkResult" offset="two"/>'),
      'offset="two" of <enum> must be a whole number',
    ],
    ['"many"', values('<enum name="VK_X" extends="VkResult" value="many"/>'), "must be an integer"],
    ['"40"', values('<enum name="VK_X" extends="VkResult" bitpos="40"/>'), "does not fit the 32 bits"],
    ['value="5"', values('<enum name="VK_SUCCESS" extends="VkResult" value="5"/>'), "is 5 here, but was defined as 0"],
    ["VK_LOOP", values('<enum name="VK_LOOP" extends="VkResult" alias="VK_LOOP"/>'), "form a circle"],
    [
      "VK_LOST",
      values('<enum name="VK_X" extends="VkResult" alias="VK_LOST"/>'),
      "alias of VK_LOST, which is not declared",
    ],
    ["(VK_A", { extensions: extension("VK_EXT_x", 1, "", 'depends="(VK_A+"') }, "expected a name but found the end"],
    [
      'name="VkS101"',
      { types: Array.from({ length: 200 }, (_, index) => nested(index)).join(""), core: '<type name="VkS0"/>' },
      "more than 100 deep",
    ],
  ])("at %s", (place, parts, problem) => {
    const text = smallRegistry(parts);
    const error = errorOf(text);
    expect(error).toContain(problem);
    expect(parseInt(error)).toBe(lineOf(text, place));
  });

  test.each([
    ["", "1: the file is empty"],
    ["404: Not Found", "1: this is not XML"],
    ["<!DOCTYPE html>\n<html></html>", "2: this is no Vulkan registry: its root is <html>"],
    ["<registry/>", "1: this is not vk.xml"],
    ["<registry/>\n<registry/>", "2: <registry> follows the end of the document"],
    ['<!DOCTYPE registry [<!ENTITY a "b">]><registry/>', "1: malformed"],
  ])("for the file %p", (text, error) => expect(errorOf(text)).toContain(error));
});

const sample = smallRegistry({
  ...withStruct('<member len="n">const <type>char</type>* <name>pText</name><comment>größer ≥ 1</comment></member>'),
  ...values('<enum name="VK_X" extends="VkResult" offset="1"/>'),
});

test("a file that is cut anywhere is refused at its last line", () => {
  const property = fc.property(fc.integer({ min: 1, max: sample.length - 2 }), (length) => {
    const cut = sample.slice(0, length);
    const error = errorOf(cut);
    expect(error).toMatch(/cut off|ends before/);
    expect(parseInt(error)).toBe(cut.trimEnd().split("\n").length);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a damaged file loads or gives an error with a line, and never crashes", () => {
  const damage = fc.tuple(
    fc.nat(sample.length),
    fc.nat(12),
    fc.constantFrom("", "<", ">", '"', "&", "/", " ", "x", "\0"),
  );
  const property = fc.property(damage, ([start, length, inserted]) => {
    expect(errorOf(sample.slice(0, start) + inserted + sample.slice(start + length))).toMatch(/^(no error|\d+: .+)$/);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("control characters from the file do not reach the terminal", () => {
  expect(errorOf(smallRegistry(values('<enum name="&#27;[2J" value="1"/>')))).toContain('name="\\x1b[2J"');
});

test("an oversized file is refused unread", () => {
  const registry = folderWith({ "vk.xml": "" });
  truncateSync(join(registry, "vk.xml"), 33 * 2 ** 20);
  expect(() => loadModel({ registry })).toThrow("vk.xml: larger than the limit of 32 MB");
});

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${sample}`)],
  ["UTF-16", Buffer.from(`\ufeff${sample}`, "utf16le")],
  ["CRLF", sample.replaceAll("\n", "\r\n")],
  ["tabs and single quotes", sample.replaceAll("  ", "\t").replaceAll('"', "'")],
])("a file saved with %s reads like a clean one", (_, content) => {
  expect(loadFiles({ "vk.xml": content })).toEqual(loadFiles({ "vk.xml": sample }));
});

test("a file in a legacy code page loads, with a warning at the first lost character", () => {
  const { warnings } = loadFiles({ "vk.xml": Buffer.from(sample, "latin1") });
  expect(warnings).toEqual([expect.stringMatching(`^vk.xml:${lineOf(sample, "größer")}: .* not UTF-8`)]);
});

test("items of a list read the same whether they are written plainly or not, and stay in order", () => {
  const items = (quote: string) =>
    values(`<enum name="VK_A" extends="VkResult" offset="1" comment="a &lt; b=c/>"/>
      <enum name=${quote}VK_B${quote} extends="VkResult" offset="2"/>
      <enum name="VK_C" extends="VkResult" offset="3"/>`);
  const vk = load(items("'"));
  expect(vk).toEqual(load(items('"')));
  expect(vk.enums["VkResult"]?.fields.slice(-3).map(({ name, comment }) => [name, comment])).toEqual([
    ["VK_A", "a < b=c/>"],
    ["VK_B", null],
    ["VK_C", null],
  ]);
});

test("a disabled extension must be well formed, and does not shift the lines of what follows it", () => {
  const disabled = (content: string) => `<extension name="VK_EXT_off" supported="disabled">${content}</extension>\n`;
  const broken = smallRegistry({ extensions: disabled("\n<require></typo>") });
  expect(errorOf(broken)).toMatch(new RegExp(`^${lineOf(broken, "</typo>")}: </typo> does not close`));
  const text = smallRegistry({ extensions: `${disabled('<require><enum name="A"/>\n</require>')}<mood/>` });
  expect(loadFiles({ "vk.xml": text }).warnings).toEqual([expect.stringMatching(`^vk.xml:${lineOf(text, "<mood")}:`)]);
});

describe("what a future release adds", () => {
  test("is a warning, once, and changes nothing else", () => {
    const parts = (attribute: string, element: string) => ({
      ...withStruct(`\n<member ${attribute}><type>float</type> <name>x</name></member>${element}
        <member ${attribute}><type>float</type> <name>y</name></member>`),
    });
    const text = smallRegistry({
      ...parts('unit="m"', "<note><member/><b>x</b></note>"),
      tables: "<moods><mood/></moods>",
    });
    const { vk, warnings } = loadFiles({ "vk.xml": text });
    expect(warnings).toEqual([
      'vk.xml:14: unknown attribute "unit" of <member> is ignored',
      "vk.xml:14: unknown element <note> in <type> is ignored",
      `vk.xml:${lineOf(text, "<moods>")}: unknown element <moods> in <registry> is ignored`,
    ]);
    expect(vk).toEqual(load(parts("", "")));
  });

  test("may be a new category of type or a new scope", () => {
    const { vk, warnings } = loadFiles({
      "vk.xml": smallRegistry({
        types: '<type category="tuple" name="VkPair"/>',
        commands: '<command renderpass="between"><proto><type>VkPair</type> <name>vkDo</name></proto></command>',
        core: '<command name="vkDo"/>',
      }),
    });
    expect(warnings).toEqual([expect.stringContaining('category "tuple"'), expect.stringContaining('"between"')]);
    expect(vk.foreignTypes["VkPair"]).toBeDefined();
    expect(vk.commands["vkDo"]?.renderPass).toBe("BOTH");
  });

  test("cannot flood the terminal", () => {
    const tables = Array.from({ length: 500 }, (_, index) => `<new${index}/>`).join("");
    const { warnings } = loadFiles({ "vk.xml": smallRegistry({ tables }) });
    expect(warnings).toHaveLength(51);
    expect(warnings[50]).toContain("further warnings are not shown");
  });
});
