import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { buildPaths, canonicalName, type Sanitizer } from "@vkstrata/builder";
import { readText, UserError } from "@vkstrata/registry";
import { built, checkInstrumented, layerBuild } from "../build";
import { installed, libraryPath } from "./installed";

export interface LayerManifest {
  file_format_version: string;
  layer: {
    name: string;
    api_version: string;
    library_path?: string;
    component_layers?: string[];
    enable_environment?: Record<string, string>;
    disable_environment?: Record<string, string>;
    features?: { settings?: { key: string; default?: unknown }[] };
    [field: string]: unknown;
  };
}

export interface FoundLayer {
  /** As the loader knows it, such as VK_LAYER_STRATA_timeline. */
  name: string;
  /** With a library path that works from any folder. */
  manifest: LayerManifest;
  /** The one that was built for it, if any. */
  implicitManifest?: LayerManifest;
}

export const KHRONOS_LAYER = "VK_LAYER_KHRONOS_validation";

const read = new Map<string, LayerManifest>();

/** The layer that VKSTRATA_VALIDATION puts in the place of ours, for comparison. */
export function validationPeer(): "khronos" | "khronos-current" | undefined {
  const peer = process.env.VKSTRATA_VALIDATION;
  if (!peer || peer === "khronos" || peer === "khronos-current")
    return (peer || undefined) as ReturnType<typeof validationPeer>;
  throw new UserError(
    `VKSTRATA_VALIDATION is ${JSON.stringify(peer)}. Set it to khronos or khronos-current, or unset it.`,
  );
}

/** The folder names of our layers that are built, without meta-layers. */
export function builtLayers(): string[] {
  const { layers } = layerBuild();
  const files = existsSync(layers) ? readdirSync(layers).sort() : [];
  return files.flatMap((file) => /^libVkLayer_(strata_\w+)\.so$/.exec(file)?.[1] ?? []).map(canonicalName);
}

export function findLayer(given: string, sanitizer: Sanitizer | undefined): FoundLayer {
  const name = given === "validation" ? (validationPeer() ?? given) : given;
  if (name === "khronos") return fromManifest(installed(name), true);
  if (name === "khronos-current") return { name: KHRONOS_LAYER, manifest: currentKhronosManifest() };
  if (name.endsWith(".json")) return fromManifest(resolve(name));
  if (name.includes("/")) return fromManifest(usersManifest(name));
  const [sanitized, usual] = [layerBuild(sanitizer), layerBuild()];
  const build = existsSync(sanitized.manifest(canonicalName(name))) ? sanitized : usual;
  const ours = fromManifest(built(build.manifest(canonicalName(name)), name));
  const library = ours.manifest.layer.library_path;
  if (library) checkInstrumented(built(library, name), sanitizer);
  return ours;
}

function usersManifest(folder: string): string {
  const { layers } = buildPaths(join(folder, "build"));
  const [manifest] = existsSync(layers) ? readdirSync(layers).filter((file) => file.endsWith(".json")) : [];
  if (manifest) return join(layers, manifest);
  throw new UserError(`${layers} has no manifest. Run "npx vkstrata build ${folder}".`);
}

function fromManifest(path: string, isKhronos = false): FoundLayer {
  const manifest = (isKhronos ? read.get(path) : undefined) ?? readManifest(path);
  if (isKhronos) {
    // Most of it describes settings for editors, and every instance would parse that several times.
    delete manifest.layer.features;
    read.set(path, manifest);
  }
  const implicit = join(path, "../implicit", basename(path));
  return {
    name: manifest.layer.name,
    manifest,
    implicitManifest: existsSync(implicit) ? readManifest(implicit) : undefined,
  };
}

function readManifest(path: string): LayerManifest {
  const manifest = JSON.parse(readText(path)) as LayerManifest | { layer?: undefined };
  if (!manifest.layer)
    throw new UserError(`${path} has no "layer". Give a manifest of another shape through \`manifests\`.`);
  const { layer } = manifest;
  if (layer.library_path) layer.library_path = libraryPath(path, layer.library_path);
  return manifest;
}

function currentKhronosManifest(): LayerManifest {
  const extensions = (...names: string[]): object[] => names.map((name) => ({ name, spec_version: "1" }));
  return {
    file_format_version: "1.2.0",
    layer: {
      name: KHRONOS_LAYER,
      type: "GLOBAL",
      library_path: installed("khronos-current"),
      api_version: "1.4.0",
      implementation_version: "1",
      description: "Khronos' validation layer, from Chromium",
      instance_extensions: extensions(
        "VK_EXT_debug_report",
        "VK_EXT_debug_utils",
        "VK_EXT_layer_settings",
        "VK_EXT_validation_features",
      ),
    },
  };
}
