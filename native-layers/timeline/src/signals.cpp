#include "signals.h"

#include <deque>

namespace strata {
namespace {

/// A note on a semaphore.
struct SemaphoreSignals {
  /// Enough for the signals that a program keeps ahead of its waits.
  static constexpr size_t kKept = 256;

  struct Signal {
    uint64_t value;
    uint64_t submission;
  };

  std::mutex mutex;
  /// By value.
  std::deque<Signal> latest;
  uint64_t highestForgotten = 0;
};

/// A note on a fence.
struct FenceSignal {
  std::atomic<uint64_t> submission = 0;
};

/// Calls `use(signals, type)` under the note's lock, if the semaphore is known. `type` is null for a binary one.
template <typename Use>
void withSignals(Device& device, VkSemaphore handle, Use use) {
  auto* semaphore = objects::findSure(device.state<objects::Store>(), handle);
  if (semaphore == nullptr) return;
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(semaphore->info.pNext);
  auto& signals = semaphore->notes.edit<SemaphoreSignals>();
  const std::lock_guard lock(signals.mutex);
  use(signals, type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE ? type : nullptr);
}

auto firstReaching(std::deque<SemaphoreSignals::Signal>& signals, uint64_t value) {
  return std::ranges::lower_bound(signals, value, {}, &SemaphoreSignals::Signal::value);
}

}  // namespace

records::SemaphoreEdge signals::signal(Device& device, VkSemaphore semaphore, uint64_t value, uint64_t submission) {
  records::SemaphoreEdge edge{.semaphore = handleValue(semaphore)};
  withSignals(device, semaphore, [&](SemaphoreSignals& signals, const VkSemaphoreTypeCreateInfo* timeline) {
    if (timeline == nullptr) return signals.latest.assign(1, {0, submission});
    edge.value = value;
    signals.latest.insert(firstReaching(signals.latest, value), {value, submission});
    if (signals.latest.size() <= SemaphoreSignals::kKept) return;
    signals.highestForgotten = signals.latest.front().value;
    signals.latest.pop_front();
  });
  return edge;
}

records::SemaphoreEdge signals::wait(Device& device, VkSemaphore semaphore, uint64_t value) {
  records::SemaphoreEdge edge{.semaphore = handleValue(semaphore)};
  withSignals(device, semaphore, [&](SemaphoreSignals& signals, const VkSemaphoreTypeCreateInfo* timeline) {
    if (timeline != nullptr) edge.value = value;
    if (timeline != nullptr && value <= std::max(timeline->initialValue, signals.highestForgotten)) return;
    const auto found = firstReaching(signals.latest, edge.value.value_or(0));
    if (found != signals.latest.end() && found->submission != 0) edge.signalledBy = found->submission;
    if (timeline == nullptr) signals.latest.clear();
  });
  return edge;
}

void signals::setSignaller(Device& device, VkFence fence, uint64_t submission) {
  auto* tracked = objects::findSure(device.state<objects::Store>(), fence);
  if (tracked != nullptr) tracked->notes.edit<FenceSignal>().submission = submission;
}

uint64_t signals::signallerOf(Device& device, VkFence fence) {
  auto* tracked = objects::findSure(device.state<objects::Store>(), fence);
  const FenceSignal* signal = tracked != nullptr ? tracked->notes.find<FenceSignal>() : nullptr;
  return signal != nullptr ? signal->submission.load() : 0;
}

VkResult hooks::vkResetFences(Call<PFN_vkResetFences>& call, VkDevice device, uint32_t count, const VkFence* pFences) {
  for (VkFence fence : items(pFences, count)) signals::setSignaller(call.device(), fence, 0);
  return call.next(device, count, pFences);
}

VkResult hooks::vkSignalSemaphore(Call<PFN_vkSignalSemaphore>& call, VkDevice device,
                                  const VkSemaphoreSignalInfo* pSignalInfo) {
  // First, since a thread that this wakes may destroy the semaphore.
  if (pSignalInfo != nullptr) signals::signal(call.device(), pSignalInfo->semaphore, pSignalInfo->value, 0);
  return call.next(device, pSignalInfo);
}

}  // namespace strata
