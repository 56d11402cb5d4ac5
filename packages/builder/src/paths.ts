import { join, resolve } from "node:path";
import { buildsDirectory } from "./installation";

export const SANITIZERS = ["address", "thread"] as const;
/** `address` is ASan with UBSan. */
export type Sanitizer = (typeof SANITIZERS)[number];

const DEFAULT_FOLDERS = { none: "release", address: "asan", thread: "tsan" };

/** Where the products of one build folder are, whether or not they are built yet. */
export interface BuildPaths {
  root: string;
  /** Libraries and explicit manifests: the folder for VK_LAYER_PATH. */
  layers: string;
  implicitLayers: string;
  /** The library of the test driver. Its manifest is beside it. */
  testDriver: string;
  demo: string;
  manifest(layer: string): string;
  implicitManifest(layer: string): string;
  library(layer: string): string;
  /** A program in `bin/`, such as `runtime-test`. */
  program(name: string): string;
  generated(project: string): string;
  cmake(project: string): string;
}

/** A sanitizer build never replaces the plain one: it lies beside that, or inside a folder that the user chose. */
export function defaultBuildDirectory(sanitize?: Sanitizer): string {
  const chosen = process.env.VKSTRATA_BUILD_DIR;
  if (chosen) return resolve(chosen, sanitize ? DEFAULT_FOLDERS[sanitize] : ".");
  return join(buildsDirectory(), DEFAULT_FOLDERS[sanitize ?? "none"]);
}

export function buildPaths(directory: string = defaultBuildDirectory()): BuildPaths {
  const root = resolve(directory);
  const layers = join(root, "layers");
  const implicitLayers = join(layers, "implicit");
  const stem = (layer: string): string => `VkLayer_strata_${underscored(layer)}`;
  return {
    root,
    layers,
    implicitLayers,
    testDriver: join(root, "drivers", "libvkstrata_test_driver.so"),
    demo: join(root, "bin", "vkstrata-demo"),
    manifest: (layer) => join(layers, `${stem(layer)}.json`),
    implicitManifest: (layer) => join(implicitLayers, `${stem(layer)}.json`),
    library: (layer) => join(layers, `lib${stem(layer)}.so`),
    program: (name) => join(root, "bin", name),
    generated: (project) => join(root, project, "generated"),
    cmake: (project) => join(root, project, "cmake"),
  };
}

/** Globs, relative to the build folder, for what a project delivers: files named `…strata_<project>` or `…strata-<project>`. */
export function productGlobs(project: string): string[] {
  return [
    `bin/vkstrata-${project}`,
    ...["lib", "drivers", "layers", "layers/implicit"].map((folder) => `${folder}/*strata_${underscored(project)}.*`),
  ];
}

function underscored(name: string): string {
  return name.replaceAll("-", "_");
}
