import { loadModel } from "@vkstrata/model";
import { createWorld, findChained, startApp, VK, type TestDriverConfig } from "@vkstrata/testkit";
import { open, openDevice } from "./helpers";

const extensionsOf = (gpu) => gpu.vk.vkEnumerateDeviceExtensionProperties().map(({ extensionName }) => extensionName);

describe("a configuration", () => {
  test("makes several devices, each different", () => {
    const devices = [
      { name: "old", apiVersion: "1.1.7", limits: { maxViewports: 1 } },
      { name: "new", properties: { vendorID: 0x13b5, deviceType: "VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU" } },
    ];
    const app = startApp({ driver: { test: { devices } } });
    const instance = app.createInstance();
    const all = app.vk.vkEnumeratePhysicalDevices({ instance });
    expect(all.map((physicalDevice) => app.vk.vkGetPhysicalDeviceProperties({ physicalDevice }))).toMatchObject([
      { deviceName: "old", apiVersion: VK.API_VERSION_1_1 + 7, limits: { maxViewports: 1 } },
      { deviceName: "new", vendorID: 0x13b5, limits: { maxViewports: 16 } },
    ]);
    const groups = app.vk.vkEnumeratePhysicalDeviceGroups({ instance });
    expect(groups.map(({ physicalDevices }) => physicalDevices[0])).toEqual(all);
  });

  test("sets a feature or property in every struct that has it, or in one", () => {
    const gpu = openDevice({
      features: {
        timelineSemaphore: false,
        "VkPhysicalDeviceVulkan12Features.hostQueryReset": false,
        wideLines: false,
      },
      properties: { maxTimelineSemaphoreValueDifference: 2n ** 63n + 1n, driverName: "mine" },
      limits: { timestampPeriod: 52.5, maxComputeWorkGroupSize: [8, 4, 2], minTexelOffset: -9 },
    });
    const chain = (...types) => ({ pNext: types.map((name) => ({ $type: `VkPhysicalDevice${name}` })) });
    const pFeatures = chain("Vulkan12Features", "TimelineSemaphoreFeatures", "HostQueryResetFeatures");
    expect(gpu.vk.vkGetPhysicalDeviceFeatures2({ pFeatures })).toMatchObject({
      features: { wideLines: false, geometryShader: true },
      pNext: [
        { timelineSemaphore: false, hostQueryReset: false },
        { timelineSemaphore: false },
        { hostQueryReset: true },
      ],
    });
    const pProperties = chain("Vulkan12Properties", "DriverProperties");
    expect(gpu.vk.vkGetPhysicalDeviceProperties2({ pProperties })).toMatchObject({
      properties: { limits: { timestampPeriod: 52.5, maxComputeWorkGroupSize: [8, 4, 2], minTexelOffset: -9 } },
      pNext: [{ maxTimelineSemaphoreValueDifference: 2n ** 63n + 1n, driverName: "mine" }, { driverName: "mine" }],
    });
  });

  test("leaves the feature struct of an extension that is not offered untouched", () => {
    const ask = (gpu, frameBoundary) => {
      const $type = "VkPhysicalDeviceFrameBoundaryFeaturesEXT";
      const features = gpu.vk.vkGetPhysicalDeviceFeatures2({ pFeatures: { pNext: [{ $type, frameBoundary }] } });
      return findChained(features, $type).frameBoundary;
    };
    const without = open();
    expect(extensionsOf(without)).not.toContain("VK_EXT_frame_boundary");
    expect([ask(without, false), ask(without, true)]).toEqual([false, true]);
    expect(ask(openDevice({ extensions: { add: ["VK_EXT_frame_boundary"] } }), false)).toBe(true);
  });

  test("sets queue families, memory, formats and other outputs", () => {
    const gpu = openDevice({
      queueFamilies: [{ queueFlags: ["VK_QUEUE_COMPUTE_BIT"], queueCount: 3, timestampValidBits: 36 }],
      memoryHeaps: [{ size: 4096 }],
      memoryTypes: [{ propertyFlags: "VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT" }],
      formats: {
        VK_FORMAT_D24_UNORM_S8_UINT: null,
        VK_FORMAT_R8_UNORM: { bufferFeatures: "VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT" },
      },
      outputs: { VkPhysicalDeviceToolProperties: [{ name: "tracer" }] },
    });
    const { vk } = gpu;
    const family = { queueFlags: VK.QUEUE_COMPUTE_BIT, queueCount: 3, timestampValidBits: 36 };
    expect(vk.vkGetPhysicalDeviceQueueFamilyProperties2()).toMatchObject([{ queueFamilyProperties: family }]);
    expect(vk.vkGetPhysicalDeviceMemoryProperties2().memoryProperties).toMatchObject({
      memoryTypeCount: 1,
      memoryHeapCount: 1,
    });
    expect(vk.try.vkAllocateMemory({ pAllocateInfo: { allocationSize: 4097 } }).result).toBe(
      VK.ERROR_OUT_OF_DEVICE_MEMORY,
    );
    expect(vk.vkGetPhysicalDeviceFormatProperties({ format: VK.FORMAT_R8_UNORM }).bufferFeatures).toBe(
      VK.FORMAT_FEATURE_VERTEX_BUFFER_BIT,
    );
    const depthImage = (format) =>
      vk.try.vkGetPhysicalDeviceImageFormatProperties({
        format,
        type: VK.IMAGE_TYPE_2D,
        usage: VK.IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
      }).result;
    expect([VK.FORMAT_D16_UNORM, VK.FORMAT_D24_UNORM_S8_UINT, VK.FORMAT_R8_UNORM].map(depthImage)).toEqual([
      VK.SUCCESS,
      VK.ERROR_FORMAT_NOT_SUPPORTED,
      VK.ERROR_FORMAT_NOT_SUPPORTED,
    ]);
    expect(vk.vkGetPhysicalDeviceToolProperties()).toMatchObject([{ name: "tracer" }]);
  });

  test("chooses extensions by preset, list or change", () => {
    const all = Object.values(loadModel({ supplements: true }).extensions).filter(({ device }) => device);
    const missing = new Set(all.map(({ name }) => name));
    for (const name of extensionsOf(open({ preset: "everything" }))) missing.delete(name);
    expect([...missing]).toEqual(["VK_KHR_portability_subset"]);
    expect(extensionsOf(open({ preset: "minimal" }))).toEqual([]);
    expect(extensionsOf(openDevice({ extensions: ["VK_AMD_buffer_marker"] }))).toEqual(["VK_AMD_buffer_marker"]);
    expect(extensionsOf(open())).toContain("VK_KHR_swapchain");
    expect(extensionsOf(open({ instanceExtensions: { remove: ["VK_KHR_surface"] } }))).not.toContain(
      "VK_KHR_swapchain",
    );
  });

  test("is replaced by a reset, which forgets all else", () => {
    const app = startApp({ driver: { test: { record: true } } });
    app.createInstance();
    app.destroyAll();
    app.driver.failCall({ command: "vkCreateInstance", result: "VK_ERROR_OUT_OF_HOST_MEMORY" });
    app.driver.reset({ devices: [{ name: "second" }] });
    const [physicalDevice] = app.vk.vkEnumeratePhysicalDevices({ instance: app.createInstance() });
    expect(app.vk.vkGetPhysicalDeviceProperties({ physicalDevice }).deviceName).toBe("second");
    expect(app.driver.calls()).toEqual([]);
  });

  const device = (config) => ({ devices: [config] });
  test.each([
    [{ device: [] }, /no key "device".*"devices"/],
    [{ preset: "everthing" }, /"everything"/],
    [{ apiVersion: "2" }, /such as "1.2"/],
    [{ record: ["vkCmdDrawIndex"] }, /"vkCmdDrawIndexed"/],
    [{ instanceExtensions: ["VK_KHR_swapchain"] }, /no instance extension/],
    [device({ extensions: { add: ["VK_KHR_swapchian"] } }), /devices\[0\].extensions.*"VK_KHR_swapchain"/],
    [device({ features: { timelineSemaphores: true } }), /"timelineSemaphore"/],
    [device({ features: { rayQuery: true } }), /rayQuery needs VK_KHR_ray_query/],
    [device({ limits: { maxViewport: 1 } }), /"maxViewports"/],
    [device({ limits: { maxViewports: 2 ** 32 } }), /does not fit in uint32_t/],
    [device({ limits: { maxViewportDimensions: [1, 2, 3] } }), /at most 2/],
    [device({ name: "x".repeat(256) }), /under 256 bytes/],
    [device({ queueFamilies: [{ queueFlags: "VK_QUEUE_GRAPHIC_BIT" }] }), /"VK_QUEUE_GRAPHICS_BIT"/],
    [device({ queueFamilies: [{ queueFlags: 1, queueCuont: 2 }] }), /"queueCount"/],
    [device({ memoryTypes: [{ propertyFlags: 0, heapIndex: 2 }] }), /heapIndex.*0 to 1/],
    [device({ formats: { VK_FORMAT_R8_UNROM: null } }), /"VK_FORMAT_R8_UNORM"/],
    [device({ outputs: { VkSurfaceCapabilitiesKHR: { minImageCuont: 1 } } }), /"minImageCount"/],
    [{ faults: [{ kind: "hang", command: "vkQueueSubmit" }] }, /never executes vkQueueSubmit/],
    [{ faults: [{ kind: "failCall", command: "vkCmdDraw", result: -1 }] }, /cannot fail/],
    [{ faults: [{ kind: "loseDevice", command: "vkCmdDraw", where: { firstVertx: 1 } }] }, /"firstVertex"/],
    [{ faults: [{ kind: "repeatHandle", type: "VkQueue" }] }, /dispatchable/],
  ])("with a mistake is refused: %j", (config, message) => {
    expect(() => createWorld({ driver: { test: config as TestDriverConfig } })).toThrow(message);
  });

  test.each([
    ["is missing", undefined, /cannot read .*config.json/],
    ["is cut", '{"registry":', /parse error/],
    ["is for another registry", '{"registry":"1.0.1"}', /registry "1.0.1", but the library was built from/],
  ])("whose file %s gets a message, and no instance", (_, text, message) => {
    const world = createWorld({ driver: "test", files: text ? { "config.json": text } : {} });
    const app = world.start({ VKSTRATA_TEST_DRIVER_CONFIG: world.path("config.json") });
    expect(app.vk.try.vkCreateInstance({ pCreateInfo: {} }).result).toBe(VK.ERROR_INCOMPATIBLE_DRIVER);
    expect(app.stderr).toMatch(message);
  });
});

