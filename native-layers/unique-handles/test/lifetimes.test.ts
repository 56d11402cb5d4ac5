import { openGpu, startApp, testWith, VK } from "@vkstrata/testkit";
import { LAYER, model, openRecorded, probe } from "./support";

const PRESENT = ["VK_KHR_surface", "VK_EXT_headless_surface", "VK_KHR_swapchain"];
const SAMPLER_BINDING = [{ descriptorType: VK.DESCRIPTOR_TYPE_SAMPLER }];

test("no handle repeats on lavapipe, across devices and instances too", () => {
  const fences = (layers) => {
    const app = startApp({ layers });
    return [1, 2, 3].flatMap(() => {
      const { vk } = openGpu({ app });
      const handles = Array.from({ length: 20 }, () => {
        const fence = vk.vkCreateFence();
        vk.vkDestroyFence({ fence });
        return fence;
      });
      app.destroyAll();
      return handles;
    });
  };
  expect(new Set(fences([LAYER])).size).toBe(60);
  // AddressSanitizer holds freed memory back.
  if (!process.env.VKSTRATA_SANITIZE) expect(new Set(fences([])).size).toBeLessThan(60);
});

test("a stale, made-up or driver's handle goes down as null", () => {
  const test = openRecorded();
  const [stale] = test.create("vkCreateSampler");
  test.vk.vkDestroySampler({ sampler: stale });
  const [live, driversOwn] = test.create("vkCreateSampler");
  expect(probe(test, live)).toBe(driversOwn);
  for (const handle of [stale, driversOwn, 0xdeadn, live + 1n, live + 2n ** 28n, live % 2n ** 56n, 2n ** 64n - 1n]) {
    expect(probe(test, handle)).toBe(0n);
  }
  test.vk.vkDestroySampler({ sampler: stale });
  expect(test.received("vkDestroySampler").sampler).toBe(0n);
  expect(probe(test, live)).toBe(driversOwn);
});

test("objects to which the driver gives one value have a handle and a lifetime each", () => {
  const test = openRecorded();
  const [first, value] = test.create("vkCreateSampler");
  test.driver.repeatHandle("VkSampler", 1);
  const [second, again] = test.create("vkCreateSampler");
  expect([again, second === first]).toEqual([value, false]);
  test.vk.vkDestroySampler({ sampler: first });
  expect([probe(test, first), probe(test, second)]).toEqual([0n, value]);
});

testWith("khronos")("what an output held before a refused call does not become a handle", () => {
  const gpu = openGpu({ layers: [LAYER, "khronos"] });
  expect(gpu.vk.try.vkCreateBuffer({ pBuffer: [0xabcn] }).pBuffer).toBe(0xabcn);
  const pCreateInfos = [gpu.computePipelineInfo(), { ...gpu.computePipelineInfo(), layout: 0n }];
  expect(gpu.vk.try.vkCreateComputePipelines({ pCreateInfos, pPipelines: [1n, 2n] }).pPipelines).toEqual([0n, 0n]);
  expect(gpu.takeMessages()).not.toEqual([]);
});

test("the survivors of a batch that fails are wrapped", () => {
  const test = openRecorded();
  const pCreateInfos = Array(3).fill(test.gpu.computePipelineInfo());
  test.driver.failCall({ command: "vkCreateComputePipelines", result: "VK_ERROR_OUT_OF_DEVICE_MEMORY", element: 1 });
  const { pPipelines } = test.vk.try.vkCreateComputePipelines({ pCreateInfos });
  expect(pPipelines.map(Boolean)).toEqual([true, false, true]);
  expect(pPipelines.map((pipeline) => probe(test, pipeline))).toEqual(
    test.received("vkCreateComputePipelines").pPipelines,
  );
});

test.each(["vkFreeDescriptorSets", "vkResetDescriptorPool", "vkDestroyDescriptorPool"])(
  "%s ends sets' handles",
  (command) => {
    const test = openRecorded();
    const { set, pool: descriptorPool, setLayout } = test.gpu.descriptorSet(SAMPLER_BINDING, { maxSets: 4 });
    const ofOtherPool = test.gpu.descriptorSet(SAMPLER_BINDING).set;
    const more = test.vk.vkAllocateDescriptorSets({
      pAllocateInfo: { descriptorPool, pSetLayouts: Array(3).fill(setLayout) },
    });
    const alive = () => [set, ...more, ofOtherPool].map((handle) => probe(test, handle) !== 0n);
    test.vk.vkFreeDescriptorSets({ descriptorPool, pDescriptorSets: [more[1], 0n] });
    expect(alive()).toEqual([true, true, false, true, true]);
    test.vk[command]({ descriptorPool, ...(command.includes("Free") && { pDescriptorSets: [more[2], set, more[0]] }) });
    expect(alive()).toEqual([false, false, false, false, true]);
  },
);

test("a device takes the handles of what it leaks with it", () => {
  const test = openRecorded();
  const other = openGpu({ app: test.gpu.app, instance: test.gpu.instance });
  const leaked = other.vk.vkCreateSampler();
  expect(probe(test, leaked)).not.toBe(0n);
  other.vk.vkDestroyDevice();
  expect(probe(test, leaked)).toBe(0n);
});

test("a swapchain's images have the same handles each time, until it is destroyed", () => {
  const test = openRecorded(PRESENT, { present: true });
  const { swapchain, images } = test.gpu.swapchain();
  const driversOwn = test.received("vkGetSwapchainImagesKHR").pSwapchainImages;
  expect(images.map((image) => probe(test, image))).toEqual(driversOwn);
  expect(test.vk.vkGetSwapchainImagesKHR({ swapchain })).toEqual(images);
  expect(test.vk.try.vkGetSwapchainImagesKHR({ swapchain, pSwapchainImageCount: 1 })).toMatchObject({
    result: VK.INCOMPLETE,
    pSwapchainImages: [images[0]],
  });
  test.vk.vkDestroySwapchainKHR({ swapchain });
  expect(images.map((image) => probe(test, image))).toEqual(images.map(() => 0n));
});

