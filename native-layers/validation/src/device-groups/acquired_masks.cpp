// Keeps the device mask of each acquire, and defines what rules/device-groups/presentation.ts declares.
#include <array>
#include <atomic>

#include "modules/device_masks.h"
#include "resources/answer.h"
#include "rules/device-groups/presentation.h"
#include "strata/modules/objects/tracked.h"
#include "vk/chain.h"

namespace strata::device_masks {
namespace {

/// Later images of a swapchain get no verdict.
constexpr uint32_t kMostImages = 64;

/// A note of a swapchain.
struct AcquiredMasks {
  std::array<std::atomic<uint32_t>, kMostImages> byIndex{};
};

bool gaveImage(VkResult result, const uint32_t* index) {
  return (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) && index != nullptr && *index < kMostImages;
}

}  // namespace

VkResult hooks::vkAcquireNextImageKHR(Call<PFN_vkAcquireNextImageKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                      uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t* pImageIndex) {
  const VkResult result = call.next(device, swapchain, timeout, semaphore, fence, pImageIndex);
  if (!gaveImage(result, pImageIndex)) return result;
  // This readies the image on all devices, so any of them may present it.
  if (auto* masks = objects::findNote<AcquiredMasks>(call, swapchain)) masks->byIndex[*pImageIndex] = 0;
  return result;
}

VkResult hooks::vkAcquireNextImage2KHR(Call<PFN_vkAcquireNextImage2KHR>& call, VkDevice device,
                                       const VkAcquireNextImageInfoKHR* pAcquireInfo, uint32_t* pImageIndex) {
  const VkResult result = call.next(device, pAcquireInfo, pImageIndex);
  if (pAcquireInfo == nullptr || !gaveImage(result, pImageIndex)) return result;
  if (auto* masks = objects::editNote<AcquiredMasks>(call, pAcquireInfo->swapchain)) {
    masks->byIndex[*pImageIndex] = !call.hasErrors() ? pAcquireInfo->deviceMask : 0;
  }
  return result;
}

}  // namespace strata::device_masks

namespace strata::rules {

uint32_t acquiredDeviceMask(Context& c, VkSwapchainKHR swapchain, uint32_t index) {
  const auto* masks = objects::findNote<device_masks::AcquiredMasks>(c.call, swapchain);
  return masks != nullptr && index < masks->byIndex.size() ? masks->byIndex[index].load() : 0;
}

const VkDeviceGroupPresentCapabilitiesKHR* presentCapabilities(Context& c) {
  const Device& device = c.call.device();
  const auto query = device.next.vkGetDeviceGroupPresentCapabilitiesKHR;
  auto capabilities = makeStruct<VkDeviceGroupPresentCapabilitiesKHR>();
  return query != nullptr && query(device.handle, &capabilities) == VK_SUCCESS ? answer(capabilities) : nullptr;
}

}  // namespace strata::rules
