import { builtLayers, describeWith, findChained, VK } from "@vkstrata/testkit";

/** Whatever is built, so that a new layer is covered with no change here. */
export const LAYERS = builtLayers();
export const vulkanName = (layer) => `VK_LAYER_STRATA_${layer.replaceAll("-", "_")}`;

/** Reading it would crash. */
export const GARBAGE = 0xdead0000n;
/** In the range of extensions, far beyond any registry. */
export const FUTURE_STRUCTURE = 1_001_999_000;

export function describeLayers(body) {
  test("there are layers to test", () => expect(LAYERS).toContain("timeline"));
  describe.each(LAYERS)("%s", body);
}

/** Cases are slow under sanitizers, so each of the two takes one loader. */
export function describeLoaders(body) {
  const sanitizer = process.env.VKSTRATA_SANITIZE;
  if (sanitizer !== "thread") describe("the system's loader", () => body("system"));
  if (sanitizer !== "address") describeWith("chromium-loader")("the 1.4 loader", () => body("chromium"));
}

/** For what only a manifest or the loader decides. No sanitizer would learn more than the plain build's run shows. */
export const describeUninstrumented = process.env.VKSTRATA_SANITIZE ? () => undefined : describe;

/** The layers that list themselves as tools, from the program down. */
export const activeTools = (gpu) => gpu.vk.vkGetPhysicalDeviceToolProperties().map(({ layer }) => layer);

/** Records, submits and checks a little work of each kind. */
export function exercise(gpu) {
  const buffer = gpu.name(gpu.buffer({ size: 16 }), "filled");
  gpu.label("work", () => {
    gpu.vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 16, data: 0x07070707 });
    gpu.beginRenderPass();
    gpu.vk.vkCmdEndRenderPass();
  });
  gpu.submitAndWait();
  expect([...gpu.read(buffer)]).toEqual(Array(16).fill(7));
}

/** Advice on legal use is a layer's job; an error or a warning about it is not. */
export function expectNoComplaint(gpu) {
  const complaints = gpu.takeMessages().filter(({ severity }) => severity === "error" || severity === "warning");
  expect(complaints.map(({ text }) => text)).toEqual([]);
}

/** The structs of a chain that the test driver recorded. */
export const chainOf = (struct) => struct.pNext ?? [];
export const typesIn = (struct) => chainOf(struct).map(({ sType }) => sType);

export const frameEnd = (frameID = 0) => ({
  $type: "VkFrameBoundaryEXT",
  flags: VK.FRAME_BOUNDARY_FRAME_END_BIT_EXT,
  frameID,
});

export function hasFrameBoundaryFeature(vk, physicalDevice) {
  const $type = "VkPhysicalDeviceFrameBoundaryFeaturesEXT";
  const features = vk.vkGetPhysicalDeviceFeatures2({ physicalDevice, pFeatures: { pNext: [{ $type }] } });
  return Boolean(findChained(features, $type).frameBoundary);
}

/** The `values` of the test layer's own records of one name. */
export const recorded = (world, name) =>
  world
    .records("custom")
    .filter((record) => record.name === name)
    .map(({ values }) => Object.fromEntries(Object.entries(values).map(([key, one]) => [key, Object.values(one)[0]])));
