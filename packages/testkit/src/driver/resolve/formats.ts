import { resolveAlias, type Format, type VulkanObject } from "@vkstrata/model";
import type { FormatConfig, TestDeviceConfig } from "../config";
import { defaultFormatFeatures } from "../defaults/formats";
import type { Wire, WireObject } from "../wire";
import { checkKeys, refuseName } from "./errors";
import type { Offer } from "./offer";
import { rememberByKey } from "./remember";
import { encodeInteger } from "./values";

const TILINGS = ["linearTilingFeatures", "optimalTilingFeatures", "bufferFeatures"] as const;

/** By the format's number: its three masks, then the bytes that the driver reserves for a texel. */
export function resolveFormats(vk: VulkanObject, offer: Offer, config: TestDeviceConfig, path: string): WireObject {
  const changes = new Map<string, FormatConfig | null>();
  for (const [name, change] of Object.entries(config.formats ?? {})) {
    if (!vk.formats[resolveAlias(vk, name)]) refuseName(path, "format", name, Object.keys(vk.formats));
    if (change) checkKeys(`${path}.${name}`, change, TILINGS);
    changes.set(resolveAlias(vk, name), change);
  }
  const formats: Record<number, Wire> = {};
  for (const { name, value, availability } of vk.enums["VkFormat"]?.fields ?? []) {
    const format = vk.formats[name];
    const change = changes.get(name);
    if (!format || change === null || (!change && !offer.allows(availability))) continue;
    formats[value] = change ? formatRow(format, vk, change, `${path}.${name}`) : defaultRow(format, vk);
  }
  return formats;
}

function formatRow(format: Format, vk: VulkanObject, change: FormatConfig, path: string): Wire {
  const features = { ...defaultFormatFeatures(format), ...change };
  return [...TILINGS.map((tiling) => encodeFeatures(vk, features[tiling], `${path}.${tiling}`)), format.blockSize];
}

const defaultRow = rememberByKey((format: Format, vk: VulkanObject) => formatRow(format, vk, {}, format.name));

/** Takes the names of the 32-bit mask and of the 64-bit one, whose bits agree. */
function encodeFeatures(vk: VulkanObject, features: FormatConfig["bufferFeatures"] = 0, path: string): bigint {
  if (typeof features === "object") return features.reduce((mask, bit) => mask | encodeFeatures(vk, bit, path), 0n);
  const narrow = typeof features === "string" && !features.startsWith("VK_FORMAT_FEATURE_2_");
  return encodeInteger(vk, narrow ? "VkFormatFeatureFlags" : "VkFormatFeatureFlags2", features, path);
}
