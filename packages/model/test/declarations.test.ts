import { load, withStruct } from "./support/small-registry";

const member = (xml: string) => load(withStruct(xml)).structs["VkThing"]?.members[0];

function param(attributes: string) {
  const commands = `<command><proto><type>void</type> <name>vkDo</name></proto>
    <param ${attributes}><type>uint32_t</type>* <name>pItems</name></param></command>`;
  return load({ commands, core: '<command name="vkDo"/>' }).commands["vkDo"]?.params[0];
}

test("a bit-field's width is bare text, and a comment is no part of the C", () => {
  expect(
    member("<member><type>uint32_t</type> <name>mask</name> : 8<comment>a: *[2]</comment></member>"),
  ).toMatchObject({
    cDeclaration: "uint32_t mask:8",
    bitFieldWidth: 8,
    pointer: false,
    fixedSizeArray: [],
    comment: "a: *[2]",
  });
});

test("an array has two dimensions, by number or by constant", () => {
  expect(member("<member><type>float</type><name>matrix</name>[3][<enum>VK_SIZE</enum>]</member>")).toMatchObject({
    cDeclaration: "float matrix[3][VK_SIZE]",
    fullType: "float",
    fixedSizeArray: ["3", "VK_SIZE"],
    length: "3,VK_SIZE",
  });
});

test("altlen stands in for LaTeX", () => {
  const attributes = String.raw`len="latexmath:[\lceil{n \over 4}\rceil]" altlen="(n + 3) / 4"`;
  expect(member(`<member ${attributes}>const <type>uint32_t</type>* <name>pWords</name></member>`)).toMatchObject({
    length: "(n + 3) / 4",
    len: String.raw`latexmath:[\lceil{n \over 4}\rceil]`,
    pointerLevels: [{ length: "(n + 3) / 4" }],
  });
});

test("const, optional and len are per pointer level, from the variable inward", () => {
  const attributes = 'len="count,null-terminated" optional="false,true"';
  expect(member(`<member ${attributes}><type>char</type>* const* <name>ppNames</name></member>`)).toMatchObject({
    fullType: "char* const*",
    length: "count",
    nullTerminated: true,
    optional: false,
    optionalPointer: true,
    pointerLevels: [
      { const: true, optional: false, length: "count", nullTerminated: false },
      { const: false, optional: true, length: null, nullTerminated: true },
    ],
  });
});

test("members with the same C keep their own attributes", () => {
  const c = "<type>void</type>* <name>pNext</name>";
  const members = load(withStruct(`<member optional="true">${c}</member><member>${c}</member>`)).structs["VkThing"]
    ?.members;
  expect(members?.map(({ optional }) => optional)).toEqual([true, false]);
});

test("a declaration reads the same with markup that is unusual there", () => {
  const usual = member("<member>const <type>void</type>* <name>pData</name></member>");
  expect(member("<member><![CDATA[const ]]><type >void</type>&#42;<!-- - -->\n<name>pData</name ></member>")).toEqual(
    usual,
  );
});

test.each(["pInfo::count", "pInfo-&gt;count"])("the len path %s uses an arrow", (path) => {
  expect(param(`len="${path}"`)).toMatchObject({ length: "pInfo->count", pointerLevels: [{ length: "pInfo->count" }] });
});

test.each([
  ["true", "ALWAYS", []],
  ["maybe", "MAYBE", []],
  ["maybe:pItems[].set", "SUBTYPE_MAYBE", ["pItems[].set"]],
  ["pItems::pool", "SUBTYPE", ["pItems->pool"]],
  ["pItems.surface,pItems.pOld[]", "SUBTYPE", ["pItems->surface", "pItems->pOld[]"]],
])("externsync=%s", (expression, externSync, externSyncPaths) => {
  expect(param(`externsync="${expression}"`)).toMatchObject({
    externSync,
    externSyncPaths,
    externSyncExpression: expression,
  });
});

test("objecttype, stride, validstructs and union selectors are kept", () => {
  const kept = param('objecttype="kind" stride="step" validstructs="VkA,VkB" selector="which"');
  expect(kept).toMatchObject({ objectType: "kind", stride: "step", validStructs: ["VkA", "VkB"], selector: "which" });
  expect(member('<member selection="VK_A,VK_B"><type>float</type> <name>x</name></member>')?.selection).toEqual([
    "VK_A",
    "VK_B",
  ]);
});

test("a function pointer reads the same as a C typedef and as <proto> and <param>", () => {
  const read = (content: string) =>
    load({ types: `<type category="funcpointer">${content}</type>`, core: '<type name="PFN_vkHook"/>' }).funcPointers[
      "PFN_vkHook"
    ];
  const typedef = read(`typedef void* (VKAPI_PTR *<name>PFN_vkHook</name>)(
    const <type>char</type>*   pText,
    <type>uint32_t</type>      size);`);
  expect(typedef).toMatchObject({
    returnType: "void*",
    params: [{ type: "char", cDeclaration: "const char* pText" }, { cDeclaration: "uint32_t size" }],
  });
  expect(
    read(`<proto><type>void</type>* <name>PFN_vkHook</name></proto>
      <param>const <type>char</type>* <name>pText</name></param><param><type>uint32_t</type> <name>size</name></param>`),
  ).toEqual(typedef);
  expect(read("typedef void (VKAPI_PTR *<name>PFN_vkHook</name>)(void);")?.params).toEqual([]);
});

test("plain and unusual declarations keep their order", () => {
  const plain = (name: string) => `<member><type>float</type> <name>${name}</name></member>`;
  const unusual = '<member><type>float</type> <name alias="VkOther::b">b</name></member>';
  expect(load(withStruct(plain("a") + unusual + plain("c"))).structs["VkThing"]?.members).toMatchObject([
    { name: "a" },
    { name: "b", capabilityAlias: { struct: "VkOther", member: "b" } },
    { name: "c" },
  ]);
});
