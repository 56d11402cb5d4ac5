import { existsSync } from "node:fs";
import { buildPaths, canonicalName, ensureBuilt, findProjects, resolveProject, type Progress } from "@vkstrata/builder";
import { UserError } from "@vkstrata/registry";
import { readManifest, type Manifest } from "./manifest";

export interface LayerOptions {
  buildDirectory?: string;
  /** Hears of layers that have to be built first. */
  progress?: Progress;
}

/** A layer that is to be on. One that is not ours has no manifest here: the loader finds it by its name. */
export interface ActiveLayer {
  name: string;
  manifest?: Manifest;
}

/** Builds the named layers where needed, and replaces each meta-layer by its components. */
export async function prepareLayers(given: string[], options: LayerOptions): Promise<ActiveLayer[]> {
  if (given.length === 0) throw new UserError("No layer is named. Give at least one, as in: --layers timeline");
  const layers = new Map<string, ActiveLayer>();
  const seen = new Map<string, string>();

  const add = async (names: string[]): Promise<void> => {
    for (const manifest of await findManifests(names, options)) {
      const earlier = seen.get(manifest.name);
      if (earlier === manifest.path) continue;
      if (earlier) throw new UserError(`${earlier} and ${manifest.path} are both ${manifest.name}. Rename one layer.`);
      seen.set(manifest.name, manifest.path);
      if (manifest.components.length === 0) layers.set(manifest.name, { name: manifest.name, manifest });
      for (const name of manifest.components) {
        if (name.startsWith("VK_LAYER_STRATA_")) await add([name]);
        else layers.set(name, { name });
      }
    }
  };
  await add(given);
  return [...layers.values()];
}

async function findManifests(names: string[], options: LayerOptions): Promise<Manifest[]> {
  // Every name is checked before the first build starts.
  const found = names.map((name) => findMetaLayer(name, options) ?? resolveProject(name, "layer"));
  const folders = found.filter((layer) => "directory" in layer);
  const built = await ensureBuilt(folders, options);
  const manifests = built.map(({ name, paths }) => readManifest(paths.manifest(name)));
  return found.flatMap((layer) => ("directory" in layer ? (manifests.shift() ?? []) : layer));
}

/** A meta-layer needs no folder of its own: one of its components may deliver its manifest. */
function findMetaLayer(given: string, { buildDirectory }: LayerOptions): Manifest | undefined {
  const name = canonicalName(given);
  const path = buildPaths(buildDirectory).manifest(name);
  if (name.includes("/") || !existsSync(path) || findProjects().some((project) => project.name === name))
    return undefined;
  const manifest = readManifest(path);
  return manifest.components.length > 0 ? manifest : undefined;
}
