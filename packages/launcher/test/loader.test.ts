import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildPaths, ensureBuilt, resolveProject } from "@vkstrata/builder";
import { layerEnvironment } from "@vkstrata/launcher";
import { scratchFolder, start, writeFiles } from "../../builder/test/support/scratch";
import { loaderEnvironment } from "../src/loader-environment";
import { readManifest } from "../src/manifest";

const TIMELINE = "VK_LAYER_STRATA_timeline";
const LOWEST = "VK_LAYER_STRATA_lowest";
const KHRONOS = "VK_LAYER_KHRONOS_validation";
const CHROMIUM_LOADER = "/usr/lib/chromium/libvulkan.so.1";
const paths = buildPaths();

beforeAll(() => ensureBuilt([resolveProject("timeline")]), 600_000);

/** Another layer, made of a copy of the timeline's library. */
function layerNamed(name: string, folder = scratchFolder(), keys = {}) {
  const manifest = JSON.parse(readFileSync(paths.manifest("timeline"), "utf8"));
  Object.assign(manifest.layer, { name, library_path: `./${name}.so`, ...keys });
  writeFiles(folder, { [`${name}.json`]: JSON.stringify(manifest) });
  cpSync(paths.library("timeline"), join(folder, `${name}.so`));
  return { folder, ...readManifest(join(folder, `${name}.json`)) };
}

function environmentFor(layers: string[], env: NodeJS.ProcessEnv = {}) {
  return layerEnvironment({ layers, env, out: scratchFolder() }).then(({ variables }) => variables);
}

describe.each([
  ["the system's loader", undefined],
  ["Chromium's loader (skipped without chromium-common)", CHROMIUM_LOADER],
])("%s", (_, loader) => {
  const check = loader && !existsSync(loader) ? test.skip : test;

  /** The explicit layers that the loader stacks, from the program down, with the manifest of each. */
  async function stack(env: NodeJS.ProcessEnv) {
    const libraries = scratchFolder();
    // vulkaninfo tries the name without a version first.
    if (loader) for (const name of ["libvulkan.so", "libvulkan.so.1"]) symlinkSync(loader, join(libraries, name));
    const debug = { VK_LOADER_DEBUG: "layer", LD_LIBRARY_PATH: libraries };
    const { code, stderr } = await start(["vulkaninfo", "--summary"], { cwd: libraries, env: { ...env, ...debug } });
    expect(code).toBe(0);
    const [callstack] = /vkCreateInstance layer callstack[^]*?<Drivers>/.exec(stderr)!;
    const layers = callstack.matchAll(/(VK_LAYER_\w+)\n.*Type: Explicit\n(?:.*\n)*?.*Manifest: (.*)/g);
    return [...layers].map(([, name, manifest]) => [name, manifest]);
  }
  const names = async (env: NodeJS.ProcessEnv) => (await stack(env)).map(([name]) => name);

  check("stacks layers in the order given, even from one folder", async () => {
    const first = layerNamed("VK_LAYER_STRATA_a");
    const second = layerNamed("VK_LAYER_STRATA_b", first.folder);
    expect(await names(loaderEnvironment([first, second], {}))).toEqual([first.name, second.name]);
    expect(await names(loaderEnvironment([second, first], {}))).toEqual([second.name, first.name]);
  });

  check("puts the user's layers below ours, and one that asks to be nearest the driver below all", async () => {
    const layers = [layerNamed(LOWEST, scratchFolder(), { strata_nearest_driver: true }), layerNamed(TIMELINE)];
    const env = loaderEnvironment(layers, { VK_INSTANCE_LAYERS: KHRONOS });
    expect(await names(env)).toEqual([TIMELINE, KHRONOS, LOWEST]);
  });

  check("still finds layers in VK_LAYER_PATH, in VK_ADD_LAYER_PATH and on the system", async () => {
    const [one, two] = [layerNamed("VK_LAYER_USER_one"), layerNamed("VK_LAYER_USER_two")];
    const env = {
      VK_INSTANCE_LAYERS: [one.name, two.name, KHRONOS].join(":"),
      VK_LAYER_PATH: one.folder,
      VK_ADD_LAYER_PATH: two.folder,
    };
    const variables = await environmentFor(["timeline"], env);
    expect(await names({ ...env, ...variables })).toEqual([TIMELINE, one.name, two.name, KHRONOS]);
  });

  check("takes our build over an installed copy, and the user's own layer over the system's", async () => {
    const own = layerNamed(KHRONOS);
    layerNamed(TIMELINE, own.folder);
    expect(
      await stack(await environmentFor(["timeline"], { VK_INSTANCE_LAYERS: KHRONOS, VK_LAYER_PATH: own.folder })),
    ).toEqual([
      [TIMELINE, paths.manifest("timeline")],
      [KHRONOS, own.path],
    ]);
  });
});

test("applying the environment twice changes nothing, and no driver is chosen", async () => {
  const once = await environmentFor(["timeline"]);
  expect(await environmentFor(["timeline"], once)).toEqual({ ...once, VK_STRATA_CAPTURE_DIR: expect.any(String) });
  expect(Object.keys(once).sort()).toEqual([
    "VK_INSTANCE_LAYERS",
    "VK_LAYER_PATH",
    "VK_LOADER_DISABLE_INST_EXT_FILTER",
    "VK_STRATA_CAPTURE_DIR",
  ]);
});

test("a path that the loader would split is refused", () => {
  const layer = layerNamed(TIMELINE, join(scratchFolder(), "a:b"));
  expect(() => loaderEnvironment([layer], {})).toThrow('because of the ":"');
});
