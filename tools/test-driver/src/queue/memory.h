#pragma once

#include <functional>

#include "core/driver.h"

namespace strata::driver {

inline constexpr VkDeviceSize kSparseBlockSize = 65536;

struct Memory : Object {
  Memory() : Object(VK_OBJECT_TYPE_DEVICE_MEMORY) {}
  ~Memory() override;

  VkDeviceSize size = 0;
  VkDeviceAddress address = 0;
  VkMemoryPropertyFlags properties = 0;
  /// The program's own, with VK_EXT_external_memory_host.
  void* imported = nullptr;

  /// Reserved on first use. Null if the host cannot.
  char* bytes();

 private:
  void* mapping_ = nullptr;
};

struct Buffer : Object {
  Buffer() : Object(VK_OBJECT_TYPE_BUFFER) {}

  VkDeviceSize size = 0;
  VkDeviceAddress address = 0;
  VkMemoryRequirements requirements{};
  /// They do not overlap.
  std::vector<VkSparseMemoryBind> bindings;

  /// Replaces what was bound in that range.
  void bind(const VkSparseMemoryBind& binding);
};

/// Device addresses that nothing else has, with a gap on each side.
VkDeviceAddress reserveAddresses(VkDeviceSize size);

/// Lazily allocated types suit only transient images, and protected types only protected resources.
uint32_t memoryTypesFor(const DeviceConfig& config, bool transient, bool isProtected);

/// Visits the parts of a buffer's range that have memory: `visit(bytes, offset from the range's start, size)`.
void forEachBacked(VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                   const std::function<void(char*, VkDeviceSize, VkDeviceSize)>& visit);

/// What falls outside the buffer or its memory is dropped.
void writeBuffer(VkBuffer buffer, VkDeviceSize offset, const void* data, VkDeviceSize size);

inline VkDeviceSize alignUp(VkDeviceSize size, VkDeviceSize alignment) {
  return (size + alignment - 1) / alignment * alignment;
}

}  // namespace strata::driver
