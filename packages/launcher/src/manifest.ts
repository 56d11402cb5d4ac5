import { readText, UserError } from "@vkstrata/registry";

export interface Setting {
  key: string;
  /** The environment variable that sets it for this layer alone. */
  env?: string;
  type?: string;
  range?: { min?: number; max?: number };
  /** The words that a choice takes, without their other spellings. */
  flags?: { key: string }[];
  /** The settings in a group, or those that depend on this one. */
  settings?: Setting[];
}

export interface Manifest {
  path: string;
  /** As the loader knows the layer: `VK_LAYER_STRATA_…`. */
  name: string;
  /** The layers that a meta-layer stands for. */
  components: string[];
  /** Every other layer must sit above it. */
  nearestDriver: boolean;
  settings: Setting[];
}

interface ManifestFile {
  layer?: {
    name?: unknown;
    component_layers?: string[];
    strata_nearest_driver?: unknown;
    features?: { settings?: Setting[] };
  };
}

export function readManifest(path: string): Manifest {
  try {
    const { layer } = JSON.parse(readText(path)) as ManifestFile;
    if (typeof layer?.name !== "string") throw new Error("it names no layer");
    const settings = flatten(layer.features?.settings ?? []);
    const nearestDriver = layer.strata_nearest_driver === true;
    return { path, name: layer.name, components: layer.component_layers ?? [], nearestDriver, settings };
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new UserError(`Cannot read the manifest ${path}: ${cause}\nDelete it, and build the layer again.`);
  }
}

function flatten(settings: Setting[]): Setting[] {
  return settings.flatMap((setting) => [
    ...(setting.type === "GROUP" ? [] : [setting]),
    ...flatten(setting.settings ?? []),
  ]);
}
