import { basename, dirname, join, resolve } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { manifestsAt, shellWord } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { statOf } from "../files";
import { readLayers, type FoundLayer } from "./layer-manifests";
import { findManifests, type Machine } from "./machine";

/** In the order in which the loader finds them. */
export function findLayers(machine: Machine): FoundLayer[] {
  const { env } = machine;
  const implicit = findManifests(
    machine,
    "implicit_layer.d",
    env.VK_IMPLICIT_LAYER_PATH,
    env.VK_ADD_IMPLICIT_LAYER_PATH,
  );
  const explicit = findManifests(machine, "explicit_layer.d", env.VK_LAYER_PATH, env.VK_ADD_LAYER_PATH);
  return [
    ...implicit.flatMap((path) => readLayers(path, true)),
    ...explicit.flatMap((path) => readLayers(path, false)),
  ];
}

export function builtLayers(buildDirectory?: string): FoundLayer[] {
  return manifestsAt(buildPaths(buildDirectory).layers).flatMap((path) => readLayers(path, false));
}

/** A manifest, a folder of them, a bundle, or the folder of a user's layer. */
export function givenLayers(given: string, { cwd }: Machine): FoundLayer[] {
  const place = resolve(cwd, given);
  const inner = ["vulkan/implicit_layer.d", "vulkan/explicit_layer.d", "build/layers"].flatMap((folder) =>
    manifestsAt(join(place, folder)),
  );
  // Its tsconfig.json would pass for a broken manifest.
  if (inner.length === 0 && statOf(join(place, "layer.config.ts"))) {
    throw new UserError(
      `${given} is not built yet. Run: vkstrata build ${shellWord(given.includes("/") ? given : `./${given}`)}`,
    );
  }
  const paths = inner.length > 0 ? inner : manifestsAt(place);
  if (paths.length === 0) {
    const why = statOf(place) ? "is not a .json file, and holds none" : "does not exist";
    throw new UserError(`${given} ${why}. Give a layer's manifest, or a folder of them.`);
  }
  return paths.flatMap((path) => readLayers(path, basename(dirname(path)).startsWith("implicit")));
}
