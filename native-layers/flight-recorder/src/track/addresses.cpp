#include "track/addresses.h"

#include "track/recorder.h"

namespace strata::recorder {

Addresses::Addresses(const Device& device)
    : reportsFaults(device.hasFeature("VkPhysicalDeviceFaultFeaturesEXT.deviceFault")), device_(device) {}

void Addresses::create(VkBuffer buffer, const VkBufferCreateInfo& info) {
  // A chained struct may stand in for the usage.
  if (!reportsFaults || ((info.usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT) == 0 && !info.pNext)) return;
  const std::lock_guard lock(mutex_);
  live_[buffer] = {.buffer = buffer, .size = info.size};
}

void Addresses::locate(VkBuffer buffer, VkDeviceAddress address) {
  if (!reportsFaults) return;
  const std::lock_guard lock(mutex_);
  if (const auto found = live_.find(buffer); found != live_.end()) found->second.address = address;
}

void Addresses::destroy(VkBuffer buffer) {
  constexpr size_t kRemembered = 1024;
  if (!reportsFaults) return;
  const std::lock_guard lock(mutex_);
  const auto entry = live_.extract(buffer);
  if (!entry || entry.mapped().address == 0) return;
  BufferRange& gone = destroyed_.emplace_front(entry.mapped());
  gone.destroyed = true;
  gone.name = debugName(device_, VK_OBJECT_TYPE_BUFFER, handleValue(buffer));
  if (destroyed_.size() > kRemembered) destroyed_.pop_back();
}

std::optional<BufferRange> Addresses::resolve(VkDeviceAddress first, VkDeviceAddress last) const {
  constexpr uint64_t kLongestOverrun = 1 << 20;
  // 0 for an overlap.
  const auto distance = [&](const BufferRange& range) -> uint64_t {
    if (range.address == 0 || range.address > last) return UINT64_MAX;
    return first < range.address || first - range.address < range.size ? 0 : first - range.address - range.size + 1;
  };
  const std::lock_guard lock(mutex_);
  const BufferRange* nearest = nullptr;
  for (const auto& entry : live_) {
    if (distance(entry.second) <= (nearest != nullptr ? distance(*nearest) : kLongestOverrun)) nearest = &entry.second;
  }
  if (nearest == nullptr || distance(*nearest) > 0) {
    for (const BufferRange& range : destroyed_) {
      if (distance(range) == 0) return range;
    }
  }
  if (nearest == nullptr) return std::nullopt;
  BufferRange found = *nearest;
  found.name = debugName(device_, VK_OBJECT_TYPE_BUFFER, handleValue(found.buffer));
  return found;
}

VkResult hooks::vkCreateBuffer(Call<PFN_vkCreateBuffer>& call, VkDevice device, const VkBufferCreateInfo* pCreateInfo,
                               const VkAllocationCallbacks* pAllocator, VkBuffer* pBuffer) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pBuffer);
  if (result == VK_SUCCESS && pCreateInfo && pBuffer) recorderOf(call).addresses.create(*pBuffer, *pCreateInfo);
  return result;
}

VkDeviceAddress hooks::vkGetBufferDeviceAddress(Call<PFN_vkGetBufferDeviceAddress>& call, VkDevice device,
                                                const VkBufferDeviceAddressInfo* pInfo) {
  const VkDeviceAddress address = call.next(device, pInfo);
  if (pInfo != nullptr) recorderOf(call).addresses.locate(pInfo->buffer, address);
  return address;
}

void hooks::vkDestroyBuffer(Call<PFN_vkDestroyBuffer>& call, VkDevice device, VkBuffer buffer,
                            const VkAllocationCallbacks* pAllocator) {
  recorderOf(call).addresses.destroy(buffer);
  call.next(device, buffer, pAllocator);
}

}  // namespace strata::recorder
