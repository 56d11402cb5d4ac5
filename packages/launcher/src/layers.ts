import { ensureBuilt, resolveProject, type Progress } from "@vkstrata/builder";
import { UserError } from "@vkstrata/registry";
import { readManifest, type Manifest } from "./manifest";

export interface LayerOptions {
  buildDirectory?: string;
  /** Hears of layers that have to be built first. */
  progress?: Progress;
}

export interface BuiltLayer extends Manifest {
  /** The manifest that makes it an implicit layer. A meta-layer has no such file. */
  implicitPath: string;
  /** The folder of its sources. */
  source: string;
  /** False if it is here only as a component. */
  requested: boolean;
}

/** Builds the named layers where needed, and replaces each meta-layer by its components. */
export async function prepareLayers(given: string[], options: LayerOptions): Promise<BuiltLayer[]> {
  return (await prepareWithComponents(given, options)).filter((layer) => layer.components.length === 0);
}

/** Builds the named layers where needed. Each meta-layer is followed by its components. */
export async function prepareWithComponents(given: string[], options: LayerOptions): Promise<BuiltLayer[]> {
  if (given.length === 0) throw new UserError("No layer is named. Give at least one, as in: --layers timeline");
  const layers = new Map<string, BuiltLayer>();

  const add = async (names: string[], requested: boolean): Promise<void> => {
    for (const layer of await findLayers(names, requested, options)) {
      const earlier = layers.get(layer.name);
      if (earlier && earlier.path !== layer.path) {
        throw new UserError(`${earlier.path} and ${layer.path} are both ${layer.name}. Rename one layer.`);
      }
      layers.set(layer.name, { ...layer, requested: requested || earlier?.requested === true });
      if (!earlier && layer.components.length > 0) await add(layer.components, false);
    }
  };
  await add(given, true);
  return [...layers.values()];
}

async function findLayers(names: string[], requested: boolean, options: LayerOptions): Promise<BuiltLayer[]> {
  // Every name is checked before the first build starts.
  const folders = names.map((name) => resolveProject(name, "layer"));
  return (await ensureBuilt(folders, options)).map(({ name, paths }, index) => ({
    ...readManifest(paths.manifest(name)),
    implicitPath: paths.implicitManifest(name),
    source: folders[index]?.directory ?? "",
    requested,
  }));
}
