import { VK } from "../bindings/tables";
import type { TypedStruct } from "../bindings/values";
import type { VkLayerSettingEXT } from "../generated/vulkan";
import { KHRONOS_LAYER } from "./find-layer";
import type { Settings, SettingValue } from "./options";

const OURS = "strata";

export function settingsAsEnvironment(settings: Settings = {}): Record<string, string> {
  return Object.fromEntries(
    parse(settings).map(({ prefix, key, value }) => [`VK_${prefix}_${key}`.toUpperCase(), String(value)]),
  );
}

export function settingsAsFile(settings: Settings): string {
  return parse(settings)
    .map(({ prefix, key, value }) => `${prefix}.${key} = ${String(value)}\n`)
    .join("");
}

/** A key without a layer goes to each of ours among `layerNames`. */
export function settingsAsStruct(settings: Settings, layerNames: readonly string[]): TypedStruct {
  const pSettings = parse(settings).flatMap(({ prefix, key, value }) => {
    const ours = layerNames.filter((name) => name.startsWith("VK_LAYER_STRATA_"));
    const names =
      prefix === OURS
        ? ours
        : [prefix.startsWith(OURS) ? `VK_LAYER_STRATA${prefix.slice(OURS.length)}` : KHRONOS_LAYER];
    return names.map((pLayerName) => ({ pLayerName, pSettingName: key, ...typedValues(value) }));
  });
  return { $type: "VkLayerSettingsCreateInfoEXT", pSettings };
}

function parse(settings: Settings): { prefix: string; key: string; value: SettingValue }[] {
  return Object.entries(settings).map(([name, value]) => {
    const dot = name.indexOf(".");
    const layer = name.slice(0, Math.max(dot, 0)).replaceAll("-", "_");
    const prefix = layer.startsWith("khronos") ? "khronos_validation" : layer ? `${OURS}_${layer}` : OURS;
    return { prefix, key: name.slice(dot + 1), value };
  });
}

function typedValues(value: SettingValue): VkLayerSettingEXT {
  const values: readonly unknown[] = typeof value === "object" ? value : [value];
  const of = (type: number, pValues: VkLayerSettingEXT["pValues"]): VkLayerSettingEXT => ({
    type,
    valueCount: values.length,
    pValues,
  });
  if (typeof value === "boolean") return of(VK.LAYER_SETTING_TYPE_BOOL32_EXT, Uint32Array.of(Number(value)));
  if (typeof value === "bigint") return of(VK.LAYER_SETTING_TYPE_UINT64_EXT, BigUint64Array.of(value));
  if (!values.every((each) => typeof each === "number"))
    return of(VK.LAYER_SETTING_TYPE_STRING_EXT, values.map(String));
  if (values.every((each) => each === each >>> 0))
    return of(VK.LAYER_SETTING_TYPE_UINT32_EXT, Uint32Array.from(values));
  if (values.every(Number.isInteger)) return of(VK.LAYER_SETTING_TYPE_INT64_EXT, BigInt64Array.from(values, BigInt));
  return of(VK.LAYER_SETTING_TYPE_FLOAT64_EXT, Float64Array.from(values));
}
