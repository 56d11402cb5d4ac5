#pragma once

#include "strata/support/mapped_buffer.h"

namespace strata::shader_check {

/// A mapped storage buffer for all queue families, under several handles.
/// Lavapipe finishes all earlier draws when a buffer that one of them writes is bound again, but goes by the handle.
struct AliasedBuffer {
  /// After a failure it must still be destroyed.
  VkResult create(Device& device, VkDeviceSize bytes, uint32_t handleCount);
  void destroy(const Device& device);
  uint32_t* words() const { return static_cast<uint32_t*>(mapped.contents); }
  VkBuffer handle(uint32_t index) const { return index == 0 ? mapped.buffer : aliases[index - 1]; }

  MappedBuffer mapped;
  std::vector<VkBuffer> aliases;
};

}  // namespace strata::shader_check
