import { extension, load, withStruct } from "./support/small-registry";

const command = (name: string, attributes = "", result = "void") =>
  `<command ${attributes}><proto><type>${result}</type> <name>${name}</name></proto></command>`;

test("Vulkan SC twins of the header version, commands and members are left out", () => {
  const { types } = withStruct(`<member api="vulkansc"><type>float</type> <name>x</name></member>
    <member api="vulkan,vulkanbase"><type>uint32_t</type> <name>x</name></member>`);
  const vk = load({
    types,
    commands: command("vkDo", 'api="vulkansc"', "VkResult") + command("vkDo", 'api="vulkan"') + command("vkSafe"),
    core: '<type name="VkThing"/><command name="vkDo"/>',
    features:
      '<feature api="vulkansc" name="VKSC_VERSION_1_0" number="1.0"><require><command name="vkSafe"/></require></feature>',
  });
  expect(vk.headerVersionComplete).toBe("1.0.7");
  expect(vk.structs["VkThing"]?.members).toMatchObject([{ type: "uint32_t" }]);
  expect(Object.values(vk.commands)).toMatchObject([{ name: "vkDo", returnType: "void" }]);
});

test("supported is a list, and a disabled extension may name what nothing declares", () => {
  const undeclared = '<require><type name="VkNowhere"/><enum name="VK_GONE" extends="VkNowhere" bitpos="1"/></require>';
  const vk = load({
    extensions:
      extension("VK_EXT_both", 1, "", 'supported="vulkansc,vulkan"') +
      extension("VK_EXT_safety", 2, "", 'supported="vulkansc"') +
      extension("VK_EXT_off", 3, undeclared, 'supported="disabled"'),
  });
  expect(Object.values(vk.extensions)).toMatchObject([
    { name: "VK_EXT_both", number: 1, specVersionValue: 3, nameString: "VK_EXT_BOTH_EXTENSION_NAME" },
  ]);
});

test.each([
  ['depends="VK_A,VK_B+VK_C"', "VK_A,VK_B+VK_C", { all: [{ any: ["VK_A", "VK_B"] }, "VK_C"] }],
  ['requires="VK_A,VK_B" requiresCore="1.1"', "VK_VERSION_1_1+VK_A+VK_B", { all: ["VK_VERSION_1_1", "VK_A", "VK_B"] }],
  ["", null, { all: [] }],
])("the dependency of an extension with %p", (attributes, depends, dependency) => {
  const vk = load({ extensions: extension("VK_EXT_x", 1, "", attributes) });
  expect(vk.extensions["VK_EXT_x"]).toMatchObject({ depends, dependency });
});

test.each([
  ['depends="VK_A,VK_B"', ["VK_EXT_x", { any: ["VK_A", "VK_B"] }]],
  ['extension="VK_A,VK_B"', ["VK_EXT_x", { any: ["VK_A", "VK_B"] }]],
  ['extension="VK_A+VK_B"', ["VK_EXT_x", "VK_A", "VK_B"]],
  ['feature="VK_VERSION_1_1" extension="VK_A,VK_B"', ["VK_EXT_x", "VK_VERSION_1_1", { any: ["VK_A", "VK_B"] }]],
])("the availability of a command in <require %s>", (attributes, all) => {
  const extensions = extension("VK_EXT_x", 1, `<require ${attributes}><command name="vkDo"/></require>`);
  expect(load({ commands: command("vkDo"), extensions }).commands["vkDo"]?.availability).toEqual({ all });
});

test("a type that nothing names is available wherever something needs it", () => {
  const struct = (name: string, type: string) =>
    `<type category="struct" name="${name}"><member><type>${type}</type> <name>x</name></member></type>`;
  const vk = load({
    types:
      struct("VkInner", "float") + struct("VkA", "VkInner") + struct("VkB", "VkInner") + struct("VkUnused", "float"),
    extensions:
      extension("VK_EXT_a", 1, '<require><type name="VkA"/></require>') +
      extension("VK_EXT_b", 2, '<require><type name="VkB"/></require>'),
  });
  expect(Object.keys(vk.structs)).toEqual(["VkInner", "VkA", "VkB"]);
  expect(vk.structs["VkInner"]?.availability).toEqual({ any: ["VK_EXT_a", "VK_EXT_b"] });
});

test("<feature> inside <require> is a required device feature, not a version", () => {
  const content = '<require depends="VK_A"><feature name="fast" struct="VkSpeed"/></require>';
  const vk = load({ extensions: extension("VK_EXT_x", 1, content) });
  expect(vk.extensions["VK_EXT_x"]?.featureRequirement).toEqual([
    { struct: "VkSpeed", field: "fast", depends: "VK_A" },
  ]);
  expect(Object.keys(vk.versions)).toEqual(["VK_VERSION_1_0"]);
});

test("the internal parts of a version are folded into it", () => {
  const feature = (name: string, attributes: string, commandName: string) =>
    `<feature api="vulkan" name="${name}" number="1.1" ${attributes}><require><command name="${commandName}"/></require></feature>`;
  const vk = load({
    commands: command("vkBase") + command("vkDraw") + command("vkRest"),
    features:
      feature("VK_BASE_VERSION_1_1", 'apitype="internal"', "vkBase") +
      feature("VK_GRAPHICS_VERSION_1_1", 'apitype="internal" depends="VK_BASE_VERSION_1_1"', "vkDraw") +
      feature("VK_VERSION_1_1", 'depends="VK_GRAPHICS_VERSION_1_1"', "vkRest"),
    extensions: extension("VK_EXT_x", 1, "", 'depends="VK_BASE_VERSION_1_1"'),
  });
  expect(Object.keys(vk.versions)).toEqual(["VK_VERSION_1_0", "VK_VERSION_1_1"]);
  expect(vk.versions["VK_VERSION_1_1"]?.commands).toEqual(["vkBase", "vkDraw", "vkRest"]);
  expect(vk.commands["vkDraw"]).toMatchObject({ version: "VK_VERSION_1_1", availability: "VK_VERSION_1_1" });
  expect(vk.extensions["VK_EXT_x"]?.dependency).toBe("VK_VERSION_1_1");
});
