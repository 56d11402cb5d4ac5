import type { Supplement, SupplementMember, SupplementStruct } from "@vkstrata/registry";

type Attributes = Record<string, string | number | boolean | undefined>;

/** Writes a supplement as a registry of its own, so that it takes the same path as Khronos' definitions. */
export function supplementToXml(supplement: Supplement): string {
  const { name, number, type, depends, revision, structs, features = [] } = supplement;
  const enums = Object.entries(supplement.enums ?? {});
  const bitmasks = Object.entries(supplement.bitmasks ?? {});
  const groups = [...enums, ...bitmasks].map(([group]) => group);
  const maskOf = (bits: string): string => bits.replace("FlagBits", "Flags");

  const types = [
    ...groups.map((group) => tag("type", { name: group, category: "enum" })),
    ...bitmasks.map(([bits]) =>
      tag("type", { name: maskOf(bits), category: "bitmask", requires: bits }, ["<type>VkFlags</type>"]),
    ),
    ...structs.map(structToXml),
  ];
  const typeNames = [...structs.map((struct) => struct.name), ...groups, ...bitmasks.map(([bits]) => maskOf(bits))];
  const required = [
    tag("enum", { name: `${name.toUpperCase()}_SPEC_VERSION`, value: revision }),
    tag("enum", { name: `${name.toUpperCase()}_EXTENSION_NAME`, value: `&quot;${name}&quot;` }),
    ...structs.map(({ chain }) =>
      chain ? tag("enum", { name: chain.sType, offset: chain.offset, extends: "VkStructureType" }) : "",
    ),
    ...typeNames.map((typeName) => tag("type", { name: typeName })),
    ...features.map(({ struct, member }) => tag("feature", { name: member, struct })),
  ];
  return tag("registry", {}, [
    tag("types", {}, types),
    ...enums.map(([group, values]) => groupToXml(group, "enum", "value", values)),
    ...bitmasks.map(([group, bits]) => groupToXml(group, "bitmask", "bitpos", bits)),
    tag("extensions", {}, [tag("extension", { name, number, type, depends }, [tag("require", {}, required)])]),
  ]);
}

function groupToXml(name: string, type: string, numberedBy: string, values: readonly string[]): string {
  return tag(
    "enums",
    { name, type },
    values.map((value, index) => tag("enum", { name: value, [numberedBy]: index })),
  );
}

function structToXml({ name, chain, members }: SupplementStruct): string {
  const head = chain && [
    memberToXml({ declaration: "VkStructureType sType" }, chain.sType),
    memberToXml({ declaration: `${chain.writable ? "" : "const "}void* pNext`, optional: true }),
  ];
  const attributes = {
    name,
    category: "struct",
    structextends: chain?.extends.join(),
    allowduplicate: chain?.allowDuplicate,
  };
  return tag("type", attributes, [...(head ?? []), ...members.map((member) => memberToXml(member))]);
}

function memberToXml({ declaration, length, optional, noAutoValidity }: SupplementMember, values?: string): string {
  const marked = declaration.replace(/(\w+)(\*? )(\w+)$/, "<type>$1</type>$2<name>$3</name>");
  return tag("member", { len: length, optional, noautovalidity: noAutoValidity, values }, [marked]);
}

function tag(name: string, attributes: Attributes, content: string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) => (value === undefined ? "" : ` ${key}="${value}"`));
  return `<${name}${written.join("")}>${content.join("")}</${name}>`;
}
