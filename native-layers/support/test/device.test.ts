import { compileGlsl, VK } from "@vkstrata/testkit";
import { chained, KNOWS_1_4, onLavapipe, onTestDriver, sent, timesSaid } from "./support";

const deviceInfo = (gpu) => sent(gpu, "vkCreateDevice").at(-1).pCreateInfo;
const ROBUSTNESS_2 = "VkPhysicalDeviceRobustness2FeaturesEXT";

test("with no setting, the driver gets the same calls as without the layer", () => {
  const [without, under] = [[], ["support"]].map((layers) => {
    const gpu = onTestDriver({}, { layers, device: { preset: "everything" }, features: ["robustBufferAccess"] });
    const { ppEnabledExtensionNames, pEnabledFeatures, pNext = [] } = deviceInfo(gpu);
    gpu.app.driver.clearCalls();
    gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode: compileGlsl("comp", "mediump float x; void main() {}") } });
    const pipelineCache = gpu.vk.vkCreatePipelineCache({ pCreateInfo: { pInitialData: new Uint8Array(32) } });
    gpu.vk.vkCreateComputePipelines({ pipelineCache, pCreateInfos: [gpu.computePipelineInfo()] });
    gpu.image();
    gpu.vk.vkCmdDispatch();
    gpu.submit();
    // Handles differ from one process to the next.
    const calls = JSON.stringify(
      gpu.app.driver.calls().map(({ command, params }) => [command, params]),
      (_, value) => (typeof value === "bigint" ? value !== 0n : value),
    );
    const features = (pNext ?? []).filter(({ $type }) => $type.includes("Features"));
    return { ppEnabledExtensionNames, pEnabledFeatures, features, calls: JSON.parse(calls) };
  });
  expect(under.calls.length).toBeGreaterThan(5);
  expect(under).toEqual(without);
});

describe("robust_buffer_access", () => {
  test("on keeps the program's other features", () => {
    const gpu = onTestDriver({ robust_buffer_access: "on" }, { features: ["wideLines"] });
    expect(deviceInfo(gpu).pEnabledFeatures).toMatchObject({ robustBufferAccess: true, wideLines: true });
    expect(deviceInfo(onTestDriver({ robust_buffer_access: "on" })).pEnabledFeatures.robustBufferAccess).toBe(true);
  });

  test("off clears both features, in copies of read-only structs", () => {
    const gpu = onTestDriver({ robust_buffer_access: "off" }, { device: { preset: "everything" } });
    const pNext = [
      { $type: ROBUSTNESS_2, robustBufferAccess2: true, nullDescriptor: true },
      { $type: "VkPhysicalDeviceFeatures2", features: { robustBufferAccess: true, wideLines: true } },
    ];
    const pQueueCreateInfos = [{ pQueuePriorities: new Float32Array([1]) }];
    const pCreateInfo = { pNext, pQueueCreateInfos, ppEnabledExtensionNames: ["VK_EXT_robustness2"] };
    gpu.vk.with({ readOnly: true }).vkCreateDevice({ pCreateInfo });
    const info = deviceInfo(gpu);
    expect(info.pEnabledFeatures).toBeFalsy();
    expect(chained(info, ROBUSTNESS_2)).toMatchObject([{ robustBufferAccess2: false, nullDescriptor: true }]);
    expect(chained(info, "VkPhysicalDeviceFeatures2")).toMatchObject([
      { features: { robustBufferAccess: false, wideLines: true } },
    ]);
  });

  test.each([
    ["lacks the feature", { device: { features: { robustBufferAccess: false } } }],
    [
      "cannot do both",
      {
        device: { properties: { robustBufferAccessUpdateAfterBind: false } },
        features: ["descriptorBindingStorageBufferUpdateAfterBind"],
      },
    ],
    [
      "size of the descriptors",
      {
        device: {
          preset: "everything",
          properties: { uniformBufferDescriptorSize: 8, robustUniformBufferDescriptorSize: 16 },
        },
        extensions: ["VK_EXT_descriptor_buffer"],
        features: ["descriptorBuffer"],
      },
    ],
  ])("on gives way, with a note: %s", (reason, options) => {
    const gpu = onTestDriver({ robust_buffer_access: "on" }, options);
    expect(deviceInfo(gpu).pEnabledFeatures.robustBufferAccess).toBe(false);
    expect(timesSaid(gpu, reason)).toBe(1);
  });

  test.each([
    ["on", {}],
    ["off", { extensions: ["VK_EXT_robustness2"], features: ["robustBufferAccess", "robustBufferAccess2"] }],
  ])("%s is valid on lavapipe", (robust_buffer_access, options) => {
    expect(onLavapipe({ robust_buffer_access }, options)).toHaveReportedNothing();
  });
});

