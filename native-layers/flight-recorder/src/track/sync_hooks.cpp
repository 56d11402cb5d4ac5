#include "strata/support/present_fences.h"
#include "track/recorder.h"

namespace strata::recorder {
namespace {

template <typename Function, typename Info>
VkResult importSemaphore(Call<Function>& call, VkDevice device, const Info* info) {
  if (info != nullptr) changeLedger(call, [&](Ledger& ledger) { ledger.semaphores.import(info->semaphore); });
  return call.next(device, info);
}

void noteGiven(Ledger& ledger, VkFence fence, const CallContext& call) {
  if (fence != VK_NULL_HANDLE) ledger.fences[fence].givenTo = call.commandName();
}

VkResult noteAcquired(const CallContext& call, VkSemaphore semaphore, VkFence fence, VkResult result) {
  if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) return result;
  changeLedger(call, [&](Ledger& ledger) {
    ledger.semaphores.signalNow(semaphore, 0, call.commandName());
    noteGiven(ledger, fence, call);
  });
  return result;
}

}  // namespace

VkResult hooks::vkCreateSemaphore(Call<PFN_vkCreateSemaphore>& call, VkDevice device,
                                  const VkSemaphoreCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                  VkSemaphore* pSemaphore) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSemaphore);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pSemaphore == nullptr) return result;
  changeLedger(call, [&](Ledger& ledger) { ledger.semaphores.create(*pSemaphore, *pCreateInfo); });
  return result;
}

void hooks::vkDestroySemaphore(Call<PFN_vkDestroySemaphore>& call, VkDevice device, VkSemaphore semaphore,
                               const VkAllocationCallbacks* pAllocator) {
  changeLedger(call, [&](Ledger& ledger) { ledger.semaphores.destroy(semaphore); });
  call.next(device, semaphore, pAllocator);
}

VkResult hooks::vkSignalSemaphore(Call<PFN_vkSignalSemaphore>& call, VkDevice device,
                                  const VkSemaphoreSignalInfo* pSignalInfo) {
  const VkResult result = call.next(device, pSignalInfo);
  if (result != VK_SUCCESS || pSignalInfo == nullptr) return result;
  changeLedger(call, [&](Ledger& ledger) {
    ledger.semaphores.signalNow(pSignalInfo->semaphore, pSignalInfo->value, call.commandName());
  });
  return result;
}

VkResult hooks::vkImportSemaphoreFdKHR(Call<PFN_vkImportSemaphoreFdKHR>& call, VkDevice device,
                                       const VkImportSemaphoreFdInfoKHR* info) {
  return importSemaphore(call, device, info);
}

VkResult hooks::vkImportSemaphoreWin32HandleKHR(Call<PFN_vkImportSemaphoreWin32HandleKHR>& call, VkDevice device,
                                                const VkImportSemaphoreWin32HandleInfoKHR* info) {
  return importSemaphore(call, device, info);
}

VkResult hooks::vkAcquireNextImageKHR(Call<PFN_vkAcquireNextImageKHR>& call, VkDevice device, VkSwapchainKHR swapchain,
                                      uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t* pImageIndex) {
  return noteAcquired(call, semaphore, fence, call.next(device, swapchain, timeout, semaphore, fence, pImageIndex));
}

VkResult hooks::vkAcquireNextImage2KHR(Call<PFN_vkAcquireNextImage2KHR>& call, VkDevice device,
                                       const VkAcquireNextImageInfoKHR* pAcquireInfo, uint32_t* pImageIndex) {
  const VkResult result = call.next(device, pAcquireInfo, pImageIndex);
  return pAcquireInfo != nullptr ? noteAcquired(call, pAcquireInfo->semaphore, pAcquireInfo->fence, result) : result;
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  if (pPresentInfo == nullptr) return call.next(queue, pPresentInfo);
  // Nothing tells when a present has run. It uses up its signals, but says nothing of whether they have happened.
  changeLedger(call, [&](Ledger& ledger) {
    SemaphorePoints waits;
    for (VkSemaphore semaphore : items(pPresentInfo->pWaitSemaphores, pPresentInfo->waitSemaphoreCount)) {
      ledger.semaphores.addWait(waits, semaphore, 0, call.commandName());
    }
    for (const SemaphorePoint& wait : waits) wait.semaphore->waitsPassed = wait.value;
    for (VkFence fence : fencesOf(*pPresentInfo)) noteGiven(ledger, fence, call);
  });
  return call.next(queue, pPresentInfo);
}

VkResult hooks::vkCreateEvent(Call<PFN_vkCreateEvent>& call, VkDevice device, const VkEventCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkEvent* pEvent) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pEvent);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pEvent == nullptr) return result;
  recorderOf(call).readableEvents.set(*pEvent, (pCreateInfo->flags & VK_EVENT_CREATE_DEVICE_ONLY_BIT) == 0);
  return result;
}

void hooks::vkDestroyEvent(Call<PFN_vkDestroyEvent>& call, VkDevice device, VkEvent event,
                           const VkAllocationCallbacks* pAllocator) {
  recorderOf(call).readableEvents.set(event, false);
  call.next(device, event, pAllocator);
}

}  // namespace strata::recorder
