import { openGpu, startApp, testWith, VK } from "@vkstrata/testkit";
import {
  chainOf,
  describeLoaders,
  expectNoComplaint,
  frameEnd,
  FUTURE_STRUCTURE,
  hasFrameBoundaryFeature,
  recorded,
  typesIn,
} from "./support";

const BOUNDARY = "VK_EXT_frame_boundary";
const needy = { layers: ["test-layer"], settings: { "test-layer.actions": "record" } };
const withBoundaries = { extensions: [BOUNDARY], features: ["frameBoundary"] };
const createInfos = (app) => app.driver.calls("vkCreateDevice").map(({ params }) => params.pCreateInfo);
const find = (struct, type) => chainOf(struct).find(({ sType }) => sType === type);

describe("what a layer needs", () => {
  describeLoaders((loader) => {
    for (const apiVersion of ["1.0", "1.1", "1.2", "1.3"]) {
      testWith("khronos")(`is turned on where lavapipe has it, validly, for a Vulkan ${apiVersion} program`, () => {
        const gpu = openGpu({ ...needy, layers: ["test-layer", "khronos"], loader, apiVersion });
        expectNoComplaint(gpu);
        expect(gpu.vk.procAddress("vkCmdPushDescriptorSetKHR")).toBe(0n);
        gpu.app.close();
        expect(recorded(gpu.world, "needs")).toEqual([
          {
            pushDescriptor: true,
            bufferMarker: false,
            pipelineStatisticsQuery: true,
            timelineSemaphore: true,
            sparseBinding: false,
          },
        ]);
      });
    }
  });

  const driver = { test: { preset: "everything", record: ["vkCreateDevice"] } };

  test("brings the extensions that it depends on, unless the version has them", () => {
    const added = (apiVersion) => createInfos(openGpu({ ...needy, driver, apiVersion }).app)[0].ppEnabledExtensionNames;
    const chain = [
      "VK_KHR_multiview",
      "VK_KHR_maintenance2",
      "VK_KHR_create_renderpass2",
      "VK_KHR_depth_stencil_resolve",
    ];
    expect(added("1.0")).toEqual(expect.arrayContaining([...chain, "VK_KHR_timeline_semaphore"]));
    expect(added("1.1").filter((name) => chain.includes(name))).toEqual(chain.slice(2));
    expect(added("1.2").sort()).toEqual([
      "VK_AMD_buffer_marker",
      "VK_KHR_draw_indirect_count",
      "VK_KHR_push_descriptor",
    ]);
  });

  test("joins the program's own features, in the program's own structs", () => {
    const devicePNext = [
      { $type: "VkPhysicalDeviceFeatures2", features: { wideLines: true } },
      { $type: "VkPhysicalDeviceVulkan12Features", hostQueryReset: true },
    ];
    const [info] = createInfos(openGpu({ ...needy, driver, devicePNext }).app);
    const on = (struct) => Object.keys(struct).filter((member) => struct[member] === true || struct[member] === 1);
    expect(on(find(info, VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2).features).sort()).toEqual([
      "pipelineStatisticsQuery",
      "sparseBinding",
      "wideLines",
    ]);
    expect(on(find(info, VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES)).sort()).toEqual([
      "drawIndirectCount",
      "hostQueryReset",
      "timelineSemaphore",
    ]);
  });

  test("keeps the features in pEnabledFeatures", () => {
    const [info] = createInfos(openGpu({ ...needy, driver, features: ["wideLines"] }).app);
    expect([info.pEnabledFeatures.wideLines, info.pEnabledFeatures.sparseBinding].map(Boolean)).toEqual([true, true]);
  });

  test("is left off on a device that has nothing", () => {
    const gpu = openGpu({ ...needy, apiVersion: "1.0", driver: { test: { devices: [{ preset: "minimal" }] } } });
    gpu.app.close();
    expect(Object.values(recorded(gpu.world, "needs")[0])).not.toContain(true);
  });
});

