#include "core/devices.h"
#include "queue/memory.h"
#include "test_driver/implemented.h"
#include "vk/chain.h"

namespace strata::driver {

VkResult impl::vkAllocateMemory(VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks*,
                                VkDeviceMemory* out) {
  const VkPhysicalDeviceMemoryProperties& offered = configOf(device).memory;
  // An index that is out of range is taken for the first type.
  const VkMemoryType& type =
      offered.memoryTypes[info->memoryTypeIndex < offered.memoryTypeCount ? info->memoryTypeIndex % VK_MAX_MEMORY_TYPES
                                                                          : 0];
  if (info->allocationSize > offered.memoryHeaps[type.heapIndex % VK_MAX_MEMORY_HEAPS].size)
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  auto memory = std::make_unique<Memory>();
  memory->properties = type.propertyFlags;
  memory->size = info->allocationSize;
  memory->address = reserveAddresses(memory->size);
  if (const auto* host = findInChain<VkImportMemoryHostPointerInfoEXT>(info->pNext))
    memory->imported = host->pHostPointer;
  return publish(std::move(memory), &own<Device>(device), out);
}

VkResult impl::vkMapMemory(VkDevice, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize, VkMemoryMapFlags,
                           void** out) {
  auto* found = find<Memory>(memory);
  const bool mappable = found != nullptr && offset < found->size && found->bytes() != nullptr;
  *out = mappable ? found->bytes() + offset : nullptr;
  return mappable ? VK_SUCCESS : VK_ERROR_MEMORY_MAP_FAILED;
}

#ifdef VK_KHR_map_memory2
VkResult impl::vkMapMemory2KHR(VkDevice device, const VkMemoryMapInfoKHR* info, void** out) {
  return impl::vkMapMemory(device, info->memory, info->offset, info->size, info->flags, out);
}
#endif

void impl::vkGetDeviceMemoryCommitment(VkDevice, VkDeviceMemory memory, VkDeviceSize* out) {
  const auto* found = find<Memory>(memory);
  *out = found == nullptr || (found->properties & VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT) != 0 ? 0 : found->size;
}

}  // namespace strata::driver
