// What is bound and what is mapped.
#pragma once

#include "strata/modules/objects/tracked.h"

namespace strata::resources {

/// A note of a buffer or an image.
struct Binding {
  /// The aspects that were bound by themselves, or all bits.
  VkImageAspectFlags planes = 0;
  /// Null for a swapchain's memory and for disjoint planes, which are not followed.
  objects::Ref<VkDeviceMemory> memory;
};

inline constexpr VkImageAspectFlags kAllPlanes = ~VkImageAspectFlags{0};

/// A note of mapped memory. The size is resolved, and is 0 once the memory is unmapped.
struct Mapping : VkMappedMemoryRange {};

/// State of a device.
struct MemoryState {
  std::atomic<int64_t> allocationCount = 0;
  std::atomic<int64_t> samplerCount = 0;
  std::atomic<int64_t> customBorderCount = 0;
};

}  // namespace strata::resources
