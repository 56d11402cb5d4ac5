// Surfaces, and swapchains after their creation. What a present waits for is checked in src/queues.
import { chained, enabled, fits, hasAny, must, on, target, type u32 } from "@vkstrata/rules";
import { isTimeline } from "./semaphores";

declare function isRetired(swapchain: VkSwapchainKHR): boolean;
declare function imageCountOf(swapchain: VkSwapchainKHR): u32;
/** That of its surface. */
declare function minImageCountOf(swapchain: VkSwapchainKHR): u32;
declare function acquiredCountOf(swapchain: VkSwapchainKHR): u32;
declare function isAcquired(swapchain: VkSwapchainKHR, index: u32): boolean;
declare function swapchainCountOf(surface: VkSurfaceKHR): u32;
declare function queuePresentsTo(swapchain: VkSwapchainKHR): boolean;
declare function anyFamilyPresentsTo(physicalDevice: VkPhysicalDevice, surface: VkSurfaceKHR): boolean;
declare function familyCountOf(physicalDevice: VkPhysicalDevice): u32;
/** These count what has been submitted, and are false where the layer cannot tell. */
declare function willBeSignaled(semaphore: VkSemaphore): boolean;
declare function isSemaphoreInUse(semaphore: VkSemaphore): boolean;
declare function needsReset(fence: VkFence): boolean;

const NO_TIMEOUT = 0xffffffffffffffffn;

on("vkDestroySurfaceKHR", ({ surface }) => {
  if (surface !== null)
    must("surface-01266", swapchainCountOf(surface) === 0, `${surface} still has a swapchain. Destroy that first`);
});

on("vkGetPhysicalDeviceSurfaceSupportKHR", ({ physicalDevice, queueFamilyIndex }) => {
  must("queueFamilyIndex-01269", queueFamilyIndex < familyCountOf(physicalDevice));
});

export function checkSupported(id: string, physicalDevice: VkPhysicalDevice, surface: VkSurfaceKHR): void {
  must(id, anyFamilyPresentsTo(physicalDevice, surface), `${physicalDevice} cannot present to ${surface}`);
}

on("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", ({ physicalDevice, surface }) =>
  checkSupported("surface-06211", physicalDevice, surface),
);

on(
  ["vkGetPhysicalDeviceSurfaceFormatsKHR", "vkGetPhysicalDeviceSurfacePresentModesKHR"],
  ({ physicalDevice, surface }) => {
    if (surface !== null) checkSupported("surface-06525", physicalDevice, surface);
    else must("surface-06524", enabled("VK_GOOGLE_surfaceless_query"), "surface must not be VK_NULL_HANDLE");
  },
);

on("VkSwapchainCreateInfoKHR", ({ oldSwapchain }) => {
  if (oldSwapchain === null) return;
  // Two surfaces may be of one window, so another surface proves nothing.
  must(
    "oldSwapchain-01933",
    !isRetired(oldSwapchain),
    `${oldSwapchain} is retired, as it has been the oldSwapchain of another`,
  );
});

on(["vkAcquireNextImageKHR", "VkAcquireNextImageInfoKHR"], ({ swapchain, semaphore, fence }) => {
  const isFirstForm = target === "vkAcquireNextImageKHR";
  must(
    isFirstForm ? "swapchain-01285" : "swapchain-01675",
    !isRetired(swapchain),
    `${swapchain} is retired, as it has been the oldSwapchain of another`,
  );
  must(
    isFirstForm ? "semaphore-01780" : "semaphore-01782",
    semaphore !== null || fence !== null,
    "semaphore and fence must not both be VK_NULL_HANDLE",
  );
  if (fence !== null)
    must(
      isFirstForm ? "fence-01287" : "fence-01289",
      !needsReset(fence),
      `${fence} is signaled or pending. Wait for it and reset it first`,
    );
  if (semaphore === null) return;
  if (isTimeline(semaphore))
    must(isFirstForm ? "semaphore-03265" : "semaphore-03266", false, `${semaphore} must be binary`);
  else if (willBeSignaled(semaphore))
    must(
      isFirstForm ? "semaphore-01286" : "semaphore-01288",
      false,
      `${semaphore} is signaled, and nothing has waited for that`,
    );
  else
    must(
      isFirstForm ? "semaphore-01779" : "semaphore-01781",
      !isSemaphoreInUse(semaphore),
      `${semaphore} is in use by a batch that is not known to be complete. Wait for that batch's fence first`,
    );
});

