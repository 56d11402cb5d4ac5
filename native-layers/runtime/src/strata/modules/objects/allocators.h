#pragma once

#include <atomic>

namespace strata::objects {

/// A note of an object that was made with VkAllocationCallbacks.
struct HasAllocator {};

/// Until this is set no object has that note, so none needs looking up.
inline std::atomic<bool> isAnyAllocatorGiven = false;

}  // namespace strata::objects
