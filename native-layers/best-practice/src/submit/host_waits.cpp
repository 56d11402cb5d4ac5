// What the host learns of the GPU's progress.
#include "habits.h"
#include "playback.h"

namespace strata::practice {
namespace {

void reach(const Milestone& milestone) {
  if (milestone.queue != nullptr) milestone.queue->finish(milestone.counts);
}

void noteFence(const CallContext& call, VkFence fence) {
  const std::lock_guard lock(playbackOf(call).mutex);
  if (const auto* state = objects::findNote<FenceState>(call, fence)) reach(state->signalledAt);
}

void noteValue(const CallContext& call, VkSemaphore semaphore, uint64_t value) {
  const std::lock_guard lock(playbackOf(call).mutex);
  const auto* state = objects::findNote<SemaphoreState>(call, semaphore);
  if (state == nullptr) return;
  const auto after = state->signals.upper_bound(value);
  if (after != state->signals.begin()) reach(std::prev(after)->second);
}

void noteHostEvent(const CallContext& call, VkEvent event, bool isSignalled) {
  const std::lock_guard lock(playbackOf(call).mutex);
  if (auto* state = objects::editNote<EventState>(call, event)) state->isSignalled = isSignalled;
}

}  // namespace
}  // namespace strata::practice

namespace strata {

using namespace practice;

VkResult hooks::vkQueueWaitIdle(Call<PFN_vkQueueWaitIdle>& call, VkQueue queue) {
  const VkResult result = call.next(queue);
  noteHabit(call, Habit::kIdleWait);
  auto& overlap = call.queue().state<Overlap>();
  const std::lock_guard lock(playbackOf(call).mutex);
  overlap.finish(overlap.issued());
  return result;
}

VkResult hooks::vkDeviceWaitIdle(Call<PFN_vkDeviceWaitIdle>& call, VkDevice device) {
  const VkResult result = call.next(device);
  noteHabit(call, Habit::kIdleWait);
  const std::lock_guard lock(playbackOf(call).mutex);
  for (Overlap* queue : playbackOf(call).queues) queue->finish(queue->issued());
  return result;
}

VkResult hooks::vkWaitForFences(Call<PFN_vkWaitForFences>& call, VkDevice device, uint32_t fenceCount,
                                const VkFence* pFences, VkBool32 waitAll, uint64_t timeout) {
  const VkResult result = call.next(device, fenceCount, pFences, waitAll, timeout);
  if (result != VK_SUCCESS || (waitAll == VK_FALSE && fenceCount > 1)) return result;
  for (VkFence fence : items(pFences, fenceCount)) noteFence(call, fence);
  return result;
}

VkResult hooks::vkGetFenceStatus(Call<PFN_vkGetFenceStatus>& call, VkDevice device, VkFence fence) {
  const VkResult result = call.next(device, fence);
  if (result == VK_SUCCESS) noteFence(call, fence);
  return result;
}

VkResult hooks::vkWaitSemaphores(Call<PFN_vkWaitSemaphores>& call, VkDevice device,
                                 const VkSemaphoreWaitInfo* pWaitInfo, uint64_t timeout) {
  const VkResult result = call.next(device, pWaitInfo, timeout);
  if (result != VK_SUCCESS || pWaitInfo == nullptr || pWaitInfo->pValues == nullptr) return result;
  const auto semaphores = items(pWaitInfo->pSemaphores, pWaitInfo->semaphoreCount);
  if ((pWaitInfo->flags & VK_SEMAPHORE_WAIT_ANY_BIT) != 0 && semaphores.size() > 1) return result;
  for (size_t index = 0; index < semaphores.size(); ++index)
    noteValue(call, semaphores[index], pWaitInfo->pValues[index]);
  return result;
}

VkResult hooks::vkGetSemaphoreCounterValue(Call<PFN_vkGetSemaphoreCounterValue>& call, VkDevice device,
                                           VkSemaphore semaphore, uint64_t* pValue) {
  const VkResult result = call.next(device, semaphore, pValue);
  if (result == VK_SUCCESS && pValue != nullptr) noteValue(call, semaphore, *pValue);
  return result;
}

VkResult hooks::vkGetQueryPoolResults(Call<PFN_vkGetQueryPoolResults>& call, VkDevice device, VkQueryPool queryPool,
                                      uint32_t firstQuery, uint32_t queryCount, size_t dataSize, void* pData,
                                      VkDeviceSize stride, VkQueryResultFlags flags) {
  if ((flags & VK_QUERY_RESULT_WAIT_BIT) != 0) noteHabit(call, Habit::kQueryWait);
  return call.next(device, queryPool, firstQuery, queryCount, dataSize, pData, stride, flags);
}

VkResult hooks::vkSetEvent(Call<PFN_vkSetEvent>& call, VkDevice device, VkEvent event) {
  noteHostEvent(call, event, true);
  return call.next(device, event);
}

VkResult hooks::vkResetEvent(Call<PFN_vkResetEvent>& call, VkDevice device, VkEvent event) {
  noteHostEvent(call, event, false);
  return call.next(device, event);
}

}  // namespace strata