function checkProgress(id: string, swapchain: VkSwapchainKHR, timeout: bigint): void {
  const acquired = acquiredCountOf(swapchain);
  // With these, each present mode has a minimum of its own.
  if (timeout !== NO_TIMEOUT || acquired === 0 || enabled("VK_EXT_swapchain_maintenance1")) return;
  must(
    id,
    acquired + minImageCountOf(swapchain) <= imageCountOf(swapchain),
    `${swapchain} has ${acquired}, so the next may never come. Present one first, or give a timeout`,
  );
}

on("vkAcquireNextImageKHR", ({ swapchain, timeout }) => checkProgress("surface-07783", swapchain, timeout));
on("vkAcquireNextImage2KHR", ({ pAcquireInfo: { swapchain, timeout } }) =>
  checkProgress("surface-07784", swapchain, timeout),
);

on("vkQueuePresentKHR", ({ pPresentInfo: { pSwapchains, pWaitSemaphores } }) => {
  for (const semaphore of pWaitSemaphores)
    must("pWaitSemaphores-03267", !isTimeline(semaphore), `${semaphore} must be binary`);
  for (const swapchain of pSwapchains)
    must(
      "pSwapchains-01292",
      queuePresentsTo(swapchain),
      `queue's family cannot present to the surface of ${swapchain}`,
    );
});

on("VkPresentInfoKHR", ({ pSwapchains, pImageIndices }) => {
  for (const [nth, swapchain] of pSwapchains.entries()) {
    const index = pImageIndices[nth];
    must("pImageIndices-01296", isAcquired(swapchain, index), `${index} has not been acquired from ${swapchain}`);
  }
});

const TURNED =
  VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR |
  VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR |
  VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_90_BIT_KHR |
  VK_SURFACE_TRANSFORM_HORIZONTAL_MIRROR_ROTATE_270_BIT_KHR;

on("VkPresentInfoKHR", (info) => {
  const regions = chained(info, "VkPresentRegionsKHR");
  if (regions === null) return;
  must("VUID-VkPresentRegionsKHR-swapchainCount-01260", regions.swapchainCount === info.swapchainCount);
  for (const [nth, { pRectangles }] of regions.pRegions.entries()) {
    const { imageExtent, imageArrayLayers, preTransform } = info.pSwapchains[nth].info;
    const isTurned = hasAny(preTransform, TURNED);
    for (const { offset, extent, layer } of pRectangles) {
      must("VUID-VkRectLayerKHR-layer-01262", layer < imageArrayLayers);
      must(
        "VUID-VkRectLayerKHR-offset-04864",
        fits(offset.x, extent.width, isTurned ? imageExtent.height : imageExtent.width) &&
          fits(offset.y, extent.height, isTurned ? imageExtent.width : imageExtent.height),
      );
    }
  }
});

on("VkBindImageMemorySwapchainInfoKHR", ({ swapchain, imageIndex }) => {
  must("imageIndex-01644", imageIndex < imageCountOf(swapchain));
});

on("VkImageCreateInfo", (info) => {
  const alias = chained(info, "VkImageSwapchainCreateInfoKHR");
  if (alias === null || alias.swapchain === null) return;
  const { imageFormat, imageExtent, imageArrayLayers, imageUsage, imageSharingMode } = alias.swapchain.info;
  must(
    "VUID-VkImageSwapchainCreateInfoKHR-swapchain-00995",
    info.imageType === VK_IMAGE_TYPE_2D &&
      info.format === imageFormat &&
      info.extent.width === imageExtent.width &&
      info.extent.height === imageExtent.height &&
      info.mipLevels === 1 &&
      info.arrayLayers === imageArrayLayers &&
      info.samples === VK_SAMPLE_COUNT_1_BIT &&
      info.tiling === VK_IMAGE_TILING_OPTIMAL &&
      info.usage === imageUsage &&
      info.sharingMode === imageSharingMode,
  );
});
