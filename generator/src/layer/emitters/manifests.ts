import type { VulkanObject } from "@vkstrata/model";
import type { Layer } from "../config";
import { environmentVariable, fileStem, vulkanLayerName } from "../naming";
import type { ResolvedLayer } from "../resolve-layer";
import { findExtension } from "../resolve-needs";
import { rangeOf, type SettingConfig } from "../setting-config";
import { defaultText } from "./description";
import type { LayerEmitter } from "./layer-emitter";

/** The types of Vulkan Configurator, which shows a manifest's settings. */
const MANIFEST_TYPES: Record<SettingConfig["type"], string> = {
  boolean: "BOOL",
  integer: "INT",
  number: "FLOAT",
  text: "STRING",
  file: "SAVE_FILE",
  folder: "SAVE_FOLDER",
  choice: "ENUM",
  choices: "FLAGS",
  texts: "STRING",
  integers: "STRING",
};

const labelOf = (key: string): string => key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

function manifestSetting(layer: string, key: string, setting: SettingConfig): object {
  const type = MANIFEST_TYPES[setting.type];
  const { min, max } = rangeOf(setting);
  return {
    key,
    env: environmentVariable(layer, key),
    label: labelOf(key),
    description: setting.description,
    type,
    default: type === "STRING" ? defaultText(setting) : setting.default,
    ...(type !== "STRING" && (min ?? max) !== undefined && { range: { min, max } }),
    ...("choices" in setting && {
      flags: setting.choices.map((choice) => ({ key: choice, label: labelOf(choice), description: labelOf(choice) })),
    }),
  };
}

export function manifestIdentity({ name, description }: Layer, vk: VulkanObject): object {
  return {
    name: vulkanLayerName(name),
    type: "GLOBAL",
    api_version: vk.headerVersionComplete,
    implementation_version: "1",
    description,
  };
}

function manifestLayer({ config, provides, settings }: ResolvedLayer, vk: VulkanObject, library: string): object {
  const extensions = provides.map((name) => findExtension(vk, name));
  const listed = (device: boolean): object[] =>
    extensions
      .filter((extension) => extension.device === device)
      .map(({ name, specVersionValue, commands }) => ({
        name,
        spec_version: String(specVersionValue),
        ...(device && commands.length > 0 && { entrypoints: commands }),
      }));
  return {
    ...manifestIdentity(config, vk),
    library_path: library,
    // Ours: loaders pass over keys that they do not know.
    ...(config.nearestDriver && { strata_nearest_driver: true }),
    instance_extensions: listed(false),
    device_extensions: listed(true),
    features: { settings: Object.entries(settings).map(([key, each]) => manifestSetting(config.name, key, each)) },
  };
}

export const manifestText = (layer: object): string =>
  `${JSON.stringify({ file_format_version: "1.2.0", layer }, null, 2)}\n`;

/** The Windows loader takes a path without a backslash for a bare name, and would not look beside the manifest. */
const SYSTEMS: { folder: string; library: (from: string, stem: string) => string }[] = [
  { folder: "manifests", library: (from, stem) => `${from}/lib${stem}.so` },
  { folder: "manifests/windows", library: (from, stem) => `${from}\\${stem}.dll` },
];

export const manifests: LayerEmitter = {
  name: "manifests",
  emit(layer, vk) {
    const { name, replaces } = layer.config;
    // A loader shows an implicit layer's extensions to every program, and then refuses those newer than itself.
    // Programs that turn on all that they see, such as vulkaninfo, would fail. The settings are read regardless.
    const provides = layer.provides.filter((extension) => extension !== "VK_EXT_layer_settings");
    const stem = fileStem(name);
    return SYSTEMS.flatMap(({ folder, library }) => {
      const implicit = {
        ...manifestLayer({ ...layer, provides }, vk, library("..", stem)),
        enable_environment: { [replaces.enableVariable ?? environmentVariable(name, "enable")]: "1" },
        disable_environment: { [environmentVariable(name, "disable")]: "1" },
      };
      return [
        { path: `${folder}/${stem}.json`, text: manifestText(manifestLayer(layer, vk, library(".", stem))) },
        { path: `${folder}/implicit/${stem}.json`, text: manifestText(implicit) },
      ];
    });
  },
};
