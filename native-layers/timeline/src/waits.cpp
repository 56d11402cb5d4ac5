#include "call_record.h"
#include "capture/host_wait.h"
#include "signals.h"
#include "strata/modules/frames/own_calls.h"
#include "vk/names.h"

namespace strata {
namespace {

using records::WaitTarget;

/// Times a call from its making until `end`.
class Wait {
 public:
  Wait(const CallContext& call, WaitTarget target, bool blocks = true)
      : record_(beginRecord<records::HostWait>(call)), blocks_(blocks && !frames::isOuterLayersCall()) {
    record_.waitsFor = target;
  }

  void add(uint64_t object, uint64_t submission = 0) {
    objects_.push_back(object);
    if (submission != 0) submissions_.push_back(submission);
  }

  VkResult end(VkResult result) {
    if (!blocks_) return result;
    record_.endNs = capture::nowNs();
    record_.objects = objects_;
    record_.submissions = submissions_;
    record_.result = textOf(enumName(result));
    capture::write(record_);
    return result;
  }

 private:
  records::HostWait record_;
  bool blocks_;
  std::vector<uint64_t> objects_;
  std::vector<uint64_t> submissions_;
};

}  // namespace

// These look for the submissions after the wait, since another thread may make them during it.

VkResult hooks::vkWaitForFences(Call<PFN_vkWaitForFences>& call, VkDevice device, uint32_t count,
                                const VkFence* pFences, VkBool32 waitAll, uint64_t timeout) {
  Wait wait(call, WaitTarget::gpu, timeout != 0);
  const VkResult result = call.next(device, count, pFences, waitAll, timeout);
  for (VkFence fence : items(pFences, count)) wait.add(handleValue(fence), signals::signallerOf(call.device(), fence));
  return wait.end(result);
}

VkResult hooks::vkWaitSemaphores(Call<PFN_vkWaitSemaphores>& call, VkDevice device,
                                 const VkSemaphoreWaitInfo* pWaitInfo, uint64_t timeout) {
  Wait wait(call, WaitTarget::gpu, timeout != 0);
  const VkResult result = call.next(device, pWaitInfo, timeout);
  if (pWaitInfo != nullptr && pWaitInfo->pValues != nullptr) {
    const uint64_t* value = pWaitInfo->pValues;
    for (VkSemaphore semaphore : items(pWaitInfo->pSemaphores, pWaitInfo->semaphoreCount)) {
      wait.add(handleValue(semaphore), signals::wait(call.device(), semaphore, *value++).signalledBy.value_or(0));
    }
  }
  return wait.end(result);
}

VkResult hooks::vkQueueWaitIdle(Call<PFN_vkQueueWaitIdle>& call, VkQueue queue) {
  Wait wait(call, WaitTarget::gpu);
  wait.add(handleValue(queue));
  return wait.end(call.next(queue));
}

VkResult hooks::vkDeviceWaitIdle(Call<PFN_vkDeviceWaitIdle>& call, VkDevice device) {
  Wait wait(call, WaitTarget::gpu);
  wait.add(handleValue(device));
  return wait.end(call.next(device));
}

VkResult hooks::vkGetQueryPoolResults(Call<PFN_vkGetQueryPoolResults>& call, VkDevice device, VkQueryPool pool,
                                      uint32_t first, uint32_t count, size_t size, void* pData, VkDeviceSize stride,
                                      VkQueryResultFlags flags) {
  Wait wait(call, WaitTarget::gpu, (flags & VK_QUERY_RESULT_WAIT_BIT) != 0);
  wait.add(handleValue(pool));
  return wait.end(call.next(device, pool, first, count, size, pData, stride, flags));
}

VkResult hooks::vkAcquireNextImageKHR(Call<PFN_vkAcquireNextImageKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                      uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t* pImageIndex) {
  Wait wait(call, WaitTarget::display, timeout != 0);
  wait.add(handleValue(swapchain));
  return wait.end(call.next(device, swapchain, timeout, semaphore, fence, pImageIndex));
}

VkResult hooks::vkAcquireNextImage2KHR(Call<PFN_vkAcquireNextImage2KHR>& call, VkDevice device,
                                       const VkAcquireNextImageInfoKHR* pAcquireInfo, uint32_t* pImageIndex) {
  Wait wait(call, WaitTarget::display, pAcquireInfo != nullptr && pAcquireInfo->timeout != 0);
  if (pAcquireInfo != nullptr) wait.add(handleValue(pAcquireInfo->swapchain));
  return wait.end(call.next(device, pAcquireInfo, pImageIndex));
}

VkResult hooks::vkWaitForPresentKHR(Call<PFN_vkWaitForPresentKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                    uint64_t presentId, uint64_t timeout) {
  Wait wait(call, WaitTarget::display, timeout != 0);
  wait.add(handleValue(swapchain));
  return wait.end(call.next(device, swapchain, presentId, timeout));
}

}  // namespace strata
