import { resolveAlias, type Extension, type Struct, type VulkanObject } from "@vkstrata/model";
import { didYouMean, UserError } from "@vkstrata/registry";
import type { FeatureField } from "../runtime/extension-facts";

export interface NeededFeature {
  /** As layer.config.ts spells it. */
  name: string;
  /** The version, and the extension, that bring its own struct. */
  version: string | null;
  extension: string | null;
  /** Its own struct first. */
  fields: FeatureField[];
}

const FEATURES_2 = "VkPhysicalDeviceFeatures2";
const isVersionStruct = ({ name }: Struct): boolean => /^VkPhysicalDeviceVulkan\d+Features$/.test(name);

export function featureNamesOf(struct: Struct): string[] {
  const holdsFeatures = struct.extends.includes(FEATURES_2) || struct.name === "VkPhysicalDeviceFeatures";
  return holdsFeatures ? struct.members.filter(({ type }) => type === "VkBool32").map(({ name }) => name) : [];
}

export function findExtension(vk: VulkanObject, name: string): Extension {
  const extension = vk.extensions[name];
  if (extension) return extension;
  const hint = didYouMean(name, Object.keys(vk.extensions));
  throw new UserError(`Vulkan ${vk.headerVersionComplete} has no extension ${JSON.stringify(name)}.${hint}`);
}

/** `name` is a member of a feature struct, with `Struct.` in front where several extensions use the word. */
export function resolveFeature(vk: VulkanObject, name: string): NeededFeature {
  const [member = "", qualifier] = name.split(".").reverse();
  const structs = Object.values(vk.structs);
  const holders = structs.filter((struct) => featureNamesOf(struct).includes(member));
  const candidates = holders.filter(
    (struct) => !isVersionStruct(struct) && (!qualifier || struct.name === resolveAlias(vk, qualifier)),
  );
  if (candidates.some((struct) => struct.name === "VkPhysicalDeviceFeatures")) {
    const fields = [{ struct: FEATURES_2, member: `features.${member}` }];
    return { name, version: "VK_VERSION_1_0", extension: null, fields };
  }

  const own = candidates.length === 1 ? candidates[0] : candidates.find(({ version }) => version !== null);
  if (!own) throw new UserError(explainUnresolved(name, member, holders, structs.flatMap(featureNamesOf)));
  const twins = own.version === null ? [] : holders.filter(isVersionStruct);
  return {
    name,
    version: own.version,
    extension: own.extensions[0] ?? null,
    fields: [own, ...twins].map((struct) => ({ struct: struct.name, member })),
  };
}

function explainUnresolved(name: string, member: string, holders: Struct[], known: string[]): string {
  if (holders.length === 0) return `There is no feature ${JSON.stringify(name)}.${didYouMean(member, known)}`;
  const spellings = holders.filter((struct) => !isVersionStruct(struct)).map((struct) => `"${struct.name}.${member}"`);
  if (spellings.length > 0) return `The feature ${JSON.stringify(name)} is unclear. Write ${spellings.join(" or ")}.`;
  return `The feature ${name} has no struct of its own to add. List the extension that it came from under needs.extensions.`;
}
