#include "track/host_waits.h"

#include "platform/process.h"
#include "track/recorder.h"

namespace strata::recorder {

HostWait::HostWait(const CallContext& call, const Targets& waitedFor)
    : command(call.command()),
      queue(call.queueIfAny() != nullptr ? call.queue().handle : VK_NULL_HANDLE),
      targets(waitedFor),
      thread(platform::threadId()),
      startNs(platform::monotonicNs()),
      all_(recorderOf(call).hostWaits) {
  const std::lock_guard lock(all_.mutex);
  all_.active.push_back(this);
}

HostWait::~HostWait() {
  const std::lock_guard lock(all_.mutex);
  std::erase(all_.active, this);
}

void hooks::onOtherWait(AnyCall& call) {
  const HostWait wait(call.context, {});
  call.next();
}

VkResult hooks::vkQueueWaitIdle(Call<PFN_vkQueueWaitIdle>& call, VkQueue queue) {
  const HostWait wait(call, {});
  return call.next(queue);
}

VkResult hooks::vkDeviceWaitIdle(Call<PFN_vkDeviceWaitIdle>& call, VkDevice device) {
  const HostWait wait(call, {});
  return call.next(device);
}

VkResult hooks::vkWaitForFences(Call<PFN_vkWaitForFences>& call, VkDevice device, uint32_t fenceCount,
                                const VkFence* pFences, VkBool32 waitAll, uint64_t timeout) {
  const HostWait wait(call, {.fences = items(pFences, fenceCount), .any = waitAll == VK_FALSE});
  return call.next(device, fenceCount, pFences, waitAll, timeout);
}

VkResult hooks::vkWaitSemaphores(Call<PFN_vkWaitSemaphores>& call, VkDevice device,
                                 const VkSemaphoreWaitInfo* pWaitInfo, uint64_t timeout) {
  if (pWaitInfo == nullptr || pWaitInfo->pValues == nullptr) return call.next(device, pWaitInfo, timeout);
  const auto semaphores = items(pWaitInfo->pSemaphores, pWaitInfo->semaphoreCount);
  if (settings(call).traceAllSemaphores) {
    Ledger& ledger = recorderOf(call).ledger;
    const std::lock_guard lock(ledger.mutex);
    for (size_t index = 0; index < semaphores.size(); ++index) {
      ledger.semaphores.traceHostWait(semaphores[index], pWaitInfo->pValues[index], call.commandName());
    }
  }
  const bool any = (pWaitInfo->flags & VK_SEMAPHORE_WAIT_ANY_BIT) != 0;
  const HostWait wait(call, {.semaphores = semaphores, .values = pWaitInfo->pValues, .any = any});
  return call.next(device, pWaitInfo, timeout);
}

}  // namespace strata::recorder
