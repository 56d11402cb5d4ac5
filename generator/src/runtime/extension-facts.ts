import type { Dependency, Extension, VulkanObject } from "@vkstrata/model";

/** A VkBool32 of a feature struct. */
export interface FeatureField {
  struct: string;
  /** With `features.` in front for those of Vulkan 1.0. */
  member: string;
}

const inVulkan12 = (...members: string[]): FeatureField[] =>
  members.map((member) => ({ struct: "VkPhysicalDeviceVulkan12Features", member }));

/**
 * Extensions that became optional features of a version. A device that has the version may lack them, and a program
 * that turns one on and lists the version's feature struct must set these members. Only recent registries say so.
 */
export const OPTIONAL_IN_CORE: Readonly<Record<string, FeatureField[]>> = {
  VK_KHR_shader_draw_parameters: [{ struct: "VkPhysicalDeviceVulkan11Features", member: "shaderDrawParameters" }],
  VK_KHR_draw_indirect_count: inVulkan12("drawIndirectCount"),
  VK_KHR_sampler_mirror_clamp_to_edge: inVulkan12("samplerMirrorClampToEdge"),
  VK_EXT_descriptor_indexing: inVulkan12("descriptorIndexing"),
  VK_EXT_sampler_filter_minmax: inVulkan12("samplerFilterMinmax"),
  VK_EXT_shader_viewport_index_layer: inVulkan12("shaderOutputViewportIndex", "shaderOutputLayer"),
};

/** Its value in the C++ `Extension` enum. The full name is a macro. */
export const extensionId = (name: string): string => name.replace(/^VK_/, "");

/** A version's number in C++, or 0 for anything else. */
export function versionNumber(vk: VulkanObject, name: string | null): string {
  return vk.versions[name ?? ""]?.nameApi ?? "0";
}

/** The ways to meet a dependency: any one list, with all of its names. */
export function alternatives(dependency: Dependency): string[][] {
  if (typeof dependency === "string") return [[dependency]];
  if ("any" in dependency) return dependency.any.flatMap(alternatives);
  return dependency.all
    .map(alternatives)
    .reduce((ways, next) => ways.flatMap((way) => next.map((more) => [...new Set([...way, ...more])])), [[]]);
}

/** By UTF-16 code unit, as the runtime's binary searches expect. */
export function sortedByName<T extends { name: string }>(entities: T[]): T[] {
  return entities.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

/** The structs that an extension brings and that can be chained to others. */
export function chainedStructsOf(vk: VulkanObject, extension: Extension): VulkanObject["structs"][string][] {
  return extension.structs.flatMap((name) => vk.structs[name] ?? []).filter((struct) => struct.extends.length > 0);
}
