import { VK } from "@vkstrata/testkit";

/** A constant or a mask of them: `bits("IMAGE_USAGE", "SAMPLED STORAGE")`. */
export const bits = (prefix: string, names: string) =>
  names.split(" ").reduce((mask, name) => mask | VK[`${prefix}_${name}_BIT`], 0);
export const usage = (names: string) => bits("IMAGE_USAGE", names);
export const flags = (names: string) => bits("IMAGE_CREATE", names);
export const aspect = (names: string) => bits("IMAGE_ASPECT", names);
export const link = ($type: string, members = {}) => ({ pNext: [{ $type, ...members }] });

/** The test driver, for what lavapipe lacks. */
export const fake = (features: string[] = [], device = {}) => ({
  driver: { test: { preset: "everything", devices: [device] } },
  features,
});
export const UNCHECKED = { khronosDiffers: "It lets this pass" };
export const knownAs = (number: string) => ({ khronosDiffers: `It reports this as ${number}` });

export const YCBCR = fake(["samplerYcbcrConversion"]);

export const TWO_PLANES = { format: VK.FORMAT_G8_B8R8_2PLANE_420_UNORM, usage: usage("SAMPLED") };
export const DISJOINT = { ...TWO_PLANES, flags: flags("DISJOINT"), memory: false };
export const VOLUME = { imageType: VK.IMAGE_TYPE_3D, extent: { depth: 4 }, usage: usage("SAMPLED") };
export const concurrent = (pQueueFamilyIndices) => ({ sharingMode: VK.SHARING_MODE_CONCURRENT, pQueueFamilyIndices });

/** Of the test driver's memory types. */
export const TYPE = { device: 0, lazy: 4, protected: 5 };
export const allocate = (gpu, info = {}) =>
  gpu.strict.vkAllocateMemory({ pAllocateInfo: { allocationSize: 65536, ...info } });
export const HOST_POINTER = {
  $type: "VkImportMemoryHostPointerInfoEXT",
  handleType: VK.EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT,
};
/** An address that lavapipe can import. */
export function hostPages(gpu) {
  const address = gpu.vk.vkMapMemory({ memory: allocate(gpu, { allocationSize: 1 << 17 }), size: VK.WHOLE_SIZE });
  return (address + 4095n) & ~4095n;
}

/** A new swapchain, and an unbound image that is made to share its memory. */
export function swapchainAlias(gpu, changes = {}) {
  const { imageFormat: format, imageExtent: extent, imageUsage, surface } = gpu.swapchainInfo();
  const { swapchain } = gpu.swapchain({ surface });
  const chain = link("VkImageSwapchainCreateInfoKHR", { swapchain });
  return { swapchain, image: gpu.image({ format, extent, usage: imageUsage, memory: false, ...chain, ...changes }) };
}
