import type { VulkanObject } from "@vkstrata/model";
import {
  chainedStructsOf,
  extensionId,
  OPTIONAL_IN_CORE,
  versionNumber,
  type FeatureField,
} from "../../runtime/extension-facts";
import { renderTemplate } from "../../template";
import { vulkanLayerName } from "../naming";
import type { ResolvedLayer } from "../resolve-layer";
import { featureNamesOf, findExtension, resolveFeature } from "../resolve-needs";
import { rangeOf, type SettingConfig } from "../setting-config";
import type { LayerEmitter } from "./layer-emitter";

const CONFIG_PARSERS = { json: "&parseJson", words: "&parseWords" };

/** As a user would write it. */
export const defaultText = (setting: SettingConfig): string => [setting.default].flat().join(",");

function settingSpec([key, setting]: [string, SettingConfig]): object {
  const words = "choices" in setting ? setting.choices.map((choice) => [choice, choice] as const) : [];
  const spellings = "choices" in setting ? [...words, ...Object.entries(setting.spellings ?? {})] : [];
  const { min, max } = rangeOf(setting);
  return {
    key,
    type: setting.type === "file" || setting.type === "folder" ? "text" : setting.type,
    defaultText: defaultText(setting),
    minimum: min?.toExponential() ?? "-HUGE_VAL",
    maximum: max?.toExponential() ?? "HUGE_VAL",
    spellings: spellings.map(([word, choice]) => ({ word, index: words.findIndex(([name]) => name === choice) })),
    replacedKey: setting.replaces?.key ?? "",
    replacedVariable: setting.replaces?.variable ?? "",
  };
}

function extensionTables({ needs, provides }: ResolvedLayer, vk: VulkanObject): object {
  const located = (fields: FeatureField[]): object[] =>
    fields
      .filter(({ struct }) => vk.structs[struct])
      .map((field) => ({ ...field, sType: vk.structs[field.struct]?.sType }));
  return {
    neededExtensions: needs.extensions.map((name) => ({
      id: extensionId(findExtension(vk, name).name),
      fields: located(OPTIONAL_IN_CORE[name] ?? []),
    })),
    neededFeatures: needs.features
      .map((name) => resolveFeature(vk, name))
      .map(({ name, version, extension, fields }) => ({
        name,
        version: versionNumber(vk, version),
        extension: extensionId(extension ?? "none"),
        fields: located(fields),
      })),
    providedExtensions: provides.map((name) => {
      const structs = chainedStructsOf(vk, findExtension(vk, name));
      return {
        id: extensionId(name),
        structures: structs.map(({ sType }) => sType),
        fields: located(
          structs.flatMap((each) => featureNamesOf(each).map((member) => ({ struct: each.name, member }))),
        ),
      };
    }),
  };
}

export const description: LayerEmitter = {
  name: "description",
  emit(layer, vk) {
    const { name, description, purposes, replaces, catchesAbsentCore } = layer.config;
    const text = renderTemplate("layer/description.cpp.hbs", {
      name,
      description,
      vulkanName: vulkanLayerName(name),
      release: vk.headerVersionComplete,
      releaseNumbers: vk.headerVersionComplete.split(".").join(", "),
      purposes: purposes.map((purpose) => purpose.toUpperCase()),
      catchesAbsentCore,
      settings: Object.entries(layer.settings).map(settingSpec),
      replacedLayer: replaces.layer ?? "",
      configFile: replaces.config?.file ?? "",
      configPathVariable: replaces.config?.pathVariable ?? "",
      configParser: replaces.config ? CONFIG_PARSERS[replaces.config.format] : "nullptr",
      ...extensionTables(layer, vk),
    });
    return [{ path: "description.cpp", text }];
  },
};
