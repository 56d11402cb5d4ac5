#include <algorithm>

#include "habits.h"
#include "playback.h"
#include "recording.h"
#include "strata/support/batches.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

/// State of a queue, which keeps its memory.
struct PlayedLabels {
  labels::LabelStack open;
};

struct SemaphoreUse {
  VkSemaphore semaphore;
  uint64_t value;
  VkPipelineStageFlags2 stages;
};

template <typename Visit>
void forEachSemaphore(const VkSubmitInfo& batch, bool signals, Visit visit) {
  const auto* timeline = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
  const auto handles = signals ? items(batch.pSignalSemaphores, batch.signalSemaphoreCount)
                               : items(batch.pWaitSemaphores, batch.waitSemaphoreCount);
  std::span<const uint64_t> values;
  if (timeline != nullptr) {
    values = signals ? items(timeline->pSignalSemaphoreValues, timeline->signalSemaphoreValueCount)
                     : items(timeline->pWaitSemaphoreValues, timeline->waitSemaphoreValueCount);
  }
  for (size_t index = 0; index < handles.size(); ++index) {
    const bool isWhole = signals || batch.pWaitDstStageMask == nullptr;
    visit(SemaphoreUse{handles[index], index < values.size() ? values[index] : 0,
                       isWhole ? VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT : batch.pWaitDstStageMask[index]});
  }
}

template <typename Visit>
void forEachSemaphore(const VkSubmitInfo2& batch, bool signals, Visit visit) {
  for (const auto& each : signals ? items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)
                                  : items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) {
    visit(SemaphoreUse{each.semaphore, each.value, each.stageMask});
  }
}

void playSemaphore(const CallContext& call, bool signals, const SemaphoreUse& use) {
  auto* semaphore = objects::findSure(objects::storeOf(call), use.semaphore);
  if (semaphore == nullptr) return;
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(semaphore->info.pNext);
  const bool isTimeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
  const uint64_t value = isTimeline ? use.value : 0;
  auto& queue = call.queue().state<Overlap>();
  const std::lock_guard lock(playbackOf(call).mutex);
  auto& known = semaphore->notes.edit<SemaphoreState>().signals;
  if (signals) {
    known[value] = {&queue, queue.signal(sourceStages(use.stages))};
    if (known.size() > SemaphoreState::kMostSignals) known.erase(known.begin());
    return;
  }
  // The latest signal that the wait is sure to follow.
  const auto after = known.upper_bound(value);
  if (after == known.begin()) return;
  const Milestone& signalled = std::prev(after)->second;
  if (signalled.queue == &queue) queue.await(destinationStages(use.stages), signalled.counts);
  if (!isTimeline) known.clear();
}

/// Before the call goes down, while the program must still keep its staging buffers as they are.
template <typename Batch>
void playSubmission(CallContext& call, std::span<const Batch> batches, VkFence fence) {
  Playback& playback = playbackOf(call);
  auto& queue = call.queue().state<Overlap>();
  labels::LabelStack& open = call.queue().state<PlayedLabels>().open;
  open = call.queue().state<labels::QueueLabels>().carried;
  std::unique_lock lock(playback.mutex);
  playback.buffers.noteHostRan();
  if (std::ranges::count(playback.queues, &queue) == 0) playback.queues.push_back(&queue);
  lock.unlock();

  std::optional<uint64_t> work;
  for (const Batch& batch : batches) {
    forEachSemaphore(batch, false, [&](const SemaphoreUse& use) { playSemaphore(call, false, use); });
    forEachCommandBuffer(batch, [&](CommandBuffer& buffer) {
      playBack(call, buffer, open);
      work = work.value_or(0) + buffer.state<Recording>().tallies.work;
    });
    forEachSemaphore(batch, true, [&](const SemaphoreUse& use) { playSemaphore(call, true, use); });
  }
  if (work) noteSubmission(call, *work);
  if (fence == VK_NULL_HANDLE) return;
  lock.lock();
  if (auto* state = objects::editNote<FenceState>(call, fence)) state->signalledAt = {&queue, queue.issued()};
}

}  // namespace
}  // namespace strata::practice

namespace strata {

using namespace practice;

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  playSubmission(call, items(pSubmits, submitCount), fence);
  return call.next(queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2(Call<PFN_vkQueueSubmit2>& call, VkQueue queue, uint32_t submitCount,
                               const VkSubmitInfo2* pSubmits, VkFence fence) {
  playSubmission(call, items(pSubmits, submitCount), fence);
  return call.next(queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  std::unique_lock lock(playbackOf(call).mutex);
  playbackOf(call).images.notePresent();
  lock.unlock();
  return call.next(queue, pPresentInfo);
}

void hooks::onFrameEnd(Queue& queue, uint64_t frame) {
  auto& playback = queue.device.state<Playback>();
  const std::lock_guard lock(playback.mutex);
  playback.indices.captureCounts();
}

}  // namespace strata
