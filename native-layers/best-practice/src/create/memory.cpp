// Where buffers lie and what is mapped, and what rules/memory.ts asks of the driver.
#include "rules/memory.h"

#include "habits.h"
#include "playback.h"

namespace strata::practice {
namespace {

/// State of a device.
struct MemoryTypes {
  explicit MemoryTypes(Device& device) {
    device.instance.next.vkGetPhysicalDeviceMemoryProperties(device.physicalDevice, &properties);
  }

  VkPhysicalDeviceMemoryProperties properties{};
  std::atomic<bool> saidNoneIsLazy = false;
};

void noteBacking(const CallContext& call, VkBuffer buffer, VkDeviceMemory handle, VkDeviceSize offset) {
  if (!settings(call).indexBufferScanningEnable) return;
  auto* memory = objects::findSure(objects::storeOf(call), handle);
  if (memory == nullptr || memory->info.memoryTypeIndex >= VK_MAX_MEMORY_TYPES) return;
  auto* backing = objects::editNote<Backing>(call, buffer);
  if (backing == nullptr) return;
  const VkMemoryType& type = call.device().state<MemoryTypes>().properties.memoryTypes[memory->info.memoryTypeIndex];
  *backing = {Ref<VkDeviceMemory>(memory), offset, (type.propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) != 0};
}

/// The lock keeps the program's mapping apart from one of the layer's own.
template <typename PassOn>
VkResult mapMemory(const CallContext& call, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                   void** address, PassOn passOn) {
  if (!settings(call).indexBufferScanningEnable) return passOn();
  const std::lock_guard lock(playbackOf(call).buffers.mappingMutex);
  const VkResult result = passOn();
  auto* mapping = result == VK_SUCCESS && address != nullptr ? objects::editNote<Mapping>(call, memory) : nullptr;
  if (mapping != nullptr) *mapping = {static_cast<const uint8_t*>(*address), offset, size, mapping->timesMapped + 1};
  return result;
}

template <typename PassOn>
auto unmapMemory(const CallContext& call, VkDeviceMemory memory, PassOn passOn) {
  if (!settings(call).indexBufferScanningEnable) return passOn();
  const std::lock_guard lock(playbackOf(call).buffers.mappingMutex);
  if (auto* mapping = objects::findNote<Mapping>(call, memory)) mapping->address = nullptr;
  return passOn();
}

VkMemoryRequirements requirementsOf(rules::Context& c, VkImage image) {
  VkMemoryRequirements requirements{};
  const Device& device = c.call.device();
  if (!c.inDoubt()) device.next.vkGetImageMemoryRequirements(device.handle, image, &requirements);
  return requirements;
}

}  // namespace
}  // namespace strata::practice

namespace strata {

using namespace practice;

uint64_t rules::sizeOfBuffer(Context& c, VkBuffer buffer) {
  if (objects::findSure(objects::storeOf(c.call), buffer) == nullptr) return c.doubt<uint64_t>();
  VkMemoryRequirements requirements{};
  c.call.device().next.vkGetBufferMemoryRequirements(c.call.device().handle, buffer, &requirements);
  return requirements.size;
}

uint64_t rules::sizeOfImage(Context& c, VkImage image) { return requirementsOf(c, image).size; }
uint32_t rules::memoryTypesOf(Context& c, VkImage image) { return requirementsOf(c, image).memoryTypeBits; }

bool rules::isFirstWithoutLazyMemory(Context& c) {
  return !c.inDoubt() && !c.call.device().state<MemoryTypes>().saidNoneIsLazy.exchange(true);
}

VkResult hooks::vkAllocateMemory(Call<PFN_vkAllocateMemory>& call, VkDevice device,
                                 const VkMemoryAllocateInfo* pAllocateInfo, const VkAllocationCallbacks* pAllocator,
                                 VkDeviceMemory* pMemory) {
  noteHabit(call, Habit::kAllocation);
  return call.next(device, pAllocateInfo, pAllocator, pMemory);
}

VkResult hooks::vkBindBufferMemory(Call<PFN_vkBindBufferMemory>& call, VkDevice device, VkBuffer buffer,
                                   VkDeviceMemory memory, VkDeviceSize memoryOffset) {
  const VkResult result = call.next(device, buffer, memory, memoryOffset);
  if (result == VK_SUCCESS) noteBacking(call, buffer, memory, memoryOffset);
  return result;
}

VkResult hooks::vkBindBufferMemory2(Call<PFN_vkBindBufferMemory2>& call, VkDevice device, uint32_t bindInfoCount,
                                    const VkBindBufferMemoryInfo* pBindInfos) {
  const VkResult result = call.next(device, bindInfoCount, pBindInfos);
  if (result != VK_SUCCESS) return result;
  for (const auto& each : items(pBindInfos, bindInfoCount))
    noteBacking(call, each.buffer, each.memory, each.memoryOffset);
  return result;
}

VkResult hooks::vkMapMemory(Call<PFN_vkMapMemory>& call, VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                            VkDeviceSize size, VkMemoryMapFlags flags, void** ppData) {
  return mapMemory(call, memory, offset, size, ppData,
                   [&] { return call.next(device, memory, offset, size, flags, ppData); });
}

void hooks::vkUnmapMemory(Call<PFN_vkUnmapMemory>& call, VkDevice device, VkDeviceMemory memory) {
  unmapMemory(call, memory, [&] { call.next(device, memory); });
}

#ifdef VK_KHR_map_memory2
VkResult hooks::vkMapMemory2KHR(Call<PFN_vkMapMemory2KHR>& call, VkDevice device,
                                const VkMemoryMapInfoKHR* pMemoryMapInfo, void** ppData) {
  const auto passOn = [&] { return call.next(device, pMemoryMapInfo, ppData); };
  if (pMemoryMapInfo == nullptr) return passOn();
  return mapMemory(call, pMemoryMapInfo->memory, pMemoryMapInfo->offset, pMemoryMapInfo->size, ppData, passOn);
}

VkResult hooks::vkUnmapMemory2KHR(Call<PFN_vkUnmapMemory2KHR>& call, VkDevice device,
                                  const VkMemoryUnmapInfoKHR* pMemoryUnmapInfo) {
  return unmapMemory(call, pMemoryUnmapInfo != nullptr ? pMemoryUnmapInfo->memory : VK_NULL_HANDLE,
                     [&] { return call.next(device, pMemoryUnmapInfo); });
}
#endif

}  // namespace strata
