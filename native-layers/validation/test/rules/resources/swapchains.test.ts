import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, knownAs, link, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/swapchains"], {
  ...fake(),
  present: true,
  extensions: ["VK_KHR_swapchain_mutable_format"],
});

const create = (info) => (gpu) => gpu.swapchain(info);
const shared = (pQueueFamilyIndices) => ({ imageSharingMode: VK.SHARING_MODE_CONCURRENT, pQueueFamilyIndices });
const MUTABLE = { flags: VK.SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR };
const alsoAs = (format) => link("VkImageFormatListCreateInfo", { pViewFormats: [VK.FORMAT_B8G8R8A8_UNORM, format] });
const HEADLESS = fake([], { queueFamilies: [{ queueFlags: "VK_QUEUE_GRAPHICS_BIT", queueCount: 1, present: false }] });
const SMALL_SURFACE = fake([], {
  outputs: { VkSurfaceCapabilitiesKHR: { maxImageExtent: { width: 1024, height: 1024 } } },
});
const NO_STORAGE = fake([], {
  formats: { VK_FORMAT_B8G8R8A8_UNORM: { optimalTilingFeatures: VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BIT } },
});

breaks("VkSwapchainCreateInfoKHR-surface-01270", HEADLESS, (gpu) => {
  const shape = { imageExtent: { width: 16, height: 16 }, imageUsage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT };
  gpu.vk.vkCreateSwapchainKHR({
    pCreateInfo: { surface: gpu.surface(), ...shape, imageArrayLayers: 1, preTransform: 1, compositeAlpha: 1 },
  });
});
allows("a swapchain on a window", { driver: "lavapipe", extensions: [] }, create({}));
allows("the most images, shared", create({ minImageCount: 8, ...shared([0, 1]) }));
allows("a mutable format", create({ ...MUTABLE, ...alsoAs(VK.FORMAT_B8G8R8A8_SRGB) }));
const STORAGE = { imageUsage: VK.IMAGE_USAGE_STORAGE_BIT };
allows(
  "a usage that only another format of the list supports",
  { ...NO_STORAGE, khronosDiffers: "It holds the usage against imageFormat alone" },
  create({ ...STORAGE, ...MUTABLE, ...alsoAs(VK.FORMAT_R8G8B8A8_UNORM) }),
);
for (const [id, info, options = {}] of [
  ["imageExtent-01274", { imageExtent: { width: 16, height: 1025 } }, SMALL_SURFACE],
  ["imageFormat-01778", STORAGE, NO_STORAGE],
  [
    "imageFormat-01778",
    { ...STORAGE, flags: VK.SWAPCHAIN_CREATE_PROTECTED_BIT_KHR },
    { ...NO_STORAGE, features: ["protectedMemory"], ...knownAs("03187") },
  ],
  ["minImageCount-01271", { minImageCount: 1 }],
  ["minImageCount-01272", { minImageCount: 9 }],
  ["imageFormat-01273", { imageFormat: VK.FORMAT_R8_UNORM }],
  ["imageExtent-01689", { imageExtent: { width: 0, height: 16 } }],
  ["imageArrayLayers-01275", { imageArrayLayers: 0 }],
  ["presentMode-01427", { imageUsage: VK.IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT }],
  ["imageSharingMode-01277", { ...shared(null), queueFamilyIndexCount: 2 }],
  ["imageSharingMode-01278", shared([0])],
  ["imageSharingMode-01428", shared([1, 1])],
  ["preTransform-01279", { preTransform: VK.SURFACE_TRANSFORM_ROTATE_90_BIT_KHR }],
  ["compositeAlpha-01280", { compositeAlpha: VK.COMPOSITE_ALPHA_INHERIT_BIT_KHR }],
  ["presentMode-01281", { presentMode: VK.PRESENT_MODE_FIFO_RELAXED_KHR }, UNCHECKED],
  ["physicalDeviceCount-01429", { flags: VK.SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR }],
  ["flags-03168", MUTABLE],
  ["flags-04100", alsoAs(VK.FORMAT_B8G8R8A8_SRGB)],
  ["pNext-04099", { ...MUTABLE, ...alsoAs(VK.FORMAT_R8_UNORM) }],
]) {
  breaks(`VkSwapchainCreateInfoKHR-${id}`, options, create(info));
}