test("a display and its modes have one handle each, whichever query gives it", () => {
  const test = openRecorded([
    "VK_KHR_surface",
    "VK_KHR_display",
    "VK_KHR_get_display_properties2",
    "VK_EXT_direct_mode_display",
    "VK_EXT_acquire_drm_display",
  ]);
  const { vk } = test;
  const [{ display }] = vk.vkGetPhysicalDeviceDisplayPropertiesKHR();
  expect(probe(test, display)).toBe(test.received("vkGetPhysicalDeviceDisplayPropertiesKHR").pProperties[0].display);
  expect([
    vk.vkGetPhysicalDeviceDisplayProperties2KHR()[0].displayProperties.display,
    vk.vkGetPhysicalDeviceDisplayPlanePropertiesKHR()[0].currentDisplay,
    vk.vkGetPhysicalDeviceDisplayPlaneProperties2KHR()[0].displayPlaneProperties.currentDisplay,
    ...vk.vkGetDisplayPlaneSupportedDisplaysKHR(),
    // The test driver leaves this output as it is, so the test gives its answer.
    vk.vkGetDrmDisplayEXT({ display: [probe(test, display)] }),
  ]).toEqual(Array(5).fill(display));
  const [{ displayMode }] = vk.vkGetDisplayModePropertiesKHR({ display });
  expect(vk.vkGetDisplayModeProperties2KHR({ display })[0].displayModeProperties.displayMode).toBe(displayMode);
});

describe("a deferred command", () => {
  const EXTENSIONS = ["deferred_host_operations", "acceleration_structure", "ray_tracing_pipeline"];

  /** The test plays the driver, which finishes the work after the call has returned. */
  function defer() {
    const test = openRecorded(EXTENSIONS.map((name) => `VK_KHR_${name}`));
    const { app } = test.gpu;
    const operation = test.vk.vkCreateDeferredOperationKHR();
    const [library, driversLibrary] = test.create("vkCreateSampler");
    const pPipelines = app.keep(new BigUint64Array(2));
    // The driver notes the address of a struct that it does not know.
    const pNext = [
      { $type: "raw", sType: 1_001_999_000 },
      { $type: "VkShaderModuleValidationCacheCreateInfoEXT", validationCache: library },
    ];
    test.driver.failCall({ command: "vkCreateRayTracingPipelinesKHR", result: "VK_OPERATION_DEFERRED_KHR" });
    const pCreateInfos = [{ pStages: [{ pNext }] }, {}];
    test.vk.call("vkCreateRayTracingPipelinesKHR", { deferredOperation: operation, pCreateInfos, pPipelines });
    const { address } = test.received("vkCreateRayTracingPipelinesKHR").pCreateInfos[0].pStages[0].pNext[0];
    const read = (at) => app.native.read(at, 8).readBigUInt64LE();
    app.native.write(pPipelines, BigUint64Array.of(0x1234n, 0n));
    return {
      ...test,
      operation,
      driversLibrary,
      input: () => read(read(address + 8n) + 16n),
      outputs: () => [read(pPipelines), read(pPipelines + 8n)],
    };
  }

  test("keeps its inputs, and its outputs stay unwrapped, until it is complete", () => {
    const test = defer();
    test.driver.failCall({ command: "vkGetDeferredOperationResultKHR", result: "VK_NOT_READY", times: 2 });
    test.driver.failCall({ command: "vkDeferredOperationJoinKHR", result: "VK_THREAD_DONE_KHR" });
    test.vk.vkDeferredOperationJoinKHR({ operation: test.operation });
    test.vk.vkGetDeferredOperationResultKHR({ operation: test.operation });
    test.vk.vkWaitForFences({ pFences: Array(2000).fill(test.vk.vkCreateFence()) });
    expect([test.input(), ...test.outputs()]).toEqual([test.driversLibrary, 0x1234n, 0n]);
  });

  test.each(["vkDeferredOperationJoinKHR", "vkGetDeferredOperationResultKHR"])(
    "has its outputs wrapped once, by %s",
    (command) => {
      const test = defer();
      test.vk[command]({ operation: test.operation });
      const outputs = test.outputs();
      expect([probe(test, outputs[0]), outputs[1]]).toEqual([0x1234n, 0n]);
      test.vk.vkGetDeferredOperationResultKHR({ operation: test.operation });
      expect(test.outputs()).toEqual(outputs);
    },
  );
});

(model.commands.vkCreatePipelineBinariesKHR ? test : test.skip)(
  "pipeline binaries can be counted, and fetched in part (needs a registry that has them)",
  () => {
    const test = openRecorded(["VK_KHR_maintenance5", "VK_KHR_pipeline_binary"]);
    const pCreateInfo = { pKeysAndDataInfo: { pPipelineBinaryKeys: [{}, {}], pPipelineBinaryData: [{}, {}] } };
    expect(test.vk.try.vkCreatePipelineBinariesKHR({ pCreateInfo }).pBinaries.pipelineBinaryCount).toBe(2);
    const { result, pBinaries } = test.vk.try.vkCreatePipelineBinariesKHR({
      pCreateInfo,
      pBinaries: { pPipelineBinaries: [0n] },
    });
    const [driversOwn] = test.received("vkCreatePipelineBinariesKHR").pBinaries.pPipelineBinaries;
    expect([result, probe(test, pBinaries.pPipelineBinaries[0])]).toEqual([VK.INCOMPLETE, driversOwn]);
  },
);
