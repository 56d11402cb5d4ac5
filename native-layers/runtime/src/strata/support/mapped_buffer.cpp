#include "strata/support/mapped_buffer.h"

#include <cstring>
#include <optional>
#include <vector>

#include "strata/objects/instance.h"
#include "vk/chain.h"

namespace strata {
namespace {

/// Of the flags in `mask`, a memory type has just those in `flags`.
struct MemoryWish {
  VkMemoryPropertyFlags mask;
  VkMemoryPropertyFlags flags;
};

/// The best first.
std::vector<MemoryWish> wishesFor(const Device& device, MappedMemory kind) {
  constexpr VkFlags kCached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
  constexpr VkFlags kUncached = VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD;
  constexpr VkFlags kLocal = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
  constexpr VkFlags kBoth = kUncached | kLocal;
  if (kind == MappedMemory::kQuickToRead) return {{kCached | kUncached, kCached}, {kUncached, 0}};
  if (!device.hasFeature("deviceCoherentMemory")) return {{kBoth, 0}, {kBoth, kLocal}};
  return {{kBoth, kUncached}, {kBoth, kBoth}, {kBoth, 0}, {kBoth, kLocal}};
}

std::optional<uint32_t> findMappableType(const Device& device, uint32_t allowed, MappedMemory kind) {
  constexpr VkFlags kNeeded = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  VkPhysicalDeviceMemoryProperties memory{};
  device.instance.next.vkGetPhysicalDeviceMemoryProperties(device.physicalDevice, &memory);
  for (const MemoryWish& wish : wishesFor(device, kind)) {
    for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
      const VkFlags flags = memory.memoryTypes[type].propertyFlags & (kNeeded | wish.mask);
      if ((allowed >> type & 1) != 0 && flags == (kNeeded | wish.flags)) return type;
    }
  }
  return std::nullopt;
}

VkResult createAndMap(MappedBuffer& made, const Device& device, const VkBufferCreateInfo& info, MappedMemory kind) {
  const DispatchTable& vk = device.next;
  VkBuffer buffer = VK_NULL_HANDLE;
  VkResult result = vk.vkCreateBuffer(device.handle, &info, nullptr, &buffer);
  if (result != VK_SUCCESS) return result;
  made.buffer = buffer;

  VkMemoryRequirements needs{};
  vk.vkGetBufferMemoryRequirements(device.handle, buffer, &needs);
  const std::optional<uint32_t> type = findMappableType(device, needs.memoryTypeBits, kind);
  if (!type) return VK_ERROR_FEATURE_NOT_PRESENT;
  const VkMemoryAllocateInfo allocation{kStructureType<VkMemoryAllocateInfo>, nullptr, needs.size, *type};
  VkDeviceMemory memory = VK_NULL_HANDLE;
  result = vk.vkAllocateMemory(device.handle, &allocation, nullptr, &memory);
  if (result != VK_SUCCESS) return result;
  made.memory = memory;

  result = vk.vkBindBufferMemory(device.handle, buffer, memory, 0);
  return result == VK_SUCCESS ? vk.vkMapMemory(device.handle, memory, 0, VK_WHOLE_SIZE, 0, &made.contents) : result;
}

}  // namespace

VkResult MappedBuffer::create(const Device& device, VkDeviceSize size, VkBufferUsageFlags usage,
                              std::span<const uint32_t> queueFamilies, MappedMemory kind) {
  auto info = makeStruct<VkBufferCreateInfo>();
  info.size = size;
  info.usage = usage;
  if (queueFamilies.size() > 1) {
    info.sharingMode = VK_SHARING_MODE_CONCURRENT;
    info.queueFamilyIndexCount = static_cast<uint32_t>(queueFamilies.size());
    info.pQueueFamilyIndices = queueFamilies.data();
  }
  const VkResult result = createAndMap(*this, device, info, kind);
  if (result == VK_SUCCESS) {
    std::memset(contents, 0, size);
  } else {
    destroy(device);
  }
  return result;
}

void MappedBuffer::destroy(const Device& device) {
  if (buffer != VK_NULL_HANDLE) device.next.vkDestroyBuffer(device.handle, buffer, nullptr);
  if (memory != VK_NULL_HANDLE) device.next.vkFreeMemory(device.handle, memory, nullptr);
  *this = {};
}

}  // namespace strata
