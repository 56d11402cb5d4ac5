import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { readText } from "@vkstrata/registry";

/**
 * The entries of VK_LAYER_PATH that keep the user's and the system's layers findable.
 *
 * Of two manifests for one layer, some loaders (1.3.239) take the last instead of the first. So a folder that repeats
 * one of the `taken` layers, or one from an earlier entry, is replaced by its other manifests.
 */
export function otherLayerPaths(inherited: NodeJS.ProcessEnv, taken: string[]): string[] {
  const entries = [
    ...splitList(inherited.VK_LAYER_PATH),
    ...splitList(inherited.VK_ADD_LAYER_PATH),
    ...systemFolders(inherited),
  ];
  const seen = new Set(taken);
  return entries.flatMap((entry) => {
    const manifests = manifestsAt(entry).map((path) => ({ path, name: layerName(path) }));
    const fresh = manifests.filter(({ name }) => name === undefined || !seen.has(name));
    for (const { name } of fresh) if (name !== undefined) seen.add(name);
    return fresh.length === manifests.length ? [entry] : fresh.map(({ path }) => path);
  });
}

export function splitList(value = ""): string[] {
  return value.split(delimiter).filter(Boolean);
}

/** Where the loader looks for explicit layers when it is told nothing. */
function systemFolders(inherited: NodeJS.ProcessEnv): string[] {
  const from = (variable: string, ...fallback: string[]): string[] =>
    inherited[variable] ? splitList(inherited[variable]) : fallback;
  const home = inherited.HOME ?? homedir();
  return [
    ...from("XDG_CONFIG_HOME", join(home, ".config")),
    ...from("XDG_CONFIG_DIRS", "/etc/xdg"),
    "/usr/local/etc",
    "/etc",
    ...from("XDG_DATA_HOME", join(home, ".local/share")),
    ...from("XDG_DATA_DIRS", "/usr/local/share", "/usr/share"),
  ]
    .map((prefix) => join(prefix, "vulkan/explicit_layer.d"))
    .filter((folder) => existsSync(folder));
}

// What cannot be read is left for the loader to complain of.

function manifestsAt(entry: string): string[] {
  try {
    const files = statSync(entry).isDirectory() ? readdirSync(entry).map((name) => join(entry, name)) : [entry];
    return files.filter((file) => file.endsWith(".json"));
  } catch {
    return [];
  }
}

function layerName(manifest: string): string | undefined {
  try {
    return (JSON.parse(readText(manifest)) as { layer?: { name?: string } }).layer?.name;
  } catch {
    return undefined;
  }
}
