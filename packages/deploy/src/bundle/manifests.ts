import { basename, posix } from "node:path";
import type { BuiltLayer } from "@vkstrata/launcher";
import { jsonText } from "../files";
import { manifestOf, OVERRIDE_LAYER, readEntry, type LayerEntry, type Library } from "../layer-files";
import { EXPLICIT_FOLDER, LIBRARY_FOLDER, OVERRIDE_FILE, PINS_FILE, SCRIPT_PREFIX, type BundleFiles } from "./layout";

export interface BundledLayer extends BuiltLayer {
  library: Library;
}

export const OVERRIDE_SWITCH = `DISABLE_${OVERRIDE_LAYER}`;

export function manifestFiles(layers: BundledLayer[], metaLayers: BuiltLayer[]): BundleFiles {
  const scriptPins = `${SCRIPT_PREFIX}/${PINS_FILE}`;
  const files: BundleFiles = {
    [OVERRIDE_FILE]: jsonText(manifestOf(overrideFor(layers, metaLayers))),
    // Implicit, so that VK_LAYER_PATH does not hide them, and off but for the override.
    [PINS_FILE]: pinsText(PINS_FILE, layers, (layer) => ({
      ...readEntry(layer.implicitPath),
      name: bundledName(layer),
      enable_environment: { VKSTRATA_BUNDLE_ENABLE: "1" },
    })),
    [scriptPins]: pinsText(scriptPins, layers, (layer) => readEntry(layer.path)),
  };

  // For a program that turns layers on by name.
  for (const layer of layers) {
    const path = `${EXPLICIT_FOLDER}/${basename(layer.path)}`;
    files[path] = jsonText(manifestOf(relocated(readEntry(layer.path), path, layer.library)));
  }
  for (const layer of metaLayers) {
    const path = `${EXPLICIT_FOLDER}/${basename(layer.path)}`;
    files[path] = files[`${SCRIPT_PREFIX}/${path}`] = jsonText(manifestOf(readEntry(layer.path)));
  }
  return files;
}

/**
 * An override only names its components, and loaders disagree on which of two builds has a name. `override_paths` does
 * not settle it: it is relative to the working folder, and loses to implicit installs. So the components go by names
 * that no installed build has, and the usual names are blocked.
 */
function overrideFor(layers: BuiltLayer[], metaLayers: BuiltLayer[]): object {
  const versions = layers.map((layer) => readEntry(layer.path).api_version);
  return {
    name: OVERRIDE_LAYER,
    type: "GLOBAL",
    // The loader drops a meta-layer that is newer than one of its components.
    api_version: versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))[0],
    implementation_version: "1",
    description: "Turns on the layers of a vkstrata bundle",
    component_layers: layers.map(bundledName),
    blacklisted_layers: [...metaLayers, ...layers].map((layer) => layer.name),
    disable_environment: { [OVERRIDE_SWITCH]: "1" },
  };
}

function bundledName(layer: BuiltLayer): string {
  return `${layer.name}_bundled`;
}

/** Implicit layers in one file, since the files of a folder are read in no set order. */
function pinsText(path: string, layers: BundledLayer[], entryOf: (layer: BuiltLayer) => LayerEntry): string {
  const pins = layers.map((layer) => ({
    ...relocated(entryOf(layer), path, layer.library),
    features: undefined,
    disable_environment: { VKSTRATA_BUNDLE_DISABLE: "1" },
  }));
  return jsonText({ file_format_version: "1.2.0", layers: pins });
}

function relocated(entry: LayerEntry, manifest: string, { fileName, binary }: Library): LayerEntry {
  const path = posix.relative(posix.dirname(manifest), `${LIBRARY_FOLDER}/${fileName}`);
  // On Windows, the loader takes a path without a backslash for a bare name.
  return { ...entry, library_path: binary.system === "windows" ? path.replaceAll("/", "\\") : path };
}
