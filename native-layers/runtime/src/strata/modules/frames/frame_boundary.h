#pragma once

#include "vk/chain.h"

namespace strata::frames {

/// The struct in the chain of a batch or a present that makes it the last of its frame, or null.
inline const VkFrameBoundaryEXT* findFrameEnd(const void* chain) {
  const auto* boundary = findInChain<VkFrameBoundaryEXT>(chain);
  return boundary != nullptr && (boundary->flags & VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT) != 0 ? boundary : nullptr;
}

}  // namespace strata::frames
