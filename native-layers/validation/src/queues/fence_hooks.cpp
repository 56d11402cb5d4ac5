// Fences, and the other calls that show work to be complete without a semaphore or an event.
#include "lifecycle/usage.h"
#include "modules/queues.h"
#include "queues/completion.h"
#include "strata/modules/objects/tracked.h"
#include "vk/chain.h"

namespace strata::queues {
namespace {

void noteSignaled(const CallContext& call, Progress& progress, VkFence handle) {
  auto* fence = objects::findNote<Fence>(call, handle);
  // Another thread may have reset it meanwhile.
  if (fence == nullptr || fence->payload == Fence::Payload::kUnsignaled) return;
  const bool isProven = fence->payload == Fence::Payload::kSubmitted && !fence->isExternal && !progress.missesPayloads;
  progress.complete(fence->point, isProven ? Evidence::kProven : Evidence::kPresumed);
  if (fence->payload != Fence::Payload::kUnknown) fence->payload = Fence::Payload::kSignaled;
}

}  // namespace

VkResult hooks::vkCreateFence(Call<PFN_vkCreateFence>& call, VkDevice device, const VkFenceCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkFence* pFence) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pFence);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  if (auto* fence = objects::editNote<Fence>(call, *pFence)) {
    const auto* exported = findInChain<VkExportFenceCreateInfo>(pCreateInfo->pNext);
    const bool isSignaled = (pCreateInfo->flags & VK_FENCE_CREATE_SIGNALED_BIT) != 0;
    fence->payload = isSignaled ? Fence::Payload::kSignaled : Fence::Payload::kUnsignaled;
    fence->isExternal = exported != nullptr && exported->handleTypes != 0;
  }
  return result;
}

VkResult hooks::vkImportFenceFdKHR(Call<PFN_vkImportFenceFdKHR>& call, VkDevice device,
                                   const VkImportFenceFdInfoKHR* pImportFenceFdInfo) {
  auto* fence = pImportFenceFdInfo != nullptr ? objects::findNote<Fence>(call, pImportFenceFdInfo->fence) : nullptr;
  if (fence != nullptr) withProgress(call, [&](Progress&) { fence->isExternal = true; });
  return call.next(device, pImportFenceFdInfo);
}

void hooks::onOtherImport(AnyCall& call) {
  withProgress(call.context, [](Progress& progress) { progress.missesPayloads = true; });
}

VkResult hooks::vkResetFences(Call<PFN_vkResetFences>& call, VkDevice device, uint32_t fenceCount,
                              const VkFence* pFences) {
  // Before it goes down, as a thread that waits for it may return as soon as it is submitted again.
  withProgress(call, [&](Progress& progress) {
    for (VkFence handle : items(pFences, fenceCount)) {
      auto* fence = objects::findNote<Fence>(call, handle);
      if (fence == nullptr) continue;
      // If that was pending, it has been reported, and can no longer be waited for.
      progress.complete(fence->point, Evidence::kPresumed);
      fence->payload = Fence::Payload::kUnsignaled;
      fence->point = 0;
    }
  });
  return call.next(device, fenceCount, pFences);
}

VkResult hooks::vkGetFenceStatus(Call<PFN_vkGetFenceStatus>& call, VkDevice device, VkFence fence) {
  return learnFrom(call, call.next(device, fence), [&](Progress& progress) { noteSignaled(call, progress, fence); });
}

VkResult hooks::vkWaitForFences(Call<PFN_vkWaitForFences>& call, VkDevice device, uint32_t fenceCount,
                                const VkFence* pFences, VkBool32 waitAll, uint64_t timeout) {
  const VkResult result = call.next(device, fenceCount, pFences, waitAll, timeout);
  for (VkFence fence : items(pFences, fenceCount)) {
    // The program may know which of them it was.
    const bool asks = result == VK_SUCCESS && waitAll == VK_FALSE && fenceCount > 1 && !call.hasErrors();
    learnFrom(call, asks ? call.device().next.vkGetFenceStatus(device, fence) : result,
              [&](Progress& progress) { noteSignaled(call, progress, fence); });
  }
  return result;
}

VkResult hooks::vkQueueWaitIdle(Call<PFN_vkQueueWaitIdle>& call, VkQueue queue) {
  const Point latest = call.queue().state<QueueState>().lane->latest.load(std::memory_order_relaxed);
  return learnFrom(call, call.next(queue), [&](Progress& progress) { progress.complete(latest, Evidence::kProven); });
}

VkResult hooks::vkDeviceWaitIdle(Call<PFN_vkDeviceWaitIdle>& call, VkDevice device) {
  return learnFrom(call, call.next(device), [](Progress& progress) { progress.completeAll(Evidence::kProven); });
}

VkResult hooks::vkGetQueryPoolResults(Call<PFN_vkGetQueryPoolResults>& call, VkDevice device, VkQueryPool queryPool,
                                      uint32_t firstQuery, uint32_t queryCount, size_t dataSize, void* pData,
                                      VkDeviceSize stride, VkQueryResultFlags flags) {
  const VkResult result = call.next(device, queryPool, firstQuery, queryCount, dataSize, pData, stride, flags);
  const bool mayShowSome = result == VK_NOT_READY && (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0;
  // Which batch wrote which query is not kept, so it may have been the pool's last.
  learnFrom(call, mayShowSome ? VK_SUCCESS : result, [&](Progress& progress) {
    const auto* usage = objects::findNote<lifecycle::Usage>(call, queryPool);
    if (usage == nullptr) return;
    for (const auto& stamp : usage->stamps()) progress.complete(stamp.point, Evidence::kPresumed);
  });
  return result;
}

}  // namespace strata::queues
