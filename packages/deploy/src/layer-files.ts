import { readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { variableName, type BuiltLayer } from "@vkstrata/launcher";
import { readText, UserError } from "@vkstrata/registry";
import { readBinary, type Binary } from "./binary";
import { statOf } from "./files";

export const OVERRIDE_LAYER = "VK_LAYER_LUNARG_override";

/** The `layer` object of a manifest that a build wrote. */
export interface LayerEntry {
  name: string;
  api_version: string;
  library_path?: string;
  enable_environment?: Record<string, string>;
  disable_environment?: Record<string, string>;
  [key: string]: unknown;
}

export interface Library {
  /** It must be kept: our layers find each other in a process by it. */
  fileName: string;
  content: Buffer;
  binary: Binary;
}

export function readEntry(manifest: string): LayerEntry {
  return (JSON.parse(readText(manifest)) as { layer: LayerEntry }).layer;
}

export function readImplicitEntry(layer: BuiltLayer): LayerEntry {
  if (layer.components.length === 0) return readEntry(layer.implicitPath);
  return {
    ...readEntry(layer.path),
    enable_environment: { [variableName(layer, "enable")]: "1" },
    disable_environment: { [variableName(layer, "disable")]: "1" },
  };
}

/**
 * An explicit entry whose extensions can be shown to every program, as those of an implicit meta-layer's components are.
 * An older loader would show VK_EXT_layer_settings and then refuse it, so implicit manifests leave it out.
 */
export function readEntryForAll(layer: BuiltLayer): LayerEntry {
  return { ...readEntry(layer.path), instance_extensions: readEntry(layer.implicitPath).instance_extensions };
}

export function manifestOf(layer: object): object {
  return { file_format_version: "1.2.0", layer };
}

/** The library that the layer's manifest names, whatever system it is for. */
export function readLibrary(layer: BuiltLayer): Library {
  const path = resolve(dirname(layer.path), (readEntry(layer.path).library_path ?? "").replaceAll("\\", "/"));
  const binary = statOf(path)?.isFile() ? readBinary(path) : undefined;
  if (!binary || binary.truncated) {
    throw new UserError(
      `${path}, the library of ${layer.name}, is missing or damaged. Delete it, and build the layer again.`,
    );
  }
  return { fileName: basename(path), content: readFileSync(path), binary };
}