describe("vkCreateDevice", () => {
  const create = (gpu, info) =>
    gpu.vk.try.vkCreateDevice({ pCreateInfo: { pQueueCreateInfos: [{ pQueuePriorities: [1] }], ...info } }).result;

  test("refuses features that the device lacks, wherever they are asked for", () => {
    const gpu = openDevice({ features: { wideLines: false, multiview: false } });
    const refused = [
      { pEnabledFeatures: { wideLines: true } },
      { pNext: [{ $type: "VkPhysicalDeviceFeatures2", features: { wideLines: true } }] },
      { pNext: [{ $type: "VkPhysicalDeviceVulkan11Features", multiview: true }] },
      { pNext: [{ $type: "VkPhysicalDeviceFrameBoundaryFeaturesEXT", frameBoundary: true }] },
    ];
    for (const info of refused) expect(create(gpu, info)).toBe(VK.ERROR_FEATURE_NOT_PRESENT);
    const pNext = [{ $type: "VkPhysicalDeviceVulkan11Features", shaderDrawParameters: true }];
    expect(create(gpu, { pEnabledFeatures: { largePoints: true }, pNext })).toBe(VK.SUCCESS);
  });

  test("refuses an extension that is not offered", () => {
    expect(create(open(), { ppEnabledExtensionNames: ["VK_KHR_ray_query"] })).toBe(VK.ERROR_EXTENSION_NOT_PRESENT);
  });
});
