#pragma once

#include "strata/support/items.h"
#include "vk/chain.h"

namespace strata {

/// Those of VK_EXT_swapchain_maintenance1. Any of them may be null.
inline std::span<const VkFence> fencesOf([[maybe_unused]] const VkPresentInfoKHR& present) {
#ifdef VK_EXT_swapchain_maintenance1
  if (const auto* info = findInChain<VkSwapchainPresentFenceInfoEXT>(present.pNext))
    return items(info->pFences, info->swapchainCount);
#endif
  return {};
}

}  // namespace strata
