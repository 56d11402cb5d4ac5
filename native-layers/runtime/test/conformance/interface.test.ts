// What each layer's library promises the loader, asked of the library itself.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildPaths } from "@vkstrata/builder";
import { openGpu, startApp, VK } from "@vkstrata/testkit";
import { describeLayers, describeLoaders, exercise, vulkanName } from "./support";

const paths = buildPaths(process.env.VKSTRATA_LAYER_BUILD_DIR);
const NEGOTIATE = "vkNegotiateLoaderLayerInterfaceVersion";
const names = (extensions) => extensions.map((each) => each.extensionName ?? each.name);

function negotiate(app, layer, version) {
  const words = BigUint64Array.of(1n, 0n, BigInt(version), 0n, 0n, 0n);
  const result = Number(BigInt.asIntN(32, app.native.call(app.native.symbol(NEGOTIATE, paths.library(layer)), words)));
  return { result, version: Number(words[2]), functions: [...words.slice(3)] };
}

describeLayers((layer) => {
  const name = vulkanName(layer);
  const manifest = JSON.parse(readFileSync(paths.manifest(layer), "utf8")).layer;

  test("LLP_LAYER_3: its name follows the convention", () => {
    expect(manifest.name).toMatch(/^VK_LAYER_STRATA_[a-z0-9_]+$/);
  });

  test("LLP_LAYER_4: exports the negotiation and nothing else, and needs only the C and C++ runtimes", () => {
    const inspect = (...command) => execFileSync(command[0], [...command.slice(1), paths.library(layer)]).toString();
    expect(inspect("nm", "-D", "--defined-only", "--format=just-symbols").trim()).toBe(NEGOTIATE);
    const needed = [...inspect("readelf", "-d").matchAll(/NEEDED.*\[(.*?)\.so/g)].map(([, library]) => library);
    const allowed = /^(lib(c|m|dl|pthread|gcc_s|stdc\+\+|[at]san|ubsan)|ld-linux.*)$/;
    expect(needed).toContain("libc");
    expect(needed.filter((library) => !allowed.test(library))).toEqual([]);
  });

  test("LLP_LAYER_5: settles on version 2 with a newer loader, and refuses an older one", () => {
    const app = startApp();
    const newer = negotiate(app, layer, 7);
    expect(newer).toMatchObject({ result: VK.SUCCESS, version: 2 });
    expect(newer.functions).not.toContain(0n);
    expect(negotiate(app, layer, 1).result).toBe(VK.ERROR_INITIALIZATION_FAILED);
  });

  test("LLP_LAYER_15: lists its instance extensions under its own name alone", () => {
    const app = startApp();
    const [getInstanceProcAddr] = negotiate(app, layer, 2).functions;
    const vk = app.vk.with({ via: app.native.call(getInstanceProcAddr, 0, "vkEnumerateInstanceExtensionProperties") });
    const own = names(vk.vkEnumerateInstanceExtensionProperties({ pLayerName: name }));
    expect(own).toEqual(names(manifest.instance_extensions));
    expect(own).toContain("VK_EXT_layer_settings");
    for (const pLayerName of [null, "VK_LAYER_OTHER_layer"]) {
      expect(vk.try.vkEnumerateInstanceExtensionProperties({ pLayerName }).result).toBe(VK.ERROR_LAYER_NOT_PRESENT);
    }
  });

  describeLoaders((loader) => {
    test("LLP_LAYER_16: lists its device extensions under its name, and keeps the driver's whole", () => {
      const bare = names(openGpu({ loader }).vk.vkEnumerateDeviceExtensionProperties());
      const { vk } = openGpu({ loader, layers: [layer] });
      const own = names(manifest.device_extensions);
      expect(names(vk.vkEnumerateDeviceExtensionProperties({ pLayerName: name })).sort()).toEqual(own.toSorted());
      expect(names(vk.vkEnumerateDeviceExtensionProperties()).sort()).toEqual([...new Set([...bare, ...own])].sort());
    });

    test("LLP_LAYER_18: gives null for unknown commands and for those of an extension that is off", () => {
      const { vk } = openGpu({ loader, layers: [layer] });
      const absent = [
        "vkCmdPushDescriptorSetKHR",
        "vkQueuePresentKHR",
        "vkQueueSubmit2KHR",
        "vkSetHdrMetadataEXT",
        "vkNo",
      ];
      expect(absent.filter((command) => vk.with({ via: "device" }).procAddress(command) !== 0n)).toEqual([]);
      for (const command of ["vkDestroySurfaceKHR", "vkCreateDebugReportCallbackEXT", "vkNo"]) {
        expect(vk.with({ via: "instance" }).procAddress(command)).toBe(0n);
      }
      const on = openGpu({ loader, layers: [layer], extensions: ["VK_KHR_push_descriptor"] });
      expect(on.vk.procAddress("vkCmdPushDescriptorSetKHR")).not.toBe(0n);
    });

    test("LLP_LAYER_14: passes the program's allocator down, and leaves nothing in it", () => {
      const gpu = openGpu({ loader, layers: [layer] });
      const { pAllocator, liveAllocations } = gpu.app.allocator();
      const fence = gpu.vk.vkCreateFence({ pAllocator });
      expect(liveAllocations()).toBeGreaterThan(0);
      gpu.vk.vkDestroyFence({ fence, pAllocator });
      expect(liveAllocations()).toBe(0);
    });

    test("LLP_LAYER_10: the driver gets its own handles, through the loader's exports too", () => {
      const gpu = openGpu({ loader, layers: [layer] });
      const vk = gpu.vk.with({ via: "export" });
      const event = vk.vkCreateEvent();
      vk.vkCmdSetEvent({ event, stageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT });
      exercise(gpu);
      expect(vk.vkGetEventStatus({ event })).toBe(VK.EVENT_SET);
    });

    test("describes itself as a tool under both names of the command", () => {
      const { vk } = openGpu({ loader, layers: [layer] });
      const expected = [{ name: `vkstrata ${layer}`, layer: name, description: manifest.description }];
      expect(vk.vkGetPhysicalDeviceToolProperties()).toMatchObject(expected);
      expect(vk.vkGetPhysicalDeviceToolPropertiesEXT()).toMatchObject(expected);
    });
  });
});
