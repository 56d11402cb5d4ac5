#include "lifecycle/foundation.h"
#include "modules/lifetimes.h"
#include "strata/modules/objects/tracked.h"

namespace strata::lifetimes {
namespace {

template <typename Made, typename Part>
void noteFoundation(const CallContext& call, Made made, std::span<const Part> parts) {
  auto* foundation = objects::editNote<lifecycle::Foundation>(call, made);
  if (foundation == nullptr) return;
  for (Part handle : parts) {
    objects::Object* part = objects::findSure(call, handle);
    if (part != nullptr) foundation->parts.push_back({part, part->handle(), part->generation.load()});
  }
}

}  // namespace

VkResult hooks::vkCreateBufferView(Call<PFN_vkCreateBufferView>& call, VkDevice device,
                                   const VkBufferViewCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                   VkBufferView* pView) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pView);
  if (result == VK_SUCCESS && !call.hasErrors()) noteFoundation(call, *pView, items(&pCreateInfo->buffer, 1));
  return result;
}

VkResult hooks::vkCreateImageView(Call<PFN_vkCreateImageView>& call, VkDevice device,
                                  const VkImageViewCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                  VkImageView* pView) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pView);
  if (result == VK_SUCCESS && !call.hasErrors()) noteFoundation(call, *pView, items(&pCreateInfo->image, 1));
  return result;
}

VkResult hooks::vkCreateFramebuffer(Call<PFN_vkCreateFramebuffer>& call, VkDevice device,
                                    const VkFramebufferCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkFramebuffer* pFramebuffer) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pFramebuffer);
  if (result != VK_SUCCESS || call.hasErrors() || (pCreateInfo->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) != 0) {
    return result;
  }
  noteFoundation(call, *pFramebuffer, items(pCreateInfo->pAttachments, pCreateInfo->attachmentCount));
  return result;
}

}  // namespace strata::lifetimes
