import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { findProjects } from "@vkstrata/builder";
import {
  prepareWithComponents,
  searchPrefixes,
  shellWord,
  type BuiltLayer,
  type LayerOptions,
} from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { HOST_PLATFORM, platformOf } from "../binary";
import { jsonText, sha256, statOf } from "../files";
import {
  manifestOf,
  readEntry,
  readEntryForAll,
  readImplicitEntry,
  readLibrary,
  type LayerEntry,
  type Library,
} from "../layer-files";
import { Destination, isManifest, type DestinationOptions } from "./destination";
import { STORE, usersOf, type InstallMode, type Receipt } from "./receipt";

export interface InstallOptions extends DestinationOptions, LayerOptions {
  /** Names of our layers or folders of users' layers. All of ours by default. */
  layers?: string[];
  /** `explicit` by default. */
  mode?: InstallMode;
}

export interface InstalledLayer {
  /** As the loader knows it. */
  name: string;
  mode: InstallMode;
  manifest: string;
  /** The assignment that turns it on or, in the mode `always`, off. */
  switch: string;
}

interface Plan {
  installed: InstalledLayer;
  /** By path in the data folder, the library first. */
  files: Map<string, string | Buffer>;
}

/** Builds layers where needed, copies them out of the build folder, and registers them with the loader. */
export async function installLayers(options: InstallOptions = {}): Promise<InstalledLayer[]> {
  if (options.mode === "always" && !options.layers) {
    throw new UserError("--always turns layers on in every program, so name them, as in: --layers flight-recorder");
  }
  const layers = await prepareWithComponents(options.layers ?? ourLayers(), options);
  // All of ours cannot be implicit together with a meta-layer of them.
  const withoutMetaLayers = !options.layers && options.mode === "implicit";
  return installBuilt(withoutMetaLayers ? layers.filter(({ components }) => components.length === 0) : layers, options);
}

export function installBuilt(layers: BuiltLayer[], options: InstallOptions): Promise<InstalledLayer[]> {
  return Destination.change(options, (destination) => {
    const { receipt } = destination;
    for (const { name, components, source, requested } of layers) {
      const mode = requested ? (options.mode ?? "explicit") : receipt.layers[name]?.requested;
      receipt.layers[name] = { requested: mode, components, source };
    }
    checkComponentsAreExplicit(receipt);
    const plans = layers.map((layer) => planLayer(layer, destination, options));
    checkWayIsClear(plans, destination);

    for (const { installed, files } of plans) {
      for (const [path, content] of files) destination.claim(path, installed.name, content);
    }
    destination.save();
    // Backwards, so that a meta-layer finds its components from its first moment.
    for (const { installed, files } of plans.toReversed()) {
      for (const [path, content] of files) destination.write(path, installed.name, content);
      for (const path of destination.filesOf(installed.name)) {
        if (files.has(path) || destination.remove(path)) continue;
        options.onWarning?.(`Kept ${destination.locate(path)}, which has been changed since it was installed.`);
      }
    }
    destination.save();
    warnIfNotSearched(destination.dataFolder, options);
    return plans.map(({ installed }) => installed);
  });
}

/** Without those in tools/, which only tests use. */
function ourLayers(): string[] {
  const layers = findProjects().filter(
    ({ kind, directory }) => kind === "layer" && basename(dirname(directory)) !== "tools",
  );
  return layers.map(({ name }) => name);
}

