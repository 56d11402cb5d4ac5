// Follows swapchains, and their images from acquire to present.
#include "modules/queues.h"
#include "queues/batch_semaphores.h"
#include "queues/completion.h"
#include "queues/swapchain.h"
#include "strata/support/present_fences.h"

namespace strata::queues {
namespace {

void noteAcquire(const CallContext& call, VkResult result, const VkAcquireNextImageInfoKHR& info,
                 const uint32_t* index) {
  // No driver has as many, and a wrong index must not take all memory.
  constexpr uint32_t kMostImages = 1024;
  learnFrom(call, result == VK_SUBOPTIMAL_KHR ? VK_SUCCESS : result, [&](Progress& progress) {
    Point present = 0;
    auto* swapchain = objects::findNote<Swapchain>(call, info.swapchain);
    if (swapchain != nullptr && index != nullptr && *index < kMostImages) {
      if (*index >= swapchain->images.size()) swapchain->images.resize(*index + 1);
      swapchain->images[*index].isAcquired = true;
      present = swapchain->images[*index].present;
    }
    bool isFollowed = !progress.missesPayloads;
    if (Semaphore* semaphore = findSemaphore(call, info.semaphore)) {
      semaphore->payload = Semaphore::Payload::kSignaled;
      semaphore->signaler = present;
      semaphore->isAcquired = true;
      isFollowed = isFollowed && !semaphore->isExternal;
    }
    if (auto* fence = objects::findNote<Fence>(call, info.fence)) {
      fence->payload = Fence::Payload::kAwaitingWindow;
      fence->point = present;
      isFollowed = isFollowed && !fence->isExternal;
    }
    if (!isFollowed) progress.complete(present, Evidence::kPresumed);
  });
}

void giveBack(const CallContext& call, VkSwapchainKHR handle, uint32_t index, std::optional<Point> present) {
  auto* swapchain = objects::findNote<Swapchain>(call, handle);
  if (swapchain == nullptr || index >= swapchain->images.size()) return;
  swapchain->images[index].isAcquired = swapchain->isShared;
  if (present) swapchain->images[index].present = *present;
}

/// With any other result, even an error, the present may have been queued.
bool wasRefused(const CallContext& call, VkResult result) {
  return !call.wentDown() || result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY ||
         result == VK_ERROR_VALIDATION_FAILED_EXT;
}

}  // namespace

VkResult hooks::vkCreateSwapchainKHR(Call<PFN_vkCreateSwapchainKHR>& call, VkDevice device,
                                     const VkSwapchainCreateInfoKHR* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkSwapchainKHR* pSwapchain) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSwapchain);
  if (!call.wentDown() || pCreateInfo == nullptr || pSwapchain == nullptr) return result;
  withProgress(call, [&](Progress&) {
    // It is retired even if the call has failed.
    if (auto* old = objects::findNote<Swapchain>(call, pCreateInfo->oldSwapchain)) old->isRetired = true;
    auto* made = result == VK_SUCCESS ? objects::editNote<Swapchain>(call, *pSwapchain) : nullptr;
    if (made == nullptr) return;
    made->isShared = pCreateInfo->presentMode == VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
                     pCreateInfo->presentMode == VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
    if (auto* surface = objects::editNote<Surface>(call, pCreateInfo->surface)) ++surface->swapchainCount;
  });
  return result;
}

void hooks::vkDestroySwapchainKHR(Call<PFN_vkDestroySwapchainKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                  const VkAllocationCallbacks* pAllocator) {
  const auto* tracked = objects::findTracked(objects::storeOf(call), swapchain);
  auto* surface = tracked != nullptr ? objects::findNote<Surface>(call, tracked->info.surface) : nullptr;
  if (surface != nullptr) --surface->swapchainCount;
  call.next(device, swapchain, pAllocator);
}

VkResult hooks::vkAcquireNextImageKHR(Call<PFN_vkAcquireNextImageKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                      uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t* pImageIndex) {
  const VkResult result = call.next(device, swapchain, timeout, semaphore, fence, pImageIndex);
  noteAcquire(call, result, {.swapchain = swapchain, .semaphore = semaphore, .fence = fence}, pImageIndex);
  return result;
}

VkResult hooks::vkAcquireNextImage2KHR(Call<PFN_vkAcquireNextImage2KHR>& call, VkDevice device,
                                       const VkAcquireNextImageInfoKHR* pAcquireInfo, uint32_t* pImageIndex) {
  const VkResult result = call.next(device, pAcquireInfo, pImageIndex);
  if (pAcquireInfo != nullptr) noteAcquire(call, result, *pAcquireInfo, pImageIndex);
  return result;
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  if (pPresentInfo == nullptr) return call.next(queue, pPresentInfo);
  const VkPresentInfoKHR& present = *pPresentInfo;
  const Point point = call.queue().state<QueueState>().lane->advance();
  const auto waits = items(present.pWaitSemaphores, present.waitSemaphoreCount);
  const auto swapchains = items(present.pSwapchains, present.pImageIndices != nullptr ? present.swapchainCount : 0);

  Synchronizer synchronizer(call, kPresentSync, 0, point);
  for (uint32_t index = 0; index < waits.size(); ++index)
    synchronizer.wait({waits[index], index, std::nullopt, nullptr});
  for (VkFence fence : fencesOf(present)) {
    if (fence != VK_NULL_HANDLE) synchronizer.signal(fence, Fence::Payload::kAwaitingWindow);
  }
  synchronizer.finish();

  const VkResult result = call.next(queue, pPresentInfo);
  Synchronizer after(call, kPresentSync, 0, point);
  if (result == VK_ERROR_DEVICE_LOST) {
    call.device().state<Progress>().loseDevice();
  } else if (wasRefused(call, result)) {
    // No later wait can show what these semaphores would have.
    call.device().state<Progress>().complete(point, Evidence::kPresumed);
    for (VkSemaphore semaphore : waits) after.undo(semaphore);
    for (VkFence fence : fencesOf(present)) after.undo(fence);
  } else {
    // The program keeps other threads off the swapchains until the call returns.
    for (size_t index = 0; index < swapchains.size(); ++index)
      giveBack(call, swapchains[index], present.pImageIndices[index], point);
  }
  after.finish();
  return result;
}

#ifdef VK_EXT_swapchain_maintenance1
VkResult hooks::vkReleaseSwapchainImagesEXT(Call<PFN_vkReleaseSwapchainImagesEXT>& call, VkDevice device,
                                            const VkReleaseSwapchainImagesInfoEXT* pReleaseInfo) {
  const VkResult result = call.next(device, pReleaseInfo);
  if (pReleaseInfo == nullptr) return result;
  return learnFrom(call, result, [&](Progress&) {
    for (const uint32_t index : items(pReleaseInfo->pImageIndices, pReleaseInfo->imageIndexCount)) {
      giveBack(call, pReleaseInfo->swapchain, index, std::nullopt);
    }
  });
}
#endif

}  // namespace strata::queues
