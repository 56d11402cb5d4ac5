import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CAPTURE_DIR } from "./captures";
import { findLayer, KHRONOS_LAYER, type FoundLayer, type LayerManifest } from "./find-layer";
import { withDefaults, type WorldOptions } from "./options";

const META_LAYER = "VK_LAYER_TEST_meta";

export interface InstalledLayers {
  env: Record<string, string>;
  /** The loader's names of the layers that are on. */
  names: string[];
  /** Those of them that the application must ask for. */
  requested: string[];
  preload: string[];
  /** Where they put captures if no setting says. */
  defaultCaptureFolders: string[];
}

/** Writes manifests under `root`, and works out how they are found and turned on. */
export function installLayers(root: string, options: WorldOptions): InstalledLayers {
  const { enableBy, findBy, sanitize, manifests = {} } = withDefaults(options);
  const find = (name: string): FoundLayer => findLayer(name, sanitize);
  const on = (options.layers ?? []).map(find);
  const off = (options.availableLayers ?? []).map(find);
  const names = on.map(({ name }) => name);
  const all = [...on, ...off];
  const isImplicit = enableBy === "implicit";
  const env: Record<string, string> = {};

  const components = all.flatMap(({ manifest }) => manifest.layer.component_layers ?? []);
  const missing = components
    .filter((name) => name.startsWith("VK_LAYER_STRATA_") && !all.some((layer) => layer.name === name))
    .map(find);
  const explicit: (object | string)[] = [...(isImplicit ? [] : all), ...missing].map(({ manifest }) => manifest);
  if (enableBy === "meta-layer") explicit.push(metaManifest(on));
  if (isImplicit) for (const layer of on) Object.assign(env, implicitManifest(layer).layer.enable_environment);
  if (enableBy === "VK_INSTANCE_LAYERS") env.VK_INSTANCE_LAYERS = names.join(delimiter);

  const explicitRoots = write(root, "explicit", [...explicit, ...(manifests.explicit ?? [])]);
  const implicitRoots = write(root, "implicit", [
    ...(isImplicit ? all.map(implicitManifest) : []),
    ...(manifests.implicit ?? []),
  ]);
  // An empty variable would mean the machine's own folders.
  const pathList = (folders: string[]): string => folders.join(delimiter) || join(root, "nothing");
  env.XDG_DATA_DIRS = pathList([...implicitRoots, ...(findBy === "XDG_DATA_DIRS" ? explicitRoots : [])]);
  if (findBy !== "XDG_DATA_DIRS")
    env[findBy] = pathList(explicitRoots.map((folder) => manifestFolder(folder, "explicit")));

  const requested = enableBy === "create-info" ? names : enableBy === "meta-layer" ? [META_LAYER] : [];
  const preload = on.flatMap(({ name, manifest }) => (name === KHRONOS_LAYER && manifest.layer.library_path) || []);
  const defaultCaptureFolders = [...all, ...missing].flatMap(({ manifest }) =>
    (manifest.layer.features?.settings ?? []).flatMap((each) => (each.key === CAPTURE_DIR ? String(each.default) : [])),
  );
  return { env, names, requested, preload, defaultCaptureFolders };
}

/** One folder for each, since some loaders stack layers in the order in which they find them. */
function write(root: string, kind: string, manifests: readonly (object | string)[]): string[] {
  return manifests.map((manifest, index) => {
    const dataFolder = join(root, `${kind}-${index}`);
    const folder = manifestFolder(dataFolder, kind);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "layer.json"), typeof manifest === "string" ? manifest : JSON.stringify(manifest));
    return dataFolder;
  });
}

function manifestFolder(dataFolder: string, kind: string): string {
  return join(dataFolder, "vulkan", `${kind}_layer.d`);
}

function implicitManifest({ name, manifest, implicitManifest: built }: FoundLayer): LayerManifest {
  const variable = (suffix: string): Record<string, string> => ({ [`${name.toUpperCase()}_${suffix}`]: "1" });
  const switches = { enable_environment: variable("ENABLE"), disable_environment: variable("DISABLE") };
  return built ?? { ...manifest, layer: { ...switches, ...manifest.layer } };
}

function metaManifest(components: readonly FoundLayer[]): LayerManifest {
  // The loader refuses a meta-layer that is newer than one of its components.
  const versions = components.map(({ manifest }) => manifest.layer.api_version);
  const [oldest = "1.0.0"] = versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return {
    file_format_version: "1.2.0",
    layer: {
      name: META_LAYER,
      type: "GLOBAL",
      api_version: oldest,
      implementation_version: "1",
      description: "The layers of a test",
      component_layers: components.map(({ name }) => name),
    },
  };
}
