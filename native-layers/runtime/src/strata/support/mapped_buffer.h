#pragma once

#include <span>

#include "strata/objects/device.h"

namespace strata {

enum class MappedMemory {
  /// Cached by the host, where the device has such memory.
  kQuickToRead,
  /// A reset of the GPU loses what is in its caches, and may lose its own memory.
  kOutlastsDeviceLoss,
};

/// A buffer of the layer's own, in coherent memory that stays mapped.
struct MappedBuffer {
  /// Its contents start as zeros. It is shared among the families if there are several. A failure leaves nothing
  /// behind.
  VkResult create(const Device& device, VkDeviceSize size, VkBufferUsageFlags usage,
                  std::span<const uint32_t> queueFamilies = {}, MappedMemory kind = MappedMemory::kQuickToRead);
  void destroy(const Device& device);

  VkBuffer buffer = VK_NULL_HANDLE;
  VkDeviceMemory memory = VK_NULL_HANDLE;
  void* contents = nullptr;
};

}  // namespace strata
