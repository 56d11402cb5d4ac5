// What the host does to semaphores, and learns from them.
#include "modules/queues.h"
#include "queues/completion.h"
#include "queues/synchronizer.h"
#include "vk/chain.h"

namespace strata::queues {
namespace {

VkResult learnValue(const CallContext& call, VkResult result, VkSemaphore handle, uint64_t value) {
  return learnFrom(call, result, [&](Progress& progress) {
    Semaphore* timeline = findSemaphore(call, handle);
    if (timeline != nullptr && timeline->isTimeline) progress.reach(*timeline, value, Evidence::kProven);
  });
}

}  // namespace

VkResult hooks::vkCreateSemaphore(Call<PFN_vkCreateSemaphore>& call, VkDevice device,
                                  const VkSemaphoreCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                  VkSemaphore* pSemaphore) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSemaphore);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  auto made = std::make_shared<Semaphore>();
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(pCreateInfo->pNext);
  const auto* exported = findInChain<VkExportSemaphoreCreateInfo>(pCreateInfo->pNext);
  made->isTimeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
  made->reached = made->isTimeline ? type->initialValue : 0;
  made->isExternal = exported != nullptr && exported->handleTypes != 0;
  if (auto* note = objects::editNote<SemaphoreNote>(call, *pSemaphore)) note->state = std::move(made);
  return result;
}

VkResult hooks::vkImportSemaphoreFdKHR(Call<PFN_vkImportSemaphoreFdKHR>& call, VkDevice device,
                                       const VkImportSemaphoreFdInfoKHR* pImportSemaphoreFdInfo) {
  const auto* info = pImportSemaphoreFdInfo;
  if (Semaphore* semaphore = info != nullptr ? findSemaphore(call, info->semaphore) : nullptr) {
    withProgress(call, [&](Progress&) {
      semaphore->isExternal = true;
      // The new payload may have any value.
      semaphore->reached = semaphore->highestSignal = 0;
    });
  }
  return call.next(device, pImportSemaphoreFdInfo);
}

VkResult hooks::vkSignalSemaphore(Call<PFN_vkSignalSemaphore>& call, VkDevice device,
                                  const VkSemaphoreSignalInfo* pSignalInfo) {
  // Before it goes down, or a thread that it wakes would take a later signal for the one that it waited for.
  if (Semaphore* timeline = pSignalInfo != nullptr ? findSemaphore(call, pSignalInfo->semaphore) : nullptr) {
    withProgress(call, [&](Progress& progress) {
      // Lower signals must have run. If the program could not know that, it has been told.
      const uint64_t value = pSignalInfo->value;
      const auto above = timeline->firstSignalFrom(value + (value < UINT64_MAX ? 1 : 0));
      if (above != timeline->signals.begin()) progress.reach(*timeline, std::prev(above)->value, Evidence::kPresumed);
      timeline->reached = std::max(timeline->reached, value);
      std::erase_if(timeline->signals, [&](const Semaphore::Signal& signal) { return signal.value <= value; });
    });
  }
  return call.next(device, pSignalInfo);
}

VkResult hooks::vkGetSemaphoreCounterValue(Call<PFN_vkGetSemaphoreCounterValue>& call, VkDevice device,
                                           VkSemaphore semaphore, uint64_t* pValue) {
  const VkResult result = call.next(device, semaphore, pValue);
  return learnValue(call, result, semaphore, result == VK_SUCCESS && pValue != nullptr ? *pValue : 0);
}

VkResult hooks::vkWaitSemaphores(Call<PFN_vkWaitSemaphores>& call, VkDevice device,
                                 const VkSemaphoreWaitInfo* pWaitInfo, uint64_t timeout) {
  const VkResult result = call.next(device, pWaitInfo, timeout);
  if (call.hasErrors()) return result;
  const DispatchTable& next = call.device().next;
  const auto ask =
      next.vkGetSemaphoreCounterValue != nullptr ? next.vkGetSemaphoreCounterValue : next.vkGetSemaphoreCounterValueKHR;
  const bool isAny = (pWaitInfo->flags & VK_SEMAPHORE_WAIT_ANY_BIT) != 0 && pWaitInfo->semaphoreCount > 1;
  for (uint32_t index = 0; index < pWaitInfo->semaphoreCount; ++index) {
    VkSemaphore semaphore = pWaitInfo->pSemaphores[index];
    const uint64_t value = pWaitInfo->pValues[index];
    // The program may know which of them it was.
    uint64_t present = 0;
    if (result == VK_SUCCESS && isAny && (ask(device, semaphore, &present) != VK_SUCCESS || present < value)) continue;
    learnValue(call, result, semaphore, value);
  }
  return result;
}

}  // namespace strata::queues
