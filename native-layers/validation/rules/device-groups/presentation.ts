// Which devices of a group acquire and present a swapchain's images.
import { bitCount, bitWidth, chained, has, hasOnly, must, on, oneOf, type u32 } from "@vkstrata/rules";
import { checkSupported } from "../queues/presentation";
import { ownDeviceInfo } from "../resources/tracked-facts";
import { canPresentTo } from "../resources/swapchains";
import { checkMask } from "./masks";

declare function presentCapabilities(): VkDeviceGroupPresentCapabilitiesKHR;
/** The mask of the image's last acquire, or 0 if that gave none. */
declare function acquiredDeviceMask(swapchain: VkSwapchainKHR, index: u32): u32;

on("vkGetPhysicalDevicePresentRectanglesKHR", ({ physicalDevice, surface }) =>
  checkSupported("surface-06211", physicalDevice, surface),
);

on("vkGetDeviceGroupSurfacePresentModesKHR", ({ surface }) => {
  const group = chained(ownDeviceInfo(), "VkDeviceGroupDeviceCreateInfo");
  if (group === null || group.physicalDeviceCount === 0)
    must("surface-06212", canPresentTo(surface), `the device cannot present to ${surface}`);
  else for (const member of group.pPhysicalDevices) checkSupported("surface-06212", member, surface);
});

on("VkAcquireNextImageInfoKHR", ({ deviceMask }) => {
  checkMask("deviceMask-01290", deviceMask);
  must("deviceMask-01291", deviceMask !== 0);
});

on("VkDeviceGroupPresentInfoKHR", ({ mode, pDeviceMasks }) => {
  const { presentMask } = presentCapabilities();
  for (const mask of pDeviceMasks) {
    if (mode === VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR) {
      must(
        "mode-01298",
        bitCount(mask) === 1 && presentMask[bitWidth(mask) - 1] !== 0,
        `with ${mode}, ${mask} must name one device, which has a presentation engine`,
      );
    } else if (mode === VK_DEVICE_GROUP_PRESENT_MODE_REMOTE_BIT_KHR) {
      must(
        "mode-01299",
        bitCount(mask) === 1 && presentMask.some((sources) => hasOnly(mask, sources)),
        `with ${mode}, ${mask} must name one device, whose images some device of the group can present`,
      );
    } else if (mode === VK_DEVICE_GROUP_PRESENT_MODE_SUM_BIT_KHR) {
      must(
        "mode-01300",
        presentMask.some((sources) => hasOnly(mask, sources)),
        `with ${mode}, one device must be able to present the images of all in ${mask}`,
      );
    } else if (mode === VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_MULTI_DEVICE_BIT_KHR) {
      for (const [device, sources] of presentMask.entries()) {
        if (has(mask >> (device & 31), 1))
          must(
            "mode-01301",
            sources !== 0,
            `with ${mode}, ${mask} must not name a device without a presentation engine`,
          );
      }
    }
  }
});

on("VkPresentInfoKHR", (info) => {
  const group = chained(info, "VkDeviceGroupPresentInfoKHR");
  if (group === null) return;
  const id = (end: string): string => `VUID-VkDeviceGroupPresentInfoKHR-${end}`;
  must(id("swapchainCount-01297"), oneOf(group.swapchainCount, 0, info.swapchainCount));
  for (const [nth, swapchain] of info.pSwapchains.entries()) {
    const modes =
      chained(swapchain.info, "VkDeviceGroupSwapchainCreateInfoKHR")?.modes ??
      VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    must(id("mode-01303"), has(modes, group.mode), `${swapchain} was not created for ${group.mode}`);
    if (group.swapchainCount === info.swapchainCount) {
      const acquired = acquiredDeviceMask(swapchain, info.pImageIndices[nth]);
      if (acquired !== 0)
        must(
          id("pDeviceMasks-01302"),
          group.pDeviceMasks[nth] === acquired,
          `${group.pDeviceMasks[nth]} must be the deviceMask with which the image was acquired (${acquired})`,
        );
    }
  }
});