function planLayer(layer: BuiltLayer, destination: Destination, options: InstallOptions): Plan {
  const { name } = layer;
  const mode = destination.receipt.layers[name]?.requested ?? "explicit";
  const entry = entryFor(layer, mode, destination.receipt);
  const manifest = `vulkan/${mode === "explicit" ? "explicit" : "implicit"}_layer.d/${basename(layer.path)}`;
  const files = new Map<string, string | Buffer>();

  if (layer.components.length === 0) {
    const library = readLibrary(layer);
    checkPlatform(name, library, options);
    // A folder for each build lets the manifest go from one to the next in a single step.
    const parent = options.prefix === undefined ? `${STORE}/lib` : `../lib/${STORE}`;
    const path = `${parent}/${sha256(library.content).slice(0, 16)}/${library.fileName}`;
    files.set(path, library.content);
    entry.library_path = pathFrom(dirname(destination.locate(manifest)), destination.locate(path));
  }
  files.set(manifest, jsonText(manifestOf(entry)));

  const [variable] = Object.entries(
    entry.enable_environment ?? entry.disable_environment ?? { VK_INSTANCE_LAYERS: name },
  );
  return {
    installed: { name, mode, manifest: destination.locate(manifest), switch: variable?.join("=") ?? "" },
    files,
  };
}

function isInImplicitMetaLayer(name: string, { layers }: Receipt): boolean {
  return usersOf(name, layers).some((user) => (layers[user]?.requested ?? "explicit") !== "explicit");
}

/** The loader would leave such a component out of its meta-layer, unless the component's own variable is set. */
function checkComponentsAreExplicit({ layers }: Receipt): void {
  for (const [name, { requested }] of Object.entries(layers)) {
    const [user] = usersOf(name, layers);
    if (!user || requested !== "implicit") continue;
    throw new UserError(
      `${name} cannot be both an implicit layer and a component of ${user}. Nothing was changed.\n` +
        "Install the component without --implicit, or do without one of the two.",
    );
  }
}

function entryFor(layer: BuiltLayer, mode: InstallMode, receipt: Receipt): LayerEntry {
  if (mode === "explicit") {
    const isShownToAll = layer.components.length === 0 && isInImplicitMetaLayer(layer.name, receipt);
    return isShownToAll ? readEntryForAll(layer) : readEntry(layer.path);
  }
  const entry = readImplicitEntry(layer);
  return mode === "always" ? { ...entry, enable_environment: undefined } : entry;
}

/** Relative, so that a prefix can be moved, unless a linked folder would make `..` lead elsewhere. */
function pathFrom(folder: string, file: string): string {
  const path = relative(folder, file);
  return join(physical(folder), path) === physical(file) ? path : file;
}

function physical(path: string): string {
  return statOf(path) ? realpathSync(path) : join(physical(dirname(path)), basename(path));
}

function checkPlatform(name: string, { binary }: Library, { prefix }: InstallOptions): void {
  const built = `${name} is built for ${platformOf(binary)}`;
  if (binary.system === "windows") {
    throw new UserError(`${built}, where layers are registered in the registry. Use vkstrata bundle instead.`);
  }
  if (prefix === undefined && platformOf(binary) !== HOST_PLATFORM) {
    throw new UserError(`${built}, and this is ${HOST_PLATFORM}. Choose another --build-dir, or give a --prefix.`);
  }
}

function checkWayIsClear(plans: Plan[], destination: Destination): void {
  const paths = plans.flatMap(({ installed, files }) => [
    ...files.keys(),
    ...destination.filesOf(installed.name).filter(isManifest),
  ]);
  const obstacles = [...new Set(paths)].flatMap((path) => {
    const state = destination.stateOf(path);
    if (state === "absent" || state === "ours") return [];
    const why = state === "foreign" ? "was not written by vkstrata install" : "has been changed since it was installed";
    return [`${destination.locate(path)} ${why}.`];
  });
  if (obstacles.length === 0) return;
  const them = obstacles.length === 1 ? "it" : "them";
  throw new UserError(`${obstacles.join("\n")}\nNothing was changed. Move ${them} away, and install again.`);
}

function warnIfNotSearched(dataFolder: string, { env = process.env, onWarning }: InstallOptions): void {
  if (searchPrefixes(env).some((prefix) => physical(resolve(prefix)) === physical(dataFolder))) return;
  onWarning?.(
    `The loader does not look in ${dataFolder}. To make it:\n` +
      `  export XDG_DATA_DIRS=${shellWord(dataFolder)}:"\${XDG_DATA_DIRS:-/usr/local/share:/usr/share}"`,
  );
}
