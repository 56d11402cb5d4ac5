import type { VulkanObject } from "@vkstrata/model";
import { reflect, type Field } from "../reflection";
import type { Element } from "../reflection/elements";
import { renderTemplate } from "../template";
import { featureNames, infoStructs, propertyHomes } from "./release";
import { settingDeclarations, type Settings } from "./settings";
import { bitsOf, isIndexable } from "./vulkan-values";

const numberType = (bits: number): string => (bits === 64 ? "bigint" : "number");

function elementType(vk: VulkanObject, element: Element): string {
  if (element.kind === "struct" || element.kind === "handle") return element.cType;
  if (element.kind === "bool") return "boolean";
  if (element.kind === "string" || element.kind === "opaque") return "Pointer | null";
  return element.kind === "float" ? "number" : numberType(bitsOf(vk, element));
}

/** As `VulkanValues.member` sees it. */
function fieldType(vk: VulkanObject, field: Field): string {
  const { shape, element, declaration, isRead } = field;
  const type = elementType(vk, element);
  const mayBeNull = declaration.noAutoValidity || isRead !== true;
  const orNull = (optional: boolean): string => (optional || mayBeNull ? `${type} | null` : type);
  if (shape === "value" || shape === "bitField") return element.kind === "handle" ? orNull(declaration.optional) : type;
  if (field.output) return "Pointer | null";
  if (shape === "pointer" && element.kind === "struct") return orNull(declaration.optional);
  if (!isIndexable(field)) return "Pointer | null";
  return `readonly (${element.kind === "handle" ? orNull(declaration.optionalPointer) : type})[]`;
}

/** The globals that rule files are type-checked against. */
export function ruleDeclarations(vk: VulkanObject, settings: Settings = {}): string {
  const { structs } = reflect(vk);
  const infos = infoStructs(vk);
  const spellings = ({ name, aliases }: { name: string; aliases: string[] }): string[] => [name, ...aliases];
  const typed = (entities: { name: string; aliases: string[] }[], type: string): object[] =>
    entities.flatMap(spellings).map((name) => ({ name, type }));
  const masks = [...Object.values(vk.bitmasks), ...Object.values(vk.flags)];
  const sizes = ["VkDeviceSize", "VkDeviceAddress"].map((name) => ({ name, type: "bigint" }));

  return renderTemplate("rules/vulkan.d.ts.hbs", {
    owners: [...structs.values()].map(({ name, fields }) => ({
      name,
      fields: fields
        .filter((field) => fields.find((other) => other.name === field.name) === field)
        .map((field) => ({ name: field.name, type: fieldType(vk, field) })),
      spellings: [name, ...((vk.structs[name] ?? vk.commands[name])?.aliases ?? [])],
    })),
    handles: Object.keys(vk.handles).map((name) => ({
      name,
      info: infos.get(name)?.length === 1 ? infos.get(name)?.[0] : null,
    })),
    types: [
      ...sizes,
      ...typed(Object.values(vk.enums), "number"),
      ...masks.flatMap((mask) => typed([mask], numberType(mask.bitWidth))),
      ...Object.values(vk.structs).flatMap(({ name, aliases }) =>
        aliases.map((alias) => ({ name: alias, type: name })),
      ),
    ],
    constants: [
      ...Object.values(vk.enums).flatMap(({ fields }) => typed(fields, "number")),
      ...Object.values(vk.bitmasks).flatMap(({ flags, bitWidth }) => typed(flags, numberType(bitWidth))),
      ...Object.values(vk.constants).flatMap((each) => typed([each], typeof each.value)),
    ],
    settings: settingDeclarations(settings),
    features: featureNames(vk),
    properties: [...propertyHomes(vk)].map(([name, { name: home }]) => ({ name, home })),
    extensions: [...Object.keys(vk.versions), ...Object.keys(vk.extensions)],
  });
}
