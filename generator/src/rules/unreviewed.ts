import type { Extension, VulkanObject } from "@vkstrata/model";
import { reflect } from "../reflection";
import { infoStructs } from "./release";
import { structFields } from "./routes";

/** Every extension adds to these, and changes no rule by that. */
const UNTELLING = ["VkStructureType", "VkObjectType", "VkResult", "VkDebugReportObjectTypeEXT"];

/** These relax rules anywhere. The maintenance extensions of one area, such as ray tracing, are like any other. */
const GENERAL_MAINTENANCE = /^VK_KHR_maintenance\d+$/;

/** The types whose values a rule on this target can see: its own, and the infos of the objects that it names. */
function visibleTypes(vk: VulkanObject, infos: Map<string, string[]>, target: string): Set<string> {
  const types = new Set([target]);
  for (const name of types) {
    const owner = reflect(vk).structs.get(name);
    if (!owner) continue;
    for (const { element } of structFields(owner)) types.add(element.name ?? "");
    for (const { element } of owner.fields) {
      const isOwner = /^Vk(Instance|Device)$/.test(element.name ?? "");
      const behind = element.kind === "handle" && !isOwner ? (infos.get(element.name ?? "") ?? []) : [];
      for (const type of element.kind === "enum" || element.kind === "flags" ? [element.name ?? ""] : behind)
        types.add(type);
    }
  }
  return types;
}

function extendedTypes(vk: VulkanObject, { structs, enumFields, flagBits }: Extension): string[] {
  const hosts = structs.flatMap((name) => vk.structs[name]?.extends ?? []);
  return [...hosts, ...Object.keys(enumFields), ...Object.keys(flagBits)].filter((type) => !UNTELLING.includes(type));
}

/**
 * For a target, the device extensions outside `reviewed` that could change a verdict of its rules: those that add a
 * struct or a value to what the rules see, those that the specification names there, and the general maintenance ones.
 */
export function unreviewedExtensions(vk: VulkanObject, reviewed: string[]): (target: string) => string[] {
  const infos = infoStructs(vk);
  const candidates = Object.values(vk.extensions)
    .filter(({ name, device }) => device && !reviewed.includes(name))
    .map((extension) => ({ name: extension.name, types: extendedTypes(vk, extension) }));
  const mentioned = new Map<string, string>();
  for (const { entity, condition, variants, implicit } of Object.values(vk.validUsage ?? {})) {
    const conditions = implicit ? [] : [condition, ...variants.map((variant) => variant.condition)];
    mentioned.set(entity, (mentioned.get(entity) ?? "") + conditions.join());
  }
  return (target) => {
    const visible = visibleTypes(vk, infos, target);
    const named = new Set(mentioned.get(target)?.match(/\w+/g));
    return candidates
      .filter(
        ({ name, types }) =>
          GENERAL_MAINTENANCE.test(name) || named.has(name) || types.some((type) => visible.has(type)),
      )
      .map(({ name }) => name);
  };
}
