#include "host/aliased_buffer.h"

#include <numeric>

#include "strata/modules/rules/device_facts.h"
#include "vk/chain.h"

namespace strata::shader_check {

VkResult AliasedBuffer::create(Device& device, VkDeviceSize bytes, uint32_t handleCount) {
  std::vector<uint32_t> families(device.state<rules::DeviceFacts>().queueFamilies.size());
  std::iota(families.begin(), families.end(), 0);
  const VkBufferCreateInfo info{
      .sType = kStructureType<VkBufferCreateInfo>,
      .size = bytes,
      .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
      .sharingMode = families.size() > 1 ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE,
      .queueFamilyIndexCount = static_cast<uint32_t>(families.size()),
      .pQueueFamilyIndices = families.data()};
  VkResult result = mapped.create(device, bytes, info.usage, families);
  while (result == VK_SUCCESS && aliases.size() + 1 < handleCount) {
    VkBuffer alias = VK_NULL_HANDLE;
    result = device.next.vkCreateBuffer(device.handle, &info, nullptr, &alias);
    if (result != VK_SUCCESS) break;
    aliases.push_back(alias);
    result = device.next.vkBindBufferMemory(device.handle, alias, mapped.memory, 0);
  }
  return result;
}

void AliasedBuffer::destroy(const Device& device) {
  for (VkBuffer alias : aliases) device.next.vkDestroyBuffer(device.handle, alias, nullptr);
  aliases.clear();
  mapped.destroy(device);
}

}  // namespace strata::shader_check
