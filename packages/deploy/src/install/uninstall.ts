import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { canonicalName } from "@vkstrata/builder";
import { didYouMean, UserError } from "@vkstrata/registry";
import { statOf } from "../files";
import { dataFolderOf, Destination, isManifest, type DestinationOptions } from "./destination";
import { RECEIPT, STORE, usersOf, type Receipt } from "./receipt";

export interface UninstallOptions extends DestinationOptions {
  /** Names of layers, or the folders that they were built from. All that are installed by default. */
  layers?: string[];
}

export interface Uninstalled {
  /** The layers that are gone, as the loader knew them. */
  removed: string[];
  /** The files that were changed since they were installed, and the libraries of such manifests. */
  kept: string[];
}

/** Removes what `installLayers` wrote and nobody has changed since. It needs neither sources nor a build. */
export async function uninstallLayers(options: UninstallOptions = {}): Promise<Uninstalled> {
  const result: Uninstalled = { removed: [], kept: [] };
  const dataFolder = dataFolderOf(options);
  if (!statOf(join(dataFolder, STORE)) && !options.layers) return result;

  return Destination.change(options, (destination) => {
    const { layers } = destination.receipt;
    const chosen = options.layers?.map((given) => findInstalled(given, destination)) ?? Object.keys(layers);
    checkNotNeeded(chosen, destination.receipt);

    // A layer goes once no meta-layer names it, if it was chosen or came only as a component.
    const tried = new Set<string>();
    const isDue = (name: string): boolean =>
      !tried.has(name) && (chosen.includes(name) || !layers[name]?.requested) && usersOf(name, layers).length === 0;
    for (let name; (name = Object.keys(layers).find(isDue));) {
      tried.add(name);
      const kept = removeFiles(name, destination, options);
      result.kept.push(...kept);
      if (kept.length > 0) continue;
      Reflect.deleteProperty(layers, name);
      result.removed.push(name);
    }
    for (const name of chosen.filter((each) => !tried.has(each))) {
      options.onWarning?.(`Kept ${name}, which ${usersOf(name, layers).join(" and ")} needs.`);
    }
    destination.save();
    return result;
  });
}

/** Gives those that stay. */
function removeFiles(layer: string, destination: Destination, { onWarning }: UninstallOptions): string[] {
  const kept: string[] = [];
  for (const path of destination.filesOf(layer)) {
    const isNeeded = !isManifest(path) && kept.some(isManifest);
    if (!isNeeded && destination.remove(path)) continue;
    const place = destination.locate(path);
    kept.push(place);
    onWarning?.(
      isNeeded
        ? `Kept ${place}, the library of that manifest.`
        : `Kept ${place}, which has been changed since it was installed. To finish, delete it and uninstall again.`,
    );
  }
  return kept;
}

function findInstalled(given: string, { receipt, dataFolder }: Destination): string {
  const names = Object.keys(receipt.layers);
  const folder = statOf(given) ? realpathSync(given) : resolve(given);
  const found =
    names.find((name) => canonicalName(name) === canonicalName(given)) ??
    names.find((name) => receipt.layers[name]?.source === folder);
  if (found) return found;
  throw new UserError(
    `${JSON.stringify(given)} is not installed, according to ${join(dataFolder, RECEIPT)}.` +
      (didYouMean(given, names.map(canonicalName)) || " If it is under a prefix, give the same --prefix as then."),
  );
}

function checkNotNeeded(chosen: string[], { layers }: Receipt): void {
  for (const name of chosen) {
    const user = usersOf(name, layers).find((other) => !chosen.includes(other));
    if (!user) continue;
    const both = [user, name].map(canonicalName).join(",");
    throw new UserError(`${name} is a component of ${user}. To remove both, give --layers ${both}`);
  }
}
