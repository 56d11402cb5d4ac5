import { join, resolve } from "node:path";
import { userDataFolder } from "@vkstrata/launcher";
import { decodeText } from "@vkstrata/registry";
import { SETTINGS_FILE } from "../bundle/layout";
import { isObject, statOf, stringsIn } from "../files";
import { listed, type Diagnosis } from "./diagnosis";
import { readLoaderFile, readSmallFile } from "./json-file";
import { standardFolders, type Machine } from "./machine";

const MAX_LAYER_SETTINGS_BYTES = 1024 ** 2;

/** vk_loader_settings.json, which Vulkan Configurator writes. Loaders differ in where they look, so all are named. */
export function checkLoaderSettings(machine: Machine): Diagnosis[] {
  const paths = standardFolders(machine, "loader_settings.d").map((folder) => join(folder, "vk_loader_settings.json"));
  return paths
    .filter((path) => statOf(path))
    .map((path) => {
      const { json = {}, fault } = readLoaderFile(path);
      const sets = (Array.isArray(json.settings_array) ? json.settings_array : [json.settings]).filter(isObject);
      const parts = [
        ...sets.slice(0, 6).map(describeLoaderSettings),
        ...(fault ? [fault.message] : []),
        ...(sets.length === 0 && !fault ? ["It holds no settings."] : []),
      ];
      const message = `Newer loaders read this settings file, which can force layers on and off. ${parts.join(" ")}`;
      const fix = "Delete the file, or end the override in Vulkan Configurator.";
      return { id: "override.loader-settings", severity: "warning", message, fix, path };
    });
}

function describeLoaderSettings(settings: Record<string, unknown>): string {
  const layers = Array.isArray(settings.layers) ? settings.layers.filter(isObject) : [];
  const forced = (control: string): string[] => {
    const names = stringsIn(layers.filter((layer) => layer.control === control).map(({ name }) => name));
    return names.length > 0 ? [`turns ${control} ${listed(names)}`] : [];
  };
  const hidesOthers = layers.length > 0 && !layers.some(({ control }) => control === "unordered_layer_location");
  const effects = [
    ...forced("on"),
    ...forced("off"),
    ...(hidesOthers ? ["hides every layer that it does not list"] : []),
    ...(settings.device_configurations || settings.additional_drivers ? ["chooses drivers or devices"] : []),
  ];
  return `For ${listed(stringsIn(settings.app_keys)) || "every program"}, it ${effects.join("; ") || "forces no layer on or off"}.`;
}

/** vk_layer_settings.txt, in each place where layers look. They read only the first. */
export function checkLayerSettings({ env, cwd }: Machine): Diagnosis[] {
  const named = env.VK_LAYER_SETTINGS_PATH && resolve(cwd, env.VK_LAYER_SETTINGS_PATH);
  const chosen = named && statOf(named)?.isDirectory() ? join(named, SETTINGS_FILE) : named;
  const usual = [cwd, join(userDataFolder(env), "vulkan/settings.d")].map((folder) => join(folder, SETTINGS_FILE));
  const paths = new Set([...(chosen ? [chosen] : []), ...usual.filter((path) => statOf(path))]);

  return [...paths].map((path, index): Diagnosis => {
    const id = "override.layer-settings";
    if (!statOf(path)) {
      const message = "VK_LAYER_SETTINGS_PATH leads to no file, so layers read no settings file at all.";
      return {
        id: `${id}-missing`,
        severity: "warning",
        message,
        fix: "Correct it, or: unset VK_LAYER_SETTINGS_PATH",
        path,
      };
    }
    const { bytes, fault } = readSmallFile(path, MAX_LAYER_SETTINGS_BYTES);
    const content = fault?.message ?? `It sets ${listed(keysIn(bytes)) || "nothing"}.`;
    const use =
      index === 0 ? "Layers take settings from this file." : "Layers read this file where no earlier one hides it.";
    const fix =
      path === chosen ? "If that is not meant: unset VK_LAYER_SETTINGS_PATH" : "If it is left over, delete it.";
    return { id, severity: index === 0 ? "warning" : "note", message: `${use} ${content}`, fix, path };
  });
}

function keysIn(bytes: Uint8Array = new Uint8Array()): string[] {
  const lines = decodeText(bytes)
    .split("\n")
    .map((line) => line.trim());
  const assignments = lines.filter((line) => !line.startsWith("#") && line.includes("="));
  return [...new Set(assignments.map((line) => line.slice(0, line.indexOf("=")).trim().toLowerCase()))];
}
