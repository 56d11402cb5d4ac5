#pragma once

#include "gpu.h"

namespace strata::demo {

struct Buffer {
  VkBuffer handle;
  /// Null unless the host can see it.
  uint8_t* mapped;
};

struct Image {
  VkImage handle;
  /// Null unless it is an attachment.
  VkImageView view;
};

enum class Visibility { kDevice, kHost };

/// Creates buffers and images in a few large blocks of memory. Nothing is freed before the device.
class Allocator {
 public:
  explicit Allocator(Gpu& gpu);

  Buffer createBuffer(const char* name, VkDeviceSize size, VkBufferUsageFlags usage, Visibility visibility);
  Image createImage(const char* name, VkFormat format, VkExtent2D extent, VkImageUsageFlags usage);

 private:
  struct Block {
    VkDeviceMemory memory;
    VkDeviceSize used;
    VkDeviceSize size;
    uint8_t* mapped;
  };
  struct Place {
    VkDeviceMemory memory;
    VkDeviceSize offset;
    uint8_t* mapped;
  };

  Place place(const VkMemoryRequirements& needs, VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred);
  uint32_t chooseType(uint32_t allowed, VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred) const;

  Gpu& gpu_;
  VkPhysicalDeviceMemoryProperties properties_{};
  VkDeviceSize granularity_ = 1;
  /// The block that is being filled, for each memory type.
  Block blocks_[VK_MAX_MEMORY_TYPES]{};
};

}  // namespace strata::demo
