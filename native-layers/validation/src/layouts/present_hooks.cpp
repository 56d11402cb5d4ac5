// The layout in which swapchain images are presented.
#include "journal/truth.h"
#include "layouts/image_parts.h"
#include "modules/layouts.h"
#include "queues/progress.h"
#include "report/finding.h"
#include "vk/chain.h"

namespace strata::layouts {
namespace {

/// A note of a swapchain. Several threads may ask for its images at once.
struct ImagesByIndex {
  objects::SpinLock lock;
  std::vector<VkImage> images;
};

objects::Object* imageAt(const CallContext& call, VkSwapchainKHR swapchain, uint32_t index) {
  auto* known = objects::findNote<ImagesByIndex>(call, swapchain);
  if (known == nullptr) return nullptr;
  const std::lock_guard guard(known->lock);
  return index < known->images.size() ? objects::findSure(call, known->images[index]) : nullptr;
}

void checkPresented(CallContext& call, objects::Object& image) {
  const journal::Page page = journal::blankPage(call.device(), image, kImages);
  if (page.parts.size == 0 || call.device().state<queues::Progress>().isLost()) return;
  const auto mismatch = journal::truthOf(image).check(page, {0, page.parts.size}, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
  if (!mismatch || mismatch->found == VK_IMAGE_LAYOUT_SHARED_PRESENT_KHR) return;
  const char* id = call.device().has(Extension::KHR_shared_presentable_image)
                       ? "VUID-VkPresentInfoKHR-pImageIndices-01430"
                       : "VUID-VkPresentInfoKHR-pImageIndices-01296";
  report::error(call, id, [&](messages::Message& message) { journal::describeMismatch(message, page, *mismatch); });
}

}  // namespace

VkResult hooks::vkGetSwapchainImagesKHR(Call<PFN_vkGetSwapchainImagesKHR>& call, VkDevice device,
                                        VkSwapchainKHR swapchain, uint32_t* pSwapchainImageCount,
                                        VkImage* pSwapchainImages) {
  const VkResult result = call.next(device, swapchain, pSwapchainImageCount, pSwapchainImages);
  if (result < VK_SUCCESS || call.hasErrors() || pSwapchainImages == nullptr) return result;
  if (auto* known = objects::editNote<ImagesByIndex>(call, swapchain)) {
    const std::lock_guard guard(known->lock);
    if (*pSwapchainImageCount > known->images.size()) {
      known->images.assign(pSwapchainImages, pSwapchainImages + *pSwapchainImageCount);
    }
  }
  return result;
}

VkResult hooks::vkCreateImage(Call<PFN_vkCreateImage>& call, VkDevice device, const VkImageCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkImage* pImage) {
  const auto* alias = pCreateInfo != nullptr ? findInChain<VkImageSwapchainCreateInfoKHR>(pCreateInfo->pNext) : nullptr;
  if (alias != nullptr && objects::editNote<HasAliases>(call, alias->swapchain) != nullptr) {
    // Command buffers that were recorded before now still follow them.
    for (uint32_t index = 0; objects::Object* image = imageAt(call, alias->swapchain, index); ++index) {
      journal::truthOf(*image).abandon();
    }
  }
  return call.next(device, pCreateInfo, pAllocator, pImage);
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  for (uint32_t index = 0; !call.hasErrors() && index < pPresentInfo->swapchainCount; ++index) {
    if (auto* image = imageAt(call, pPresentInfo->pSwapchains[index], pPresentInfo->pImageIndices[index])) {
      checkPresented(call, *image);
    }
  }
  return call.next(queue, pPresentInfo);
}

}  // namespace strata::layouts