describe("image_compression", () => {
  const CONTROL = "VkImageCompressionControlEXT";
  const EXTENSION = "VK_EXT_image_compression_control";
  const device = { extensions: { add: [EXTENSION, `${EXTENSION}_swapchain`] } };
  const open = (settings, options = {}) =>
    onTestDriver(settings, { device, layers: ["support", "khronos"], ...options });
  const controlsOf = (gpu) => sent(gpu, "vkCreateImage").map(({ pCreateInfo }) => chained(pCreateInfo, CONTROL));
  const IMAGE = {
    imageType: VK.IMAGE_TYPE_2D,
    format: VK.FORMAT_R8G8B8A8_UNORM,
    extent: { width: 4, height: 4, depth: 1 },
    mipLevels: 1,
    arrayLayers: 1,
    samples: 1,
    usage: VK.IMAGE_USAGE_SAMPLED_BIT,
  };

  test.each([
    ["off", VK.IMAGE_COMPRESSION_DISABLED_EXT],
    ["fixed_rate", VK.IMAGE_COMPRESSION_FIXED_RATE_DEFAULT_EXT],
  ])("%s goes to images and to questions about them", (image_compression, flags) => {
    const gpu = open({ image_compression });
    gpu.vk.with({ readOnly: true }).vkCreateImage({ pCreateInfo: IMAGE });
    gpu.vk.vkGetDeviceImageMemoryRequirements({ pInfo: { pCreateInfo: IMAGE } });
    gpu.vk.vkGetDeviceImageSparseMemoryRequirements({ pInfo: { pCreateInfo: IMAGE } });
    expect(controlsOf(gpu)).toMatchObject([[{ flags }]]);
    for (const command of ["vkGetDeviceImageMemoryRequirements", "vkGetDeviceImageSparseMemoryRequirements"]) {
      expect(chained(sent(gpu, command)[0].pInfo.pCreateInfo, CONTROL)).toMatchObject([{ flags }]);
    }
    expect(deviceInfo(gpu).ppEnabledExtensionNames).toContain(EXTENSION);
    expect(chained(deviceInfo(gpu), "VkPhysicalDeviceImageCompressionControlFeaturesEXT")).toMatchObject([
      { imageCompressionControl: true },
    ]);
    expect(gpu).toHaveReportedNothing();
  });

  (KNOWS_1_4 ? test : test.skip)("it goes to maintenance5's question about an image's layout", () => {
    const gpu = open({ image_compression: "off" }, { layers: ["support"], extensions: ["VK_KHR_maintenance5"] });
    gpu.vk.vkGetDeviceImageSubresourceLayoutKHR({ pInfo: { pCreateInfo: IMAGE, pSubresource: {} } });
    const [{ pInfo }] = sent(gpu, "vkGetDeviceImageSubresourceLayoutKHR");
    expect(chained(pInfo.pCreateInfo, CONTROL)).toMatchObject([{ flags: VK.IMAGE_COMPRESSION_DISABLED_EXT }]);
  });

  test("fixed_rates alone changes nothing, and says so", () => {
    const gpu = open({ fixed_rates: "2" });
    gpu.image();
    expect(controlsOf(gpu)).toEqual([[]]);
    expect(timesSaid(gpu, "fixed_rates has no effect")).toBe(1);
  });

  test("swapchains are left out, with one note, where the device lacks their extension", () => {
    const gpu = open({ image_compression: "off" }, { present: true, device: { extensions: { add: [EXTENSION] } } });
    gpu.swapchain();
    expect(chained(sent(gpu, "vkCreateSwapchainKHR")[0].pCreateInfo, CONTROL)).toEqual([]);
    expect(timesSaid(gpu, "leaves out swapchains")).toBe(1);
    expect(gpu).toHaveReportedNothing();
  });

  test("chosen rates are given for each plane, in place of the program's control", () => {
    const gpu = open(
      { image_compression: "fixed_rate", fixed_rates: "2,4" },
      { extensions: [EXTENSION], features: ["imageCompressionControl"] },
    );
    const pNext = [{ $type: CONTROL, flags: VK.IMAGE_COMPRESSION_DISABLED_EXT }];
    gpu.vk.vkCreateImage({ pCreateInfo: { ...IMAGE, pNext } });
    gpu.vk.vkCreateImage({ pCreateInfo: { ...IMAGE, format: VK.FORMAT_G8_B8_R8_3PLANE_420_UNORM } });
    const rates = VK.IMAGE_COMPRESSION_FIXED_RATE_2BPC_BIT_EXT | VK.IMAGE_COMPRESSION_FIXED_RATE_4BPC_BIT_EXT;
    const flags = VK.IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT;
    expect(controlsOf(gpu)).toMatchObject([
      [{ flags, pFixedRateFlags: [rates] }],
      [{ flags, pFixedRateFlags: [rates, rates, rates] }],
    ]);
    expect(deviceInfo(gpu).ppEnabledExtensionNames.filter((name) => name === EXTENSION)).toHaveLength(1);
    expect(gpu).toHaveReportedNothing();
  });

  test("default takes away the program's control", () => {
    const gpu = open(
      { image_compression: "default" },
      { extensions: [EXTENSION], features: ["imageCompressionControl"] },
    );
    const pNext = [
      { $type: "VkImageFormatListCreateInfo" },
      { $type: CONTROL, flags: VK.IMAGE_COMPRESSION_FIXED_RATE_DEFAULT_EXT },
    ];
    gpu.vk.with({ readOnly: true }).vkCreateImage({ pCreateInfo: { ...IMAGE, pNext } });
    expect(sent(gpu, "vkCreateImage")[0].pCreateInfo.pNext).toMatchObject([pNext[0]]);
    expect(gpu).toHaveReportedNothing();
  });

  test("an image whose layout is agreed with someone else is left alone", () => {
    const gpu = onTestDriver({ image_compression: "off" }, { device });
    const handleTypes = VK.EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
    gpu.vk.vkCreateImage({ pCreateInfo: { ...IMAGE, tiling: VK.IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT } });
    for (const link of [
      { $type: "VkExternalMemoryImageCreateInfo", handleTypes },
      { $type: "VkImageSwapchainCreateInfoKHR", swapchain: 1n },
    ]) {
      gpu.vk.vkCreateImage({ pCreateInfo: { ...IMAGE, pNext: [link] } });
    }
    expect(controlsOf(gpu)).toEqual([[], [], []]);
  });

  test("it reaches swapchains, and Vulkan 1.0", () => {
    const gpu = open({ image_compression: "off" }, { present: true, apiVersion: "1.0" });
    gpu.swapchain();
    expect(chained(sent(gpu, "vkCreateSwapchainKHR")[0].pCreateInfo, CONTROL)).toHaveLength(1);
    expect(gpu).toHaveReportedNothing();
  });

  test("a device without the extension gives one note", () => {
    const gpu = onLavapipe({ image_compression: "off" });
    gpu.image();
    gpu.image();
    expect(timesSaid(gpu, `the device lacks ${EXTENSION}`)).toBe(1);
    expect(gpu).toHaveReportedNothing();
  });
});
