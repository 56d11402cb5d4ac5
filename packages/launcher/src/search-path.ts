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
    ...systemFolders(inherited, "explicit_layer.d"),
  ];
  return withoutRepeats(entries, taken);
}

/**
 * The entries of VK_IMPLICIT_LAYER_PATH that hide implicit installs of the `taken` layers, if there are any. Newer
 * loaders would prefer those to every explicit manifest.
 */
export function implicitPathsWithout(inherited: NodeJS.ProcessEnv, taken: string[]): string[] | undefined {
  const entries = inherited.VK_IMPLICIT_LAYER_PATH
    ? splitList(inherited.VK_IMPLICIT_LAYER_PATH)
    : [...splitList(inherited.VK_ADD_IMPLICIT_LAYER_PATH), ...systemFolders(inherited, "implicit_layer.d")];
  const isOther = (manifest: string): boolean => !layerNames(manifest).some((name) => taken.includes(name));
  const manifests = entries.flatMap(manifestsAt);
  return manifests.every(isOther) ? undefined : manifests.filter(isOther);
}

function withoutRepeats(entries: string[], taken: string[]): string[] {
  const seen = new Set(taken);
  return entries.flatMap((entry) => {
    const manifests = manifestsAt(entry).map((path) => ({ path, names: layerNames(path) }));
    const fresh = manifests.filter(({ names }) => !names.some((name) => seen.has(name)));
    for (const name of fresh.flatMap(({ names }) => names)) seen.add(name);
    return fresh.length === manifests.length ? [entry] : fresh.map(({ path }) => path);
  });
}

export function splitList(value = ""): string[] {
  return value.split(delimiter).filter(Boolean);
}

export function userDataFolder(env: NodeJS.ProcessEnv): string {
  return env.XDG_DATA_HOME || join(env.HOME ?? homedir(), ".local/share");
}

/** The folders in whose `vulkan/` the loader looks when it is told nothing, in its order. `root` stands for `/`. */
export function searchPrefixes(env: NodeJS.ProcessEnv, root = "/"): string[] {
  const system = (...folders: string[]): string[] => folders.map((folder) => join(root, folder));
  return [
    env.XDG_CONFIG_HOME || join(env.HOME ?? homedir(), ".config"),
    ...(env.XDG_CONFIG_DIRS ? splitList(env.XDG_CONFIG_DIRS) : system("etc/xdg")),
    ...system("usr/local/etc", "etc"),
    userDataFolder(env),
    ...(env.XDG_DATA_DIRS ? splitList(env.XDG_DATA_DIRS) : system("usr/local/share", "usr/share")),
  ];
}

function systemFolders(env: NodeJS.ProcessEnv, kind: string): string[] {
  return searchPrefixes(env)
    .map((prefix) => join(prefix, "vulkan", kind))
    .filter((folder) => existsSync(folder));
}

// What cannot be read is left for the loader to complain of.

export function manifestsAt(entry: string): string[] {
  try {
    const files = statSync(entry).isDirectory() ? readdirSync(entry).map((name) => join(entry, name)) : [entry];
    return files.filter((file) => file.endsWith(".json"));
  } catch {
    return [];
  }
}

function layerNames(manifest: string): string[] {
  type Named = { name?: string } | undefined;
  try {
    const { layer, layers = [layer] } = JSON.parse(readText(manifest)) as { layer?: Named; layers?: Named[] };
    return layers.flatMap((each) => each?.name ?? []);
  } catch {
    return [];
  }
}
