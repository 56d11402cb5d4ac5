import { apiVersionNumber } from "../app/instance";
import { bindings, lookUp, VK } from "../bindings/tables";
import type { Link } from "../bindings/values";
import type { FeatureName, VkDeviceCreateInfo, VkQueueFamilyPropertiesOutput } from "../generated/vulkan";

export interface DeviceOptions {
  apiVersion?: string;
  /** Of the instance and of the device, in one list. */
  extensions?: readonly string[];
  /** By member name, or as "VkStructName.member" to choose the struct. */
  features?: readonly (FeatureName | `Vk${string}.${string}`)[];
  /** Chained to VkDeviceCreateInfo. */
  devicePNext?: readonly Link[];
}

const CORE_FEATURES = "VkPhysicalDeviceFeatures";

export function isInstanceExtension(name: string): boolean {
  return bindings().instanceExtensions.includes(name);
}

/** With every queue of every family. */
export function deviceInfo(
  options: DeviceOptions,
  families: readonly VkQueueFamilyPropertiesOutput[],
): VkDeviceCreateInfo {
  const { extensions = [], features = [], devicePNext = [] } = options;
  const structs: Record<string, Record<string, boolean>> = {};
  for (const feature of features) {
    const [member = "", struct = structOf(member, options)] = feature.split(".").reverse();
    (structs[struct] ??= {})[member] = true;
  }
  const { [CORE_FEATURES]: pEnabledFeatures, ...chained } = structs;
  return {
    pNext: Object.entries(chained)
      .map(([$type, members]) => ({ $type, ...members }) as Link)
      .concat(devicePNext),
    pQueueCreateInfos: families.map(({ queueCount }, queueFamilyIndex) => ({
      queueFamilyIndex,
      pQueuePriorities: new Float32Array(queueCount).fill(1),
    })),
    ppEnabledExtensionNames: extensions.filter((name) => !isInstanceExtension(name)),
    pEnabledFeatures,
  };
}

/** A version's own struct may not be chained beside those that it replaces, so it is used wherever it can be. */
function structOf(feature: string, { apiVersion, extensions = [] }: DeviceOptions): string {
  const homes = lookUp(bindings().features, feature, "feature");
  const version = apiVersionNumber(apiVersion);
  const home =
    homes.find(({ struct }) => struct === CORE_FEATURES) ??
    homes.find((each) => each.apiVersion !== undefined && Math.max(each.apiVersion, VK.API_VERSION_1_2) <= version) ??
    homes.find((each) => each.extensions.some((name) => extensions.includes(name))) ??
    homes.find((each) => each.apiVersion === undefined) ??
    homes[0];
  return home?.struct ?? CORE_FEATURES;
}
