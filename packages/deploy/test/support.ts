import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { prepareWithComponents, type BuiltLayer } from "@vkstrata/launcher";
import { scratchFolder, start } from "../../builder/test/support/scratch";
import { describeMissing, installed } from "../../testkit/src/world/installed";
import { sha256 } from "../src/files";

export { scratchFolder, start, vkstrata, writeFiles } from "../../builder/test/support/scratch";

export const TIMELINE = "VK_LAYER_STRATA_timeline";
export const TEST_LAYER = "VK_LAYER_STRATA_test_layer";
export const HANDLES = "VK_LAYER_STRATA_unique_handles";
export const META = "VK_LAYER_STRATA_both";

export const LOADERS = describeMissing("chromium-loader") ? (["system"] as const) : (["system", "chromium"] as const);
export type Loader = (typeof LOADERS)[number];

let built: BuiltLayer[];
beforeAll(async () => {
  built = await prepareWithComponents(["timeline", "test-layer", "unique-handles"], {});
}, 1_200_000);

/** A private copy of built layers, which differs from all other copies. META stands for a meta-layer of those after it. */
export function aBuild(...names: string[]) {
  const folder = scratchFolder();
  const layers = names.map((name, index): BuiltLayer => {
    const original = built.find((layer) => layer.name === (name === META ? TIMELINE : name))!;
    const file = `${name.replace("VK_LAYER_STRATA", "VkLayer_strata")}.json`;
    const layer = {
      ...original,
      name,
      path: join(folder, file),
      implicitPath: join(folder, "implicit", file),
      source: folder,
    };
    if (name === META) {
      const components = names.slice(index + 1);
      const { type, api_version, implementation_version } = readJson(original.path).layer;
      const fields = {
        name,
        type,
        api_version,
        implementation_version,
        description: "Both",
        component_layers: components,
      };
      writeFileSync(layer.path, JSON.stringify({ file_format_version: "1.2.0", layer: fields }));
      return { ...layer, components, settings: [] };
    }
    cpSync(original.path, layer.path);
    cpSync(original.implicitPath, layer.implicitPath);
    cpSync(libraryOf(original), libraryOf(layer));
    appendFileSync(libraryOf(layer), folder);
    return { ...layer, requested: !names.slice(0, index).includes(META) };
  });
  return Object.assign(layers, { folder });
}

export function libraryOf({ path }: { path: string }) {
  return join(path, "..", readJson(path).layer.library_path);
}

export function readJson(path: string) {
  return JSON.parse(readFileSync(path, "utf8"));
}

/** Every file and folder, with the hash of each file. */
export function snapshot(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const describe = (path: string) => (statSync(path).isFile() ? sha256(readFileSync(path)) : "folder");
  return Object.fromEntries(paths.map((path) => [path, describe(join(folder, path))]));
}

/** Removes every variable of the real environment, for `start`. */
export function only(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined])), ...env };
}

/** A machine with lavapipe, the chosen loader, and no program at all on PATH. */
export function bareMachine(loader: Loader, home = scratchFolder()): NodeJS.ProcessEnv {
  const libraries = scratchFolder();
  // vulkaninfo tries the name without a version first.
  const links = loader === "chromium" ? ["libvulkan.so", "libvulkan.so.1"] : [];
  for (const name of links) symlinkSync(installed("chromium-loader"), join(libraries, name));
  const driver = installed("lavapipe");
  return {
    HOME: home,
    PATH: libraries,
    LD_LIBRARY_PATH: libraries,
    XDG_DATA_DIRS: libraries,
    VK_ICD_FILENAMES: driver,
  };
}

/** Runs vulkaninfo, and gives the layers that the loader put on its device, from the program down. */
export async function stack(env: NodeJS.ProcessEnv, wrapper: string[] = [], cwd = scratchFolder()) {
  const command = [...wrapper, installed("vulkaninfo"), "--summary"];
  const { code, stdout, stderr } = await start(command, { cwd, env: only({ ...env, VK_LOADER_DEBUG: "layer" }) });
  if (code !== 0) throw new Error(`vulkaninfo exited with ${code}:\n${stderr.slice(-2000)}`);
  const isNew = !/Instance Version: 1\.[0-3]\./.test(stdout);
  if (existsSync(join(env.LD_LIBRARY_PATH!, "libvulkan.so.1")) && !isNew)
    throw new Error("Chromium's loader was not used");
  return { ...parseStack(stderr), stderr };
}

export function parseStack(log: string) {
  const [callstack] = /vkCreateDevice layer callstack[^]*?<Device>/.exec(log)!;
  const layers = [...callstack.matchAll(/ (VK_LAYER_STRATA_\w+)\n[^]*?Library: +(.*)/g)];
  return { names: layers.map(([, name]) => name), libraries: layers.map(([, , path]) => realpathSync.native(path)) };
}

export const contentOf = (path: string) => `${basename(path)} ${sha256(readFileSync(path))}`;
