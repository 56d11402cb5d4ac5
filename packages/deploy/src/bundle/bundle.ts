import { join } from "node:path";
import { parseAssignment, prepareWithComponents, type BuiltLayer, type LayerOptions } from "@vkstrata/launcher";
import { UserError } from "@vkstrata/registry";
import { platformOf } from "../binary";
import { readLibrary } from "../layer-files";
import { LIBRARY_FOLDER, SETTINGS_FILE, type BundleFiles } from "./layout";
import { collectLicences } from "./licences";
import { manifestFiles, type BundledLayer } from "./manifests";
import { checkOutput, writeOutput } from "./output";
import { readme } from "./readme";
import { batchScript, shellScript } from "./scripts";
import { settingsFile } from "./settings-file";
import { sumFiles } from "./sums";

export interface BundleOptions extends LayerOptions {
  /** Names of our layers or folders of users' layers, from the program down to the driver. */
  layers: string[];
  /** Each as `layer.key=value`. */
  settings?: string[];
  /** A new or empty folder, or an untouched bundle to replace. */
  out: string;
  onWarning?: (message: string) => void;
}

export interface Bundle {
  folder: string;
  /** The same for the same libraries, order and settings. */
  hash: string;
  /** As the loader knows them, from the program down. */
  layers: string[];
  /** Such as `linux-x64`. */
  platform: string;
  /** The path of the script that starts a program under the layers. */
  script: string;
}

const SYSTEM_LIBRARY = /^(lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|c\+\+(abi)?)\.|ld-)/;

/** Builds layers where needed, and writes a folder that runs programs under exactly those builds, wherever it is. */
export async function bundleLayers(options: BundleOptions): Promise<Bundle> {
  // What can be refused is refused before the build.
  options.settings?.forEach(parseAssignment);
  checkOutput(options.out);
  return bundleBuilt(await prepareWithComponents(options.layers, options), options);
}

export function bundleBuilt(built: BuiltLayer[], options: Omit<BundleOptions, "layers">): Bundle {
  const { settings = [], onWarning = () => undefined } = options;
  const metaLayers = built.filter((layer) => layer.components.length > 0);
  const layers = built
    .filter((layer) => layer.components.length === 0)
    .sort((a, b) => Number(a.nearestDriver) - Number(b.nearestDriver))
    .map((layer) => ({ ...layer, library: readLibrary(layer) }));
  const platform = commonPlatform(layers);
  for (const { name, library } of layers) {
    const others = library.binary.needed.filter((needed) => !SYSTEM_LIBRARY.test(needed));
    if (others.length > 0) onWarning(`${name} needs ${others.join(", ")}, which the bundle does not hold.`);
  }

  const isWindows = platform.startsWith("windows");
  const script = isWindows ? "run.cmd" : "run";
  const licences = collectLicences(layers, onWarning);
  const files: BundleFiles = {
    ...Object.fromEntries(layers.map(({ library }) => [`${LIBRARY_FOLDER}/${library.fileName}`, library.content])),
    ...manifestFiles(layers, metaLayers),
    ...licences.files,
    [SETTINGS_FILE]: settingsFile(settings.map(parseAssignment), layers, onWarning),
    [script]: isWindows ? batchScript(layers) : shellScript([...metaLayers, ...layers]),
    "README.txt": readme(layers, isWindows ? script : `./${script}`, licences.summary),
  };
  const sums = sumFiles(files);
  const folder = writeOutput(options.out, { ...files, ...sums.files }, script);
  return { folder, hash: sums.hash, layers: layers.map(({ name }) => name), platform, script: join(folder, script) };
}

function commonPlatform(layers: BundledLayer[]): string {
  const [platform, other] = new Set(layers.map(({ library }) => platformOf(library.binary)));
  if (platform && !other) return platform;
  const each = layers.map(({ name, library }) => `${name} is for ${platformOf(library.binary)}`);
  throw new UserError(`A bundle is for one platform, but ${each.join(" and ")}. Build them for the same.`);
}
