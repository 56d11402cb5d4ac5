import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import {
  builtLayers,
  createWorld,
  describeWith,
  openGpu,
  startApp,
  testWith,
  VK,
  type App,
  type WorldOptions,
} from "@vkstrata/testkit";
import { layerBuild } from "../src/build";
import { disableImplicitLayers } from "../src/world/installed";

const TIMELINE = "VK_LAYER_STRATA_timeline";
const KHRONOS = "VK_LAYER_KHRONOS_validation";

const listedLayers = (app: App) => app.vk.vkEnumerateInstanceLayerProperties().map(({ layerName }) => layerName);
const environmentOf = (app: App, name: string) => {
  const address = app.native.call("getenv", name);
  return address === 0n ? undefined : app.native.readString(address);
};

/** From the application down, as the loader tells it. */
function stackedLayers(options: WorldOptions) {
  const app = startApp({ ...options, env: { VK_LOADER_DEBUG: "layer" } });
  app.createInstance();
  return [...app.stderr.matchAll(/Insert instance layer "?(\w+)/g)].map(([, name]) => name).reverse();
}

describe("isolation", () => {
  const saved = { ...process.env };
  afterEach(() => {
    process.env = { ...saved };
  });

  test.each(["VK_LAYER_PATH", "VK_ADD_LAYER_PATH", "XDG_DATA_DIRS"] as const)(
    "by %s, no layer of the machine is found",
    (findBy) => {
      expect(listedLayers(startApp({ findBy }))).toEqual([]);
    },
  );

  test("no variable of the machine gets in", () => {
    Object.assign(process.env, { VK_INSTANCE_LAYERS: KHRONOS, VK_STRATA_X: "1", GFR_ENABLE: "1", DISPLAY: ":77" });
    const world = createWorld({ env: { OWN: "a=b", LP_NUM_THREADS: undefined } });
    const app = world.start();
    const names = ["VK_INSTANCE_LAYERS", "VK_STRATA_X", "GFR_ENABLE", "DISPLAY", "LP_NUM_THREADS"];
    expect(names.filter((name) => environmentOf(app, name) !== undefined)).toEqual([]);
    expect(environmentOf(app, "OWN")).toBe("a=b");
    expect(world.run("env").stdout).not.toMatch(new RegExp(`^(${names.join("|")})=`, "m"));
  });

  test("without a driver there is none", () => {
    expect(startApp({ driver: [] }).vk.try.vkCreateInstance().result).toBe(VK.ERROR_INCOMPATIBLE_DRIVER);
  });

  test("implicit layers in the folders that the loader always searches are turned off", () => {
    const manifest = '{ "layer": { "disable_environment": {\n "NO_OVERLAY": "1" }, } }';
    const world = createWorld({ files: { "implicit/overlay.json": manifest } });
    expect(disableImplicitLayers([world.path("implicit"), world.path("absent")])).toEqual({ NO_OVERLAY: "1" });
  });

  test("a plain build cannot pass for a sanitized one", () => {
    Object.assign(process.env, { VKSTRATA_SANITIZE: "thread", VKSTRATA_LAYER_BUILD_DIR: buildPaths().root });
    expect(() => createWorld({ layers: ["timeline"] })).toThrow("has no thread sanitizer");
  });

  test("a missing build names the fix", () => {
    process.env.VKSTRATA_LAYER_BUILD_DIR = createWorld().directory;
    expect(builtLayers()).toEqual([]);
    expect(() => createWorld({ layers: ["timeline"] })).toThrow('Run "npx vkstrata build timeline"');
  });
});

describeWith("swiftshader", "chromium-loader")("Chromium's parts", () => {
  test("drivers can be mixed", () => {
    const app = startApp({ driver: ["lavapipe", "swiftshader"] });
    const names = app.vk
      .vkEnumeratePhysicalDevices({ instance: app.createInstance() })
      .map((physicalDevice) => app.vk.vkGetPhysicalDeviceProperties({ physicalDevice }).deviceName);
    expect(names.sort()).toEqual([expect.stringMatching(/^SwiftShader/), expect.stringMatching(/^llvmpipe/)]);
  });

  testWith("vulkaninfo")("the 1.4 loader serves workers and real programs", () => {
    const world = createWorld({ loader: "chromium" });
    expect(world.start().vk.vkEnumerateInstanceVersion()).toBeGreaterThanOrEqual((1 << 22) | (4 << 12));
    expect(world.run("vulkaninfo", ["--summary"]).stdout).toMatch(/Instance Version: 1\.[4-9]/);
  });
});

for (const loader of ["system", "chromium"] as const) {
  describeWith("khronos", ...(loader === "chromium" ? ["chromium-loader"] : []))(
    `layers on the ${loader} loader`,
    () => {
      test.each<WorldOptions>([
        { enableBy: "create-info" },
        { enableBy: "VK_INSTANCE_LAYERS" },
        { enableBy: "implicit" },
        { enableBy: "meta-layer" },
        { findBy: "VK_ADD_LAYER_PATH" },
        { findBy: "XDG_DATA_DIRS" },
      ])("are stacked in the order given, with %j", (options) => {
        expect(stackedLayers({ ...options, loader, layers: ["timeline", "khronos"] })).toEqual([TIMELINE, KHRONOS]);
        expect(stackedLayers({ ...options, loader, layers: ["khronos", "timeline"] })).toEqual([KHRONOS, TIMELINE]);
      });

      test.each(["create-info", "implicit"] as const)("an available one stays off, with %s", (enableBy) => {
        const options = { loader, enableBy, availableLayers: ["timeline"] };
        expect(listedLayers(startApp(options))).toEqual([TIMELINE]);
        expect(stackedLayers(options)).toEqual([]);
      });
    },
  );
}

test("a user's layer goes by its folder, and a manifest can be written", () => {
  const folder = createWorld().directory;
  const build = layerBuild();
  for (const file of [build.manifest("timeline"), build.library("timeline")])
    cpSync(file, file.replace(build.root, join(folder, "build")));
  const layer = { name: "VK_LAYER_TEST_written", type: "GLOBAL", library_path: build.library("timeline") };
  const versions = { api_version: "1.3.0", implementation_version: "1", description: "" };
  const app = startApp({
    layers: [folder],
    manifests: { explicit: [{ file_format_version: "1.2.0", layer: { ...layer, ...versions } }] },
  });
  app.createInstance();
  expect(listedLayers(app)).toEqual([TIMELINE, layer.name]);
  expect(app.native.loadedLibraries()).toContain(join(folder, "build/layers/libVkLayer_strata_timeline.so"));
});

describe("settings and captures", () => {
  test.each([
    ["settings", "timeline.capture_dir"],
    ["settings", "capture_dir"],
    ["fileSettings", "timeline.capture_dir"],
    ["fileSettings", "capture_dir"],
    ["instanceSettings", "timeline.capture_dir"],
    ["instanceSettings", "capture_dir"],
  ])("%s carry %s", (source, key) => {
    const { app, world } = openGpu({ layers: ["timeline"], [source]: { [key]: "chosen" } });
    app.destroyAll();
    expect(readFileSync(world.path(`chosen/vkstrata-test-worker-${app.pid}.vkstrata`), "latin1")).toMatch(/^VKSTRATA/);
    expect(world.records("process")).toMatchObject([{ pid: app.pid }]);
  });

  test.each([
    ["VK_STRATA_CAPTURE_DIR", "chosen", "chosen"],
    ["VK_STRATA_TIMELINE_CAPTURE_DIR", "chosen", "chosen"],
    ["VK_STRATA_CAPTURE_DIR", undefined, "vkstrata-out"],
  ])("captures are found when a process has %s=%s", (name, value, folder) => {
    const world = createWorld({ layers: ["timeline"] });
    const { app } = openGpu({ app: world.start({ [name]: value }) });
    expect(world.captureFiles()).toEqual([world.path(`${folder}/vkstrata-test-worker-${app.pid}.vkstrata`)]);
  });

  testWith("khronos-current", "chromium-loader")("values keep their types in VK_EXT_layer_settings", () => {
    const instanceSettings = {
      "khronos.duplicate_message_limit": 2,
      "khronos.enable_message_limit": true,
      "khronos.message_id_filter": ["none", "VUID-vkCmdFillBuffer-size-00028"],
    };
    const gpu = openGpu({ layers: ["khronos-current"], loader: "chromium", instanceSettings });
    const dstBuffer = gpu.buffer();
    gpu.app.repeat(5, () => gpu.vk.vkCmdFillBuffer({ dstBuffer, dstOffset: 1, size: 3 }));
    const ids = gpu.takeMessages().map(({ id }) => id);
    expect(ids).toEqual(["VUID-vkCmdFillBuffer-dstOffset-00025", "VUID-vkCmdFillBuffer-dstOffset-00025"]);
  });

  test("a worker's capture can be read after its exit", () => {
    const gpu = openGpu({ layers: ["timeline"] });
    gpu.label("fill", () => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 }));
    gpu.submitAndWait();
    gpu.app.exit();
    expect(gpu.world.records("workload")).toMatchObject([{ type: "buffer_transfer", labels: ["fill"] }]);
    expect(gpu.world.records()[0]).toMatchObject({ kind: "process", pid: gpu.app.pid });
  });

  testWith("vkcube", "display")("a real program runs in the world", () => {
    const world = createWorld({ layers: ["timeline"], display: true });
    expect(world.run("vkcube", ["--c", "3"]).status).toBe(0);
    expect(world.records("frame")).toHaveLength(3);
  });

  test("a real program that hangs is ended", () => {
    expect(() => createWorld({ timeoutMs: 20 }).run("sleep", ["30"])).toThrow("ETIMEDOUT");
  });
});

test("the test driver takes a configuration, and can be controlled", () => {
  const gpu = openGpu({ driver: { test: { devices: [{ name: "Chosen" }], record: ["vkCreateBuffer"] } } });
  expect(gpu.vk.vkGetPhysicalDeviceProperties().deviceName).toBe("Chosen");
  gpu.buffer({ size: 48 });
  expect(gpu.app.driver.calls()).toMatchObject([{ command: "vkCreateBuffer", params: { pCreateInfo: { size: 48n } } }]);
  gpu.app.driver.failCall({ command: "vkCreateFence", result: "VK_ERROR_OUT_OF_HOST_MEMORY" });
  expect(() => gpu.vk.vkCreateFence()).toThrow("VK_ERROR_OUT_OF_HOST_MEMORY");
  gpu.app.destroyAll();
  expect(gpu.app.driver.status().liveObjects).toEqual({});
});

test("a test that lacks a part is skipped, and says why", () => {
  const skip = jest.spyOn(test, "skip").mockImplementation(() => {});
  testWith("lavapipe", "no-such-program")("name", () => {});
  expect(skip.mock.calls[0][0]).toBe("name (skipped: needs no-such-program)");
  skip.mockRestore();
});
