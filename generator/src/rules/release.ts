// The names that one release gives rules, for both the type checker and the lowering.
import { resolveAlias, type Struct, type VulkanObject } from "@vkstrata/model";
import { featureNamesOf } from "../layer/resolve-needs";

export function featureNames(vk: VulkanObject): string[] {
  return [...new Set(Object.values(vk.structs).flatMap(featureNamesOf))].sort();
}

/** By member name, the struct from which `properties` reads it: its own rather than a version's, and a core one first. */
export function propertyHomes(vk: VulkanObject): Map<string, Struct> {
  const rank = ({ name, version }: Struct): number => (/Vulkan\d+Properties$/.test(name) ? 1 : version ? 0 : 2);
  const structs = Object.values(vk.structs).filter((struct) => struct.extends.includes("VkPhysicalDeviceProperties2"));
  const homes = new Map<string, Struct>();
  for (const struct of structs.sort((a, b) => rank(a) - rank(b))) {
    for (const { name } of struct.members.slice(2)) if (!homes.has(name)) homes.set(name, struct);
  }
  return homes;
}

/** By handle type, the structs that it can be created or allocated from. */
export function infoStructs(vk: VulkanObject): Map<string, string[]> {
  const infos = new Map<string, string[]>();
  for (const { name, params } of Object.values(vk.commands)) {
    const made = resolveAlias(vk, params.at(-1)?.type ?? "");
    const info = params.find((param) => param.const && vk.structs[resolveAlias(vk, param.type)]?.sType);
    if (!/^vk(Create|Allocate)/.test(name) || !vk.handles[made] || !info) continue;
    infos.set(made, [...new Set([...(infos.get(made) ?? []), resolveAlias(vk, info.type)])]);
  }
  return infos;
}
