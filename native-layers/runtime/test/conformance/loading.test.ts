// How the loader finds, turns on and stacks each layer.
import { readFileSync } from "node:fs";
import { buildPaths } from "@vkstrata/builder";
import { openGpu, startApp, testWith } from "@vkstrata/testkit";
import {
  activeTools,
  describeLayers,
  describeLoaders,
  describeUninstrumented,
  exercise,
  expectNoComplaint,
  LAYERS,
  vulkanName,
} from "./support";

const KHRONOS = "VK_LAYER_KHRONOS_validation";
const paths = buildPaths(process.env.VKSTRATA_LAYER_BUILD_DIR);
const implicitManifest = (layer) => JSON.parse(readFileSync(paths.implicitManifest(layer), "utf8")).layer;

describeLoaders((loader) => {
  describeLayers((layer) => {
    const name = vulkanName(layer);

    describeUninstrumented("its manifests", () => {
      test.each([
        ["create-info", "VK_LAYER_PATH"],
        ["create-info", "XDG_DATA_DIRS"],
        ["VK_INSTANCE_LAYERS", "VK_ADD_LAYER_PATH"],
        ["meta-layer", "VK_LAYER_PATH"],
        ["implicit", "VK_LAYER_PATH"],
      ])("LLP_LAYER_6, 7, 8: is turned on by %s and found by %s", (enableBy, findBy) => {
        const gpu = openGpu({ loader, layers: [layer], enableBy, findBy });
        expect(activeTools(gpu)).toEqual([name]);
        exercise(gpu);
        expectNoComplaint(gpu);
      });

      test("loads through the manifest beside its library, whose path is relative", () => {
        const gpu = openGpu({ loader, env: { VK_LAYER_PATH: paths.layers, VK_INSTANCE_LAYERS: name } });
        expect(activeTools(gpu)).toEqual([name]);
      });

      test("is listed, and stays off, until something turns it on", () => {
        const gpu = openGpu({ loader, availableLayers: [layer] });
        expect(gpu.vk.vkEnumerateInstanceLayerProperties().map(({ layerName }) => layerName)).toEqual([name]);
        expect(activeTools(gpu)).toEqual([]);
      });

      test("LLP_LAYER_9: as an implicit layer it needs its enable variable, and obeys its disable variable", () => {
        const { enable_environment: enable, disable_environment: disable } = implicitManifest(layer);
        const withVariables = (env) =>
          activeTools(openGpu({ loader, availableLayers: [layer], enableBy: "implicit", env }));
        expect(withVariables({})).toEqual([]);
        expect(withVariables(enable)).toEqual([name]);
        expect(withVariables({ ...enable, ...disable })).toEqual([]);
      });
    });

    test("as an implicit layer it lets a program turn on every instance extension that it sees", () => {
      const app = startApp({ loader, layers: [layer], enableBy: "implicit" });
      const extensions = app.vk.vkEnumerateInstanceExtensionProperties().map(({ extensionName }) => extensionName);
      expect(app.vk.vkEnumeratePhysicalDevices({ instance: app.createInstance({ extensions }) })).toHaveLength(1);
    });

    for (const layers of [
      [layer, "khronos"],
      ["khronos", layer],
    ]) {
      testWith("khronos")(`LLP_LAYER_1, 2, 12, 13, 21, 22: works in the stack ${layers.join(", ")}`, () => {
        const gpu = openGpu({ loader, layers });
        // That release of Khronos' layer answers only to the extension's name for the command.
        const tools = gpu.vk.vkGetPhysicalDeviceToolPropertiesEXT();
        expect(tools.map((tool) => tool.layer).sort()).toEqual([KHRONOS, name]);
        exercise(gpu);
        gpu.app.destroyAll();
        expectNoComplaint(gpu);
      });
    }
  });

  test.each([
    ["in order", LAYERS],
    ["in reverse", LAYERS.toReversed()],
  ])("all layers stack %s, and share one capture", (_, layers) => {
    const gpu = openGpu({ loader, layers, timeoutMs: 55_000 });
    expect(activeTools(gpu)).toEqual(layers.map(vulkanName));
    exercise(gpu);
    expectNoComplaint(gpu);
    gpu.app.close();
    expect(gpu.world.captureFiles()).toHaveLength(1);
    expect(gpu.world.records("device").map((record) => record.layer)).toEqual(layers.toReversed());
  });

  test("LLP_LAYER_17: an extension that no registry knows passes through all layers", () => {
    const future = "VK_STRATA_future_extension";

    const manifest = JSON.parse(readFileSync(paths.manifest("timeline"), "utf8"));
    manifest.layer.library_path = paths.library("timeline");
    manifest.layer.instance_extensions.push({ name: future, spec_version: "1" });
    const others = LAYERS.filter((layer) => layer !== "timeline");
    const env = { VK_LOADER_DISABLE_INST_EXT_FILTER: "1" };
    const app = startApp({ loader, env, availableLayers: others, manifests: { explicit: [manifest] } });
    const instance = app.createInstance({ extensions: [future], layerNames: LAYERS.map(vulkanName) });
    expect(app.vk.vkEnumeratePhysicalDevices({ instance })).toHaveLength(1);
    expectNoComplaint(app);
  });
});

testWith(
  "khronos-current",
  "chromium-loader",
  "swiftshader",
)("all layers stack on a current Khronos layer and SwiftShader", () => {
  const gpu = openGpu({ loader: "chromium", driver: "swiftshader", layers: [...LAYERS, "khronos-current"] });
  exercise(gpu);
  expect(gpu.takeMessages().filter(({ severity }) => severity === "error")).toEqual([]);
});
