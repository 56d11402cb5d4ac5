// Keeps each device's MemoryState. A call that was vetoed does not come here.
#include "modules/resources.h"
#include "resources/memory_state.h"
#include "vk/chain.h"

namespace strata::resources {
namespace {

MemoryState& stateOf(const CallContext& call) { return call.device().state<MemoryState>(); }

template <typename Handle>
void noteBinding(const CallContext& call, Handle resource, VkDeviceMemory memory, VkImageAspectFlags planes) {
  const objects::Store& store = objects::storeOf(call);
  objects::Object* object = objects::findSure(store, resource);
  if (object == nullptr) return;
  auto& binding = object->notes.template edit<Binding>();
  binding.planes |= planes;
  if (planes == kAllPlanes) binding.memory = objects::Ref<VkDeviceMemory>(store.find(memory));
}

void noteMapping(const CallContext& call, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size) {
  auto* object = objects::findSure(call, memory);
  if (object == nullptr) return;
  auto& mapping = object->notes.edit<Mapping>();
  mapping.offset = offset;
  mapping.size = size == VK_WHOLE_SIZE ? object->info.allocationSize - offset : size;
}

bool hasCustomBorder(const VkSamplerCreateInfo& info) {
  return info.borderColor == VK_BORDER_COLOR_FLOAT_CUSTOM_EXT || info.borderColor == VK_BORDER_COLOR_INT_CUSTOM_EXT;
}

}  // namespace

VkResult hooks::vkBindBufferMemory(Call<PFN_vkBindBufferMemory>& call, VkDevice device, VkBuffer buffer,
                                   VkDeviceMemory memory, VkDeviceSize memoryOffset) {
  const VkResult result = call.next(device, buffer, memory, memoryOffset);
  if (result == VK_SUCCESS) noteBinding(call, buffer, memory, kAllPlanes);
  return result;
}

VkResult hooks::vkBindImageMemory(Call<PFN_vkBindImageMemory>& call, VkDevice device, VkImage image,
                                  VkDeviceMemory memory, VkDeviceSize memoryOffset) {
  const VkResult result = call.next(device, image, memory, memoryOffset);
  if (result == VK_SUCCESS) noteBinding(call, image, memory, kAllPlanes);
  return result;
}

VkResult hooks::vkBindBufferMemory2(Call<PFN_vkBindBufferMemory2>& call, VkDevice device, uint32_t bindInfoCount,
                                    const VkBindBufferMemoryInfo* pBindInfos) {
  const VkResult result = call.next(device, bindInfoCount, pBindInfos);
  if (result != VK_SUCCESS) return result;
  for (const auto& bind : items(pBindInfos, bindInfoCount)) noteBinding(call, bind.buffer, bind.memory, kAllPlanes);
  return result;
}

VkResult hooks::vkBindImageMemory2(Call<PFN_vkBindImageMemory2>& call, VkDevice device, uint32_t bindInfoCount,
                                   const VkBindImageMemoryInfo* pBindInfos) {
  const VkResult result = call.next(device, bindInfoCount, pBindInfos);
  if (result != VK_SUCCESS) return result;
  for (const auto& bind : items(pBindInfos, bindInfoCount)) {
    const auto* plane = findInChain<VkBindImagePlaneMemoryInfo>(bind.pNext);
    noteBinding(call, bind.image, bind.memory, plane != nullptr ? VkImageAspectFlags{plane->planeAspect} : kAllPlanes);
  }
  return result;
}

VkResult hooks::vkMapMemory(Call<PFN_vkMapMemory>& call, VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                            VkDeviceSize size, VkMemoryMapFlags flags, void** ppData) {
  const VkResult result = call.next(device, memory, offset, size, flags, ppData);
  if (result == VK_SUCCESS) noteMapping(call, memory, offset, size);
  return result;
}

void hooks::vkUnmapMemory(Call<PFN_vkUnmapMemory>& call, VkDevice device, VkDeviceMemory memory) {
  noteMapping(call, memory, 0, 0);
  call.next(device, memory);
}

VkResult hooks::vkAllocateMemory(Call<PFN_vkAllocateMemory>& call, VkDevice device,
                                 const VkMemoryAllocateInfo* pAllocateInfo, const VkAllocationCallbacks* pAllocator,
                                 VkDeviceMemory* pMemory) {
  const VkResult result = call.next(device, pAllocateInfo, pAllocator, pMemory);
  if (result == VK_SUCCESS) ++stateOf(call).allocationCount;
  return result;
}

void hooks::vkFreeMemory(Call<PFN_vkFreeMemory>& call, VkDevice device, VkDeviceMemory memory,
                         const VkAllocationCallbacks* pAllocator) {
  if (memory != VK_NULL_HANDLE) --stateOf(call).allocationCount;
  call.next(device, memory, pAllocator);
}

VkResult hooks::vkCreateSampler(Call<PFN_vkCreateSampler>& call, VkDevice device,
                                const VkSamplerCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                VkSampler* pSampler) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSampler);
  if (result != VK_SUCCESS) return result;
  ++stateOf(call).samplerCount;
  if (pCreateInfo != nullptr && hasCustomBorder(*pCreateInfo)) ++stateOf(call).customBorderCount;
  return result;
}

void hooks::vkDestroySampler(Call<PFN_vkDestroySampler>& call, VkDevice device, VkSampler sampler,
                             const VkAllocationCallbacks* pAllocator) {
  if (sampler != VK_NULL_HANDLE) {
    --stateOf(call).samplerCount;
    // In doubt, count too few.
    const auto* known = objects::findSure(call, sampler);
    if (known == nullptr || hasCustomBorder(known->info)) --stateOf(call).customBorderCount;
  }
  call.next(device, sampler, pAllocator);
}

}  // namespace strata::resources
