import { devNull } from "node:os";
import { delimiter } from "node:path";
import { UserError } from "@vkstrata/registry";
import type { Manifest } from "./manifest";
import { implicitPathsWithout, otherLayerPaths, splitList } from "./search-path";

/**
 * The variables that make any loader stack the layers in order, from the program down: those given, those that the
 * user has on already, and those that must be nearest the driver.
 *
 * Some loaders (1.3.239) ignore the order of VK_INSTANCE_LAYERS and stack layers as they find them, and search
 * VK_ADD_LAYER_PATH last; older ones (1.3.204) lack it. So the manifests are listed in VK_LAYER_PATH, one by one and in
 * the same order. That variable replaces all other places, which therefore have to be repeated in it.
 */
export function loaderEnvironment(layers: Manifest[], inherited: NodeJS.ProcessEnv): Record<string, string> {
  const ours = layers.map((layer) => layer.name);
  const names = [...ours, ...splitList(inherited.VK_INSTANCE_LAYERS)];
  const isLow = (name: string): boolean => layers.some((layer) => layer.name === name && layer.nearestDriver);
  const manifests = (low: boolean): string[] =>
    layers.filter((layer) => layer.nearestDriver === low).map((layer) => listable(layer.path));
  const implicitPaths = implicitPathsWithout(inherited, ours);

  return {
    VK_INSTANCE_LAYERS: list([...names.filter((name) => !isLow(name)), ...names.filter(isLow)]),
    VK_LAYER_PATH: list([...manifests(false), ...otherLayerPaths(inherited, ours), ...manifests(true)]),
    // An empty list would mean the usual places.
    ...(implicitPaths && { VK_IMPLICIT_LAYER_PATH: list(implicitPaths) || devNull }),
    // Otherwise a loader older than VK_EXT_layer_settings lists it for our layers, and then refuses it.
    VK_LOADER_DISABLE_INST_EXT_FILTER: inherited.VK_LOADER_DISABLE_INST_EXT_FILTER ?? "1",
  };
}

function listable(path: string): string {
  if (!path.includes(delimiter)) return path;
  throw new UserError(`The Vulkan loader cannot be given ${path}, because of the "${delimiter}". Rename that folder.`);
}

function list(items: string[]): string {
  return [...new Set(items)].join(delimiter);
}
