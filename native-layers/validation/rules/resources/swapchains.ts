// The extent is not held against a window's, which changes under a program whenever that is resized.
import { chained, enabled, has, hasOnly, must, on } from "@vkstrata/rules";
import { areCompatible, checkSharing, physicalDeviceCount } from "./shared";

declare function surfaceCapabilities(surface: VkSurfaceKHR): VkSurfaceCapabilitiesKHR;
declare function surfaceHasFormat(surface: VkSurfaceKHR, format: VkFormat, colorSpace: VkColorSpaceKHR): boolean;
declare function surfaceHasPresentMode(surface: VkSurfaceKHR, mode: VkPresentModeKHR): boolean;
/** Whether the device has images like those that the swapchain would have. */
declare function supportsImagesOf(info: VkSwapchainCreateInfoKHR): boolean;
export declare function canPresentTo(surface: VkSurfaceKHR): boolean;

on("VkSwapchainCreateInfoKHR", (info) => {
  const { flags, imageFormat, imageExtent } = info;
  must("imageExtent-01689", imageExtent.width > 0 && imageExtent.height > 0);
  if (info.imageSharingMode === VK_SHARING_MODE_CONCURRENT) {
    checkSharing(info.queueFamilyIndexCount, info.pQueueFamilyIndices, [
      "imageSharingMode-01277",
      "imageSharingMode-01278",
      "imageSharingMode-01428",
    ]);
  }
  if (has(flags, VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR)) {
    must("physicalDeviceCount-01429", physicalDeviceCount() > 1, `${flags} needs a device group`);
  }
  const list = chained(info, "VkImageFormatListCreateInfo");
  if (has(flags, VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR)) {
    must("flags-03168", list !== null && list.pViewFormats.includes(imageFormat));
  } else if (list) {
    must("flags-04100", list.viewFormatCount <= 1);
  }
  if (!list) return;
  for (const format of list.pViewFormats) {
    must("pNext-04099", areCompatible(format, imageFormat), `${format} is not compatible with ${imageFormat}`);
  }
});

on("VkSwapchainCreateInfoKHR", (info) => {
  const { surface, imageFormat, imageColorSpace, presentMode, minImageCount, imageArrayLayers } = info;
  const isSupported = canPresentTo(surface);
  must("surface-01270", isSupported, `the device cannot present to ${surface}`);
  if (!isSupported) return;
  const hasFormat = surfaceHasFormat(surface, imageFormat, imageColorSpace);
  must("imageFormat-01273", hasFormat, `${surface} does not offer ${imageFormat} with ${imageColorSpace}`);
  must("presentMode-01281", surfaceHasPresentMode(surface, presentMode), `${surface} does not offer ${presentMode}`);

  const offered = surfaceCapabilities(surface);
  must("imageArrayLayers-01275", imageArrayLayers > 0 && imageArrayLayers <= offered.maxImageArrayLayers);
  must("presentMode-01427", hasOnly(info.imageUsage, offered.supportedUsageFlags));
  must("preTransform-01279", hasOnly(info.preTransform, offered.supportedTransforms));
  must("compositeAlpha-01280", hasOnly(info.compositeAlpha, offered.supportedCompositeAlpha));
  if (hasFormat && hasOnly(info.imageUsage, offered.supportedUsageFlags))
    must(
      "imageFormat-01778",
      supportsImagesOf(info),
      `the device has no images of ${imageFormat} with ${info.imageUsage} of this size`,
    );
  // Only where the surface leaves its size to the swapchain are the bounds fixed.
  if (
    offered.currentExtent.width === 0xffffffff &&
    info.imageExtent.width > 0 &&
    info.imageExtent.height > 0 &&
    !enabled("VK_EXT_swapchain_maintenance1")
  ) {
    const { width, height } = info.imageExtent;
    const { minImageExtent: least, maxImageExtent: most } = offered;
    must(
      "imageExtent-01274",
      width >= least.width && height >= least.height && width <= most.width && height <= most.height,
    );
  }
  // With these, each present mode has bounds of its own.
  if (enabled("VK_EXT_swapchain_maintenance1") || enabled("VK_EXT_surface_maintenance1")) return;
  must("minImageCount-01271", minImageCount >= offered.minImageCount);
  if (offered.maxImageCount > 0) must("minImageCount-01272", minImageCount <= offered.maxImageCount);
});
