#include <algorithm>

#include "core/call.h"
#include "core/devices.h"
#include "queue/queue.h"
#include "strata/support/enumerate.h"
#include "test_driver/implemented.h"
#include "vk/chain.h"

namespace strata::driver {
namespace {

constexpr uint32_t kMostSwapchainImages = 64;

struct Swapchain : Object {
  Swapchain() : Object(VK_OBJECT_TYPE_SWAPCHAIN_KHR) {}

  std::vector<VkImage> images;
  /// In the order in which they were presented.
  std::deque<uint32_t> free;
};

void releaseImage(VkSwapchainKHR swapchain, uint32_t index) {
  auto* found = find<Swapchain>(swapchain);
  if (found == nullptr || index >= found->images.size()) return;
  if (std::find(found->free.begin(), found->free.end(), index) == found->free.end()) found->free.push_back(index);
}

bool hasFreeImage(VkSwapchainKHR swapchain) {
  return find<Swapchain>(swapchain) != nullptr && !find<Swapchain>(swapchain)->free.empty();
}

}  // namespace

VkResult impl::vkGetPhysicalDeviceSurfaceSupportKHR(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR,
                                                    VkBool32* out) {
  const std::vector<Value>& families = configOf(device).json["presentFamilies"].items;
  *out = family < families.size() ? static_cast<VkBool32>(families[family].bits) : VK_FALSE;
  return VK_SUCCESS;
}

VkResult impl::vkCreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR* info, const VkAllocationCallbacks*,
                                    VkSwapchainKHR* out) {
  publish(std::make_unique<Swapchain>(), &own<Device>(device), out);
  Swapchain& swapchain = *find<Swapchain>(*out);
  // A repeated handle brings its images with it.
  for (auto index = static_cast<uint32_t>(swapchain.images.size());
       index < std::clamp(info->minImageCount, 1U, kMostSwapchainImages); ++index) {
    publish(std::make_unique<Object>(VK_OBJECT_TYPE_IMAGE), &swapchain, &swapchain.images.emplace_back());
    swapchain.free.push_back(index);
  }
  return VK_SUCCESS;
}

VkResult impl::vkCreateSharedSwapchainsKHR(VkDevice device, uint32_t count, const VkSwapchainCreateInfoKHR* infos,
                                           const VkAllocationCallbacks*, VkSwapchainKHR* out) {
  for (uint32_t index = 0; index < count; ++index)
    impl::vkCreateSwapchainKHR(device, &infos[index], nullptr, &out[index]);
  return VK_SUCCESS;
}

VkResult impl::vkGetSwapchainImagesKHR(VkDevice, VkSwapchainKHR swapchain, uint32_t* count, VkImage* out) {
  const auto* found = find<Swapchain>(swapchain);
  return answerEnumeration<VkImage>(found != nullptr ? found->images : std::vector<VkImage>(), count, out);
}

VkResult impl::vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout, VkSemaphore semaphore,
                                     VkFence fence, uint32_t* out) {
  if (find<Swapchain>(swapchain) == nullptr) return VK_ERROR_OUT_OF_DATE_KHR;
  // With no present pending, no image will come back.
  const VkResult waited =
      waitOnDevice(device, timeout, [=] { return hasFreeImage(swapchain) || own<Device>(device).isIdle(); });
  if (waited < 0) return waited;
  if (!hasFreeImage(swapchain)) return timeout == 0 ? VK_NOT_READY : VK_TIMEOUT;
  std::deque<uint32_t>& free = find<Swapchain>(swapchain)->free;
  *out = free.front();
  free.pop_front();
  SemaphorePoint::toSignal(semaphore, 0).signal();
  signalFence(fence);
  return VK_SUCCESS;
}

VkResult impl::vkAcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR* info, uint32_t* out) {
  return impl::vkAcquireNextImageKHR(device, info->swapchain, info->timeout, info->semaphore, info->fence, out);
}

VkResult impl::vkReleaseSwapchainImagesEXT(VkDevice, const VkReleaseSwapchainImagesInfoEXT* info) {
  for (const uint32_t index : items(info->pImageIndices, info->imageIndexCount)) releaseImage(info->swapchain, index);
  return VK_SUCCESS;
}

VkResult impl::vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR* info) {
  Batch& batch = own<Queue>(queue).pending.emplace_back();
  for (VkSemaphore semaphore : items(info->pWaitSemaphores, info->waitSemaphoreCount)) {
    batch.waits.push_back(SemaphorePoint::toWaitFor(semaphore, 0));
  }
  std::vector<std::pair<VkSwapchainKHR, uint32_t>> images;
  for (uint32_t index = 0;
       info->pImageIndices != nullptr && info->pSwapchains != nullptr && index < info->swapchainCount; ++index) {
    images.emplace_back(info->pSwapchains[index], info->pImageIndices[index]);
  }
  std::vector<VkFence> fences;
  if (const auto* chained = findInChain<VkSwapchainPresentFenceInfoEXT>(info->pNext)) {
    for (VkFence fence : items(chained->pFences, chained->swapchainCount)) fences.push_back(fence);
  }
  batch.finish = [images, fences] {
    for (const auto& [swapchain, index] : images) releaseImage(swapchain, index);
    for (VkFence fence : fences) signalFence(fence);
  };
  for (VkResult& result : items(info->pResults, info->swapchainCount))
    result = static_cast<VkResult>(Call::current().result());
  return VK_SUCCESS;
}

}  // namespace strata::driver
