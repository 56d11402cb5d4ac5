#include "modules/names.h"

namespace strata::names {
namespace {

ObjectNames& namesOf(const CallContext& call) { return call.instance().state<ObjectNames>(); }

}  // namespace

VkResult hooks::vkSetDebugUtilsObjectNameEXT(Call<PFN_vkSetDebugUtilsObjectNameEXT>& call, VkDevice device,
                                             const VkDebugUtilsObjectNameInfoEXT* pNameInfo) {
  if (pNameInfo != nullptr) {
    namesOf(call).set(pNameInfo->objectType, pNameInfo->objectHandle, textOf(pNameInfo->pObjectName));
  }
  return call.next(device, pNameInfo);
}

VkResult hooks::vkDebugMarkerSetObjectNameEXT(Call<PFN_vkDebugMarkerSetObjectNameEXT>& call, VkDevice device,
                                              const VkDebugMarkerObjectNameInfoEXT* pNameInfo) {
  if (pNameInfo != nullptr) {
    namesOf(call).set(fromReportType(pNameInfo->objectType), pNameInfo->object, textOf(pNameInfo->pObjectName));
  }
  return call.next(device, pNameInfo);
}

VkResult hooks::vkAllocateCommandBuffers(Call<PFN_vkAllocateCommandBuffers>& call, VkDevice device,
                                         const VkCommandBufferAllocateInfo* pAllocateInfo,
                                         VkCommandBuffer* pCommandBuffers) {
  const VkResult result = call.next(device, pAllocateInfo, pCommandBuffers);
  if (result != VK_SUCCESS || pAllocateInfo == nullptr) return result;
  namesOf(call).allocate({VK_OBJECT_TYPE_COMMAND_POOL, handleValue(pAllocateInfo->commandPool)},
                         VK_OBJECT_TYPE_COMMAND_BUFFER, pCommandBuffers, pAllocateInfo->commandBufferCount);
  return result;
}

void hooks::vkDestroyCommandPool(Call<PFN_vkDestroyCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                 const VkAllocationCallbacks* pAllocator) {
  namesOf(call).forgetAllocatedFrom({VK_OBJECT_TYPE_COMMAND_POOL, handleValue(commandPool)});
  namesOf(call).forget(VK_OBJECT_TYPE_COMMAND_POOL, &commandPool, 1);
  call.next(device, commandPool, pAllocator);
}

VkResult hooks::vkAllocateDescriptorSets(Call<PFN_vkAllocateDescriptorSets>& call, VkDevice device,
                                         const VkDescriptorSetAllocateInfo* pAllocateInfo,
                                         VkDescriptorSet* pDescriptorSets) {
  const VkResult result = call.next(device, pAllocateInfo, pDescriptorSets);
  if (result != VK_SUCCESS || pAllocateInfo == nullptr) return result;
  namesOf(call).allocate({VK_OBJECT_TYPE_DESCRIPTOR_POOL, handleValue(pAllocateInfo->descriptorPool)},
                         VK_OBJECT_TYPE_DESCRIPTOR_SET, pDescriptorSets, pAllocateInfo->descriptorSetCount);
  return result;
}

VkResult hooks::vkResetDescriptorPool(Call<PFN_vkResetDescriptorPool>& call, VkDevice device,
                                      VkDescriptorPool descriptorPool, VkDescriptorPoolResetFlags flags) {
  namesOf(call).forgetAllocatedFrom({VK_OBJECT_TYPE_DESCRIPTOR_POOL, handleValue(descriptorPool)});
  return call.next(device, descriptorPool, flags);
}

void hooks::vkDestroyDescriptorPool(Call<PFN_vkDestroyDescriptorPool>& call, VkDevice device,
                                    VkDescriptorPool descriptorPool, const VkAllocationCallbacks* pAllocator) {
  namesOf(call).forgetAllocatedFrom({VK_OBJECT_TYPE_DESCRIPTOR_POOL, handleValue(descriptorPool)});
  namesOf(call).forget(VK_OBJECT_TYPE_DESCRIPTOR_POOL, &descriptorPool, 1);
  call.next(device, descriptorPool, pAllocator);
}

}  // namespace strata::names