describe("what a layer provides", () => {
  const devices = [
    { extensions: { remove: [BOUNDARY] } },
    { extensions: { add: [BOUNDARY] }, features: { frameBoundary: true } },
  ];
  const driver = { test: { devices, record: true } };
  const boundariesBelow = (gpu, command) =>
    gpu.app.driver
      .calls(command)
      .flatMap(({ params }) => [params.pSubmits ?? params.pBindInfo ?? params.pPresentInfo].flat())
      .flatMap(typesIn)
      .filter((type) => type === VK.STRUCTURE_TYPE_FRAME_BOUNDARY_EXT).length;

  describeLoaders((loader) => {
    test.each(["create-info", "implicit"])(
      "is listed once and has its feature on lavapipe, when on by %s",
      (enableBy) => {
        const { vk, physicalDevice } = openGpu({
          loader,
          layers: ["timeline", "test-layer"],
          enableBy,
          ...withBoundaries,
        });
        const listed = vk
          .vkEnumerateDeviceExtensionProperties()
          .filter(({ extensionName }) => extensionName === BOUNDARY);
        expect(listed).toEqual([{ extensionName: BOUNDARY, specVersion: 1 }]);
        expect(hasFrameBoundaryFeature(vk, physicalDevice)).toBe(true);
      },
    );

    // No call here enumerates extensions.
    test.each(["create-info", "implicit"])(
      "is hidden from one device and passed to the other, when on by %s",
      (enableBy) => {
        const app = startApp({ loader, layers: ["timeline"], enableBy, driver });
        const instance = app.createInstance();
        const features = ["frameBoundary", "synchronization2", "sparseBinding"];
        const seen = [0, 1].map((physicalDevice) => {
          app.driver.clearCalls();
          const gpu = openGpu({ app, instance, physicalDevice, extensions: [BOUNDARY], features });
          const batches = [{ pNext: [frameEnd()] }];
          gpu.vk.vkQueueSubmit({ pSubmits: batches });
          gpu.vk.vkQueueSubmit2({ pSubmits: batches });
          gpu.vk.vkQueueBindSparse({ pBindInfo: batches });
          const [info] = createInfos(app);
          return [
            (info.ppEnabledExtensionNames ?? []).includes(BOUNDARY),
            typesIn(info).includes(VK.STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT),
            ...["vkQueueSubmit", "vkQueueSubmit2", "vkQueueBindSparse"].map((name) => boundariesBelow(gpu, name) === 1),
          ];
        });
        expect(seen).toEqual([Array(5).fill(false), Array(5).fill(true)]);
        expect(app.world.records("frame")).toHaveLength(6);
      },
    );
  });

  test("is hidden from a present", () => {
    const gpu = openGpu({ layers: ["timeline"], driver, present: true, ...withBoundaries });
    gpu.swapchain().present({ pNext: [frameEnd(9)] });
    expect(gpu.app.driver.calls("vkQueuePresentKHR")).toHaveLength(1);
    expect(boundariesBelow(gpu, "vkQueuePresentKHR")).toBe(0);
    expect(gpu.world.records("frame")).toMatchObject([{ endedBy: "frame_boundary", frameId: 9 }]);
  });

  test("is hidden from a feature query, whose other structs are still filled", () => {
    const gpu = openGpu({ layers: ["timeline"], driver });
    gpu.app.driver.clearCalls();
    const types = ["Vulkan11Features", "FrameBoundaryFeaturesEXT", "Vulkan12Features"];
    const pNext = types.map((type) => ({ $type: `VkPhysicalDevice${type}` }));
    const [first, ours, last] = gpu.vk.vkGetPhysicalDeviceFeatures2({ pFeatures: { pNext } }).pNext;
    expect([first.multiview, ours.frameBoundary, last.timelineSemaphore].map(Boolean)).toEqual([true, true, true]);
    const [{ params }] = gpu.app.driver.calls("vkGetPhysicalDeviceFeatures2");
    expect(typesIn(params.pFeatures)).toHaveLength(2);
  });

  test("is cut from the middle of a read-only chain, behind a struct of unknown size", () => {
    const gpu = openGpu({ layers: ["timeline"], driver, ...withBoundaries });
    const bytes = Uint8Array.of(9, 8, 7, 6);
    const pNext = [{ $type: "raw", sType: FUTURE_STRUCTURE, bytes }, frameEnd(), { $type: "VkProtectedSubmitInfo" }];
    gpu.vk.with({ readOnly: true }).vkQueueSubmit({ pSubmits: [{}, { pNext }] });
    const [, batch] = gpu.app.driver.calls("vkQueueSubmit")[0].params.pSubmits;
    expect(typesIn(batch)).toEqual([FUTURE_STRUCTURE, VK.STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO]);
    expect([...chainOf(batch)[0].bytes.slice(0, 4)]).toEqual([...bytes]);
  });

  testWith("khronos")("draws no error from a Khronos layer below that predates it", () => {
    const gpu = openGpu({ layers: ["timeline", "khronos"], ...withBoundaries });
    gpu.submitAndWait({ pNext: [frameEnd()] });
    expect(hasFrameBoundaryFeature(gpu.vk, gpu.physicalDevice)).toBe(true);
    expect(gpu).toHaveReportedNothing();
  });

  test.each([
    [{ remove: ["VK_EXT_hdr_metadata"] }, true],
    [{ add: ["VK_EXT_hdr_metadata"] }, false],
  ])("offers an extension's commands over a driver with %j", (extensions, emulated) => {
    const test = { devices: [{ extensions }], record: ["vkSetHdrMetadataEXT"] };
    const gpu = openGpu({ ...needy, driver: { test }, present: true, extensions: ["VK_EXT_hdr_metadata"] });
    gpu.vk.vkSetHdrMetadataEXT({ pSwapchains: [gpu.swapchain().swapchain], pMetadata: [{}] });
    expect(gpu.app.driver.calls()).toHaveLength(emulated ? 0 : 1);
    gpu.app.close();
    expect(recorded(gpu.world, "hdr")).toEqual([{ emulated }]);
  });
});
