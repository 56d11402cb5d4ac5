import { ensureBuilt, resolveProject, type Progress } from "@vkstrata/builder";
import { UserError } from "@vkstrata/registry";
import { readManifest, type Manifest } from "./manifest";

export interface LayerOptions {
  buildDirectory?: string;
  /** Hears of layers that have to be built first. */
  progress?: Progress;
}

/** Builds the named layers where needed, and replaces each meta-layer by its components. */
export async function prepareLayers(given: string[], options: LayerOptions): Promise<Manifest[]> {
  if (given.length === 0) throw new UserError("No layer is named. Give at least one, as in: --layers timeline");
  const layers: Manifest[] = [];
  const seen = new Map<string, string>();

  const add = async (names: string[]): Promise<void> => {
    for (const manifest of await findManifests(names, options)) {
      const earlier = seen.get(manifest.name);
      if (earlier === manifest.path) continue;
      if (earlier) throw new UserError(`${earlier} and ${manifest.path} are both ${manifest.name}. Rename one layer.`);
      seen.set(manifest.name, manifest.path);
      if (manifest.components.length === 0) layers.push(manifest);
      else await add(manifest.components);
    }
  };
  await add(given);
  return layers;
}

async function findManifests(names: string[], options: LayerOptions): Promise<Manifest[]> {
  // Every name is checked before the first build starts.
  const folders = names.map((name) => resolveProject(name, "layer"));
  return (await ensureBuilt(folders, options)).map(({ name, paths }) => readManifest(paths.manifest(name)));
}
