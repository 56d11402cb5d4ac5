#include <algorithm>

#include "core/devices.h"
#include "core/outputs.h"
#include "queue/memory.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

constexpr VkDeviceSize kBufferAlignment = 16;

bool isSparse(const VkBufferCreateInfo& info) { return (info.flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) != 0; }

VkMemoryRequirements bufferRequirements(const DeviceConfig& config, const VkBufferCreateInfo& info) {
  const VkPhysicalDeviceLimits& limits = config.properties.limits;
  const VkDeviceSize alignment =
      std::max({isSparse(info) ? kSparseBlockSize : kBufferAlignment, limits.minUniformBufferOffsetAlignment,
                limits.minStorageBufferOffsetAlignment, limits.minTexelBufferOffsetAlignment});
  const bool isProtected = (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0;
  return {alignUp(info.size, alignment), alignment, memoryTypesFor(config, false, isProtected)};
}

}  // namespace

VkResult impl::vkCreateBuffer(VkDevice device, const VkBufferCreateInfo* info, const VkAllocationCallbacks*,
                              VkBuffer* out) {
  auto buffer = std::make_unique<Buffer>();
  buffer->size = info->size;
  buffer->requirements = bufferRequirements(configOf(device), *info);
  if (isSparse(*info)) buffer->address = reserveAddresses(info->size);
  return publish(std::move(buffer), &own<Device>(device), out);
}

void impl::vkGetBufferMemoryRequirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements* out) {
  fillOutput(configOf(device).outputs, out);
  if (const auto* found = find<Buffer>(buffer)) *out = found->requirements;
}

void impl::vkGetBufferMemoryRequirements2(VkDevice device, const VkBufferMemoryRequirementsInfo2* info,
                                          VkMemoryRequirements2* out) {
  fillOutput(configOf(device).outputs, out);
  impl::vkGetBufferMemoryRequirements(device, info->buffer, &out->memoryRequirements);
}

void impl::vkGetDeviceBufferMemoryRequirements(VkDevice device, const VkDeviceBufferMemoryRequirements* info,
                                               VkMemoryRequirements2* out) {
  fillOutput(configOf(device).outputs, out);
  if (info->pCreateInfo != nullptr) out->memoryRequirements = bufferRequirements(configOf(device), *info->pCreateInfo);
}

VkResult impl::vkBindBufferMemory(VkDevice, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset) {
  auto* found = find<Buffer>(buffer);
  const auto* backing = find<Memory>(memory);
  if (found != nullptr && backing != nullptr) {
    found->bind({0, found->size, memory, offset});
    found->address = backing->address + offset;
  }
  return VK_SUCCESS;
}

VkResult impl::vkBindBufferMemory2(VkDevice device, uint32_t count, const VkBindBufferMemoryInfo* infos) {
  for (const auto& info : items(infos, count))
    impl::vkBindBufferMemory(device, info.buffer, info.memory, info.memoryOffset);
  return VK_SUCCESS;
}

VkDeviceAddress impl::vkGetBufferDeviceAddress(VkDevice, const VkBufferDeviceAddressInfo* info) {
  const auto* found = find<Buffer>(info->buffer);
  return found != nullptr ? found->address : 0;
}

}  // namespace strata::driver
