#pragma once

#include "vk/vulkan.h"

namespace strata::objects {

/// What the images of a swapchain with these flags are created with.
inline VkImageCreateFlags imageFlagsOf(VkSwapchainCreateFlagsKHR flags) {
  VkImageCreateFlags image = 0;
  if ((flags & VK_SWAPCHAIN_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT_KHR) != 0) {
    image |= VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT;
  }
  if ((flags & VK_SWAPCHAIN_CREATE_PROTECTED_BIT_KHR) != 0) image |= VK_IMAGE_CREATE_PROTECTED_BIT;
  if ((flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR) != 0) {
    image |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  }
  return image;
}

}  // namespace strata::objects
