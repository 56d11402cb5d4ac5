import { startApp, VK, type WorldOptions } from "@vkstrata/testkit";
import { onlyMessage } from "./support";

const OF_INSTANCE = "VUID-vkCreateInstance-ppEnabledExtensionNames-01388";
const OF_DEVICE = "VUID-vkCreateDevice-ppEnabledExtensionNames-01387";
const EVERYTHING = { test: { preset: "everything" } } as const;

function start({ apiVersion = "1.3", extensions = [] as string[], ...world }: WorldOptions & Record<string, unknown>) {
  const app = startApp({ layers: ["validation"], ...world });
  const [physicalDevice] = app.vk.vkEnumeratePhysicalDevices({
    instance: app.createInstance({ apiVersion, extensions }),
  });
  const createDevice = (info: object) =>
    app.vk.try.vkCreateDevice({
      physicalDevice,
      pCreateInfo: { pQueueCreateInfos: [{ pQueuePriorities: [1] }], ...info },
    }).result;
  return { app, physicalDevice, createDevice };
}

describe("dependencies", () => {
  test("of an instance extension", () => {
    const app = startApp({ layers: ["validation"] });
    app.vk.try.vkCreateInstance({ pCreateInfo: app.instanceInfo({ extensions: ["VK_KHR_xcb_surface"] }) });
    expect(app.stderr).toContain(`error ${OF_INSTANCE}`);
    expect(app.stderr).toMatch(/ppEnabledExtensionNames\[\d\] \(VK_KHR_xcb_surface\) also needs VK_KHR_surface/);
    app.takeMessages();
    app.createInstance({ extensions: ["VK_KHR_xcb_surface", "VK_KHR_surface"] });
    expect(app).toHaveReportedNothing();
  });

  test.each([
    ["1.3", ["VK_KHR_swapchain"], "the instance extension VK_KHR_surface"],
    ["1.1", ["VK_KHR_depth_stencil_resolve"], "VK_KHR_create_renderpass2"],
    ["1.0", ["VK_KHR_maintenance4"], "Vulkan 1.1"],
  ])("on Vulkan %s, %s needs %s", (apiVersion, ppEnabledExtensionNames, missing) => {
    const { app, createDevice } = start({ apiVersion });
    expect(createDevice({ ppEnabledExtensionNames })).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
    expect(onlyMessage(app)).toMatchObject({ id: OF_DEVICE, text: expect.stringMatching(`also needs .*${missing}`) });
  });

  test.each([
    ["listed", "1.1", ["VK_KHR_depth_stencil_resolve", "VK_KHR_create_renderpass2"]],
    ["in the version", "1.2", ["VK_KHR_depth_stencil_resolve"]],
    ["in the version as an option", "1.2", ["VK_KHR_acceleration_structure", "VK_KHR_deferred_host_operations"]],
    ["promoted to one that is listed", "1.1", ["VK_EXT_global_priority_query", "VK_KHR_global_priority"]],
  ])("are met by what is %s", (_, apiVersion, ppEnabledExtensionNames) => {
    const { app, createDevice } = start({ apiVersion, driver: EVERYTHING });
    expect(createDevice({ ppEnabledExtensionNames })).toBe(VK.SUCCESS);
    expect(app).toHaveReportedNothing();
  });

  test("count the device's version where it is lower than the instance's", () => {
    const extensions = ["VK_KHR_depth_stencil_resolve"];
    const { app, createDevice } = start({ driver: { test: { devices: [{ apiVersion: "1.1", extensions }] } } });
    createDevice({ ppEnabledExtensionNames: extensions });
    expect(app).toHaveReported(OF_DEVICE);
  });

  test("are not judged on a version newer than the registry", () => {
    const { app, createDevice } = start({ apiVersion: "1.9", driver: { test: { apiVersion: "1.9" } } });
    expect(createDevice({ ppEnabledExtensionNames: ["VK_KHR_swapchain"] })).toBe(VK.SUCCESS);
    expect(app).toHaveReportedNothing();
  });
});

describe("features", () => {
  const features = { sparseBinding: true, robustBufferAccess: true };

  test.each([
    ["pEnabledFeatures->sparseBinding", { pEnabledFeatures: features }],
    [
      "pNext<VkPhysicalDeviceFeatures2>.features.sparseBinding",
      { pNext: [{ $type: "VkPhysicalDeviceFeatures2", features }] },
    ],
    [
      "pNext<VkPhysicalDeviceVulkan11Features>.protectedMemory",
      { pNext: [{ $type: "VkPhysicalDeviceVulkan11Features", multiview: true, protectedMemory: true }] },
    ],
  ])("%s is named", (path, info) => {
    const { app, createDevice } = start({ driver: { test: { devices: [{ features: { sparseBinding: false } }] } } });
    createDevice(info);
    expect(onlyMessage(app)).toMatchObject({
      id: "STRATA-features-unsupported",
      text: expect.stringContaining(`pCreateInfo->${path} is VK_TRUE`),
    });
  });

  test("all that lavapipe reports may be turned on", () => {
    const { app, physicalDevice, createDevice } = start({});
    const pNext = ["11", "12", "13"].map((version) => ({ $type: `VkPhysicalDeviceVulkan${version}Features` }));
    const supported = app.vk.vkGetPhysicalDeviceFeatures2({ physicalDevice, pFeatures: { pNext } });
    const chain = supported.pNext.map((link) => ({ ...link, pNext: undefined }));
    expect(createDevice({ pNext: chain, pEnabledFeatures: supported.features })).toBe(VK.SUCCESS);
    expect(app).toHaveReportedNothing();
  });

  test.each([[["timeline", "validation"]], [["validation", "timeline"]]])(
    "one that a layer provides, in %s",
    (layers) => {
      const { app, createDevice } = start({ layers });
      const pNext = [{ $type: "VkPhysicalDeviceFrameBoundaryFeaturesEXT", frameBoundary: true }];
      expect(createDevice({ pNext, ppEnabledExtensionNames: ["VK_EXT_frame_boundary"] })).toBe(VK.SUCCESS);
      expect(app).toHaveReportedNothing();
    },
  );
});
