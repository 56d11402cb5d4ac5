import { findEntity, modelToJson, resolveAlias } from "@vkstrata/model";
import { extension, load } from "./support/small-registry";

const adding = (name: string, number: number, enums: string) => extension(name, number, `<require>${enums}</require>`);

test("64-bit flags are linked by bitvalues and keep every bit", () => {
  const vk = load({
    types: `<type category="bitmask" bitvalues="VkWideFlagBits2">typedef <type>VkFlags64</type> <name>VkWideFlags2</name>;</type>
      <type category="enum" name="VkWideFlagBits2"/>`,
    enums: `<enums name="VkWideFlagBits2" type="bitmask" bitwidth="64">
      <enum name="VK_WIDE_TOP" bitpos="63"/><enum name="VK_WIDE_ENDS" value="0x8000000000000001ULL"/>
      <enum name="VK_WIDE_NONE" value="0"/></enums>`,
    core: '<type name="VkWideFlags2"/>',
  });
  expect(vk.flags["VkWideFlags2"]).toMatchObject({ bitmaskName: "VkWideFlagBits2", bitWidth: 64 });
  const flags = vk.bitmasks["VkWideFlagBits2"]?.flags;
  expect(flags?.map(({ value, multiBit, zero }) => [value, multiBit, zero])).toEqual([
    [2n ** 63n, false, false],
    [2n ** 63n + 1n, true, false],
    [0n, false, true],
  ]);
  expect(JSON.parse(modelToJson(flags))[1].value).toBe("9223372036854775809");
});

test.each([
  ["(~0ULL)", "uint64_t", 2n ** 64n - 1n, "18446744073709551615"],
  ["(~0U-2)", "uint32_t", 2 ** 32 - 3, "4294967293"],
  ["(~1U)", "uint32_t", 2 ** 32 - 2, "4294967294"],
  ["1000.0f", "float", 1000, "1000.0"],
  ["0.25F", "float", 0.25, "0.25"],
])("the constant %s", (valueStr, type, value, json) => {
  const constant = load({ enums: `<enums name="API Constants"><enum name="VK_X" value="${valueStr}"/></enums>` })
    .constants["VK_X"];
  expect([constant?.type, constant?.value, constant?.valueStr]).toEqual([type, value, valueStr]);
  expect(JSON.parse(modelToJson(constant)).value).toBe(json);
});

test("an offset counts from the extension's number or from extnumber, and dir negates it", () => {
  const enums = `<enum name="VK_OWN" extends="VkResult" offset="2"/>
    <enum name="VK_BORROWED" extends="VkResult" offset="1" extnumber="61" dir="-"/>`;
  expect(load({ extensions: adding("VK_EXT_a", 5, enums) }).enums["VkResult"]?.fields).toMatchObject([
    { name: "VK_SUCCESS", value: 0, extending: false, availability: "VK_VERSION_1_0" },
    { name: "VK_OWN", value: 1000004002, extending: true, availability: "VK_EXT_a" },
    { name: "VK_BORROWED", value: -1000060001, negative: true },
  ]);
});

test("a value that two extensions define is there once, and either makes it available", () => {
  const value = '<enum name="VK_TWICE" extends="VkResult" offset="0" extnumber="1"/>';
  const vk = load({ extensions: adding("VK_EXT_a", 1, value) + adding("VK_EXT_b", 2, value) });
  expect(vk.enums["VkResult"]?.fields.slice(1)).toMatchObject([
    { name: "VK_TWICE", extensions: ["VK_EXT_a", "VK_EXT_b"], availability: { any: ["VK_EXT_a", "VK_EXT_b"] } },
  ]);
});

test("aliases of aliases lead to the canonical value, type and command, in whatever order they come", () => {
  const vk = load({
    types: `<type category="handle" name="VkDeviceNV" alias="VkDeviceKHR"/><type category="handle" name="VkDeviceKHR" alias="VkDevice"/>`,
    commands: `<command name="vkDoNV" alias="vkDoKHR"/><command name="vkDoKHR" alias="vkDo"/>
      <command><proto><type>void</type> <name>vkDo</name></proto><param><type>VkDevice</type> <name>device</name></param></command>`,
    extensions:
      adding(
        "VK_NV_a",
        1,
        '<enum name="VK_X_NV" extends="VkResult" alias="VK_X_KHR"/><type name="VkDeviceNV"/><command name="vkDoNV"/>',
      ) +
      adding("VK_EXT_b", 2, '<enum name="VK_X_KHR" extends="VkResult" alias="VK_X"/><command name="vkDoKHR"/>') +
      adding("VK_EXT_c", 3, '<enum name="VK_X" extends="VkResult" offset="0"/><command name="vkDo"/>'),
  });
  expect(["VK_X_NV", "VkDeviceNV", "vkDoNV", "vkDo"].map((name) => resolveAlias(vk, name))).toEqual([
    "VK_X",
    "VkDevice",
    "vkDo",
    "vkDo",
  ]);
  expect(findEntity(vk, "VK_X_NV")).toMatchObject({
    kind: "enumField",
    entity: {
      name: "VK_X",
      aliases: ["VK_X_NV", "VK_X_KHR"],
      availability: { any: ["VK_NV_a", "VK_EXT_b", "VK_EXT_c"] },
    },
  });
  expect(vk.commands["vkDo"]).toMatchObject({ alias: null, aliases: ["vkDoNV", "vkDoKHR"], availability: "VK_EXT_c" });
  expect(vk.commands["vkDoNV"]).toMatchObject({
    alias: "vkDo",
    availability: "VK_NV_a",
    device: true,
    params: [{ name: "device" }],
  });
});

test.each(["constructor", "__proto__", "toString", ""])("the name %p finds nothing", (name) => {
  const vk = load({});
  expect(findEntity(vk, name)).toBeUndefined();
  expect(vk.structs[name]).toBeUndefined();
  expect(resolveAlias(vk, name)).toBe(name);
});
