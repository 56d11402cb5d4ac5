// The semaphores of each kind of batch, in one form.
#pragma once

#include "queues/synchronizer.h"
#include "vk/chain.h"

namespace strata::queues {

enum class Side : uint8_t { kWaits, kSignals };

inline const SyncIds& syncIdsOf(const VkSubmitInfo*) { return kSubmitSync; }
inline const SyncIds& syncIdsOf(const VkSubmitInfo2*) { return kSubmit2Sync; }
inline const SyncIds& syncIdsOf(const VkBindSparseInfo*) { return kSparseSync; }

inline std::span<const VkSemaphoreSubmitInfo> semaphoresOf(const VkSubmitInfo2& batch, Side side) {
  return side == Side::kWaits ? items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)
                              : items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount);
}

template <typename Batch>
std::span<const VkSemaphore> semaphoresOf(const Batch& batch, Side side) {
  return side == Side::kWaits ? items(batch.pWaitSemaphores, batch.waitSemaphoreCount)
                              : items(batch.pSignalSemaphores, batch.signalSemaphoreCount);
}

inline VkSemaphore handleOf(VkSemaphore handle) { return handle; }
inline VkSemaphore handleOf(const VkSemaphoreSubmitInfo& info) { return info.semaphore; }

template <typename Batch>
[[gnu::noinline]] void synchronize(CallContext& call, const Batch& batch, uint32_t number, Point point, Side side) {
  const SyncIds& ids = syncIdsOf(&batch);
  const auto semaphores = semaphoresOf(batch, side);
  std::span<const uint64_t> values;
  const char* whyMissing = ids.noValues;
  if (const auto* timeline = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext)) {
    const bool waits = side == Side::kWaits;
    const uint32_t count = waits ? timeline->waitSemaphoreValueCount : timeline->signalSemaphoreValueCount;
    if (count == semaphores.size())
      values = items(waits ? timeline->pWaitSemaphoreValues : timeline->pSignalSemaphoreValues, count);
    whyMissing = waits ? ids.waitValueCount : ids.signalValueCount;
  }

  Synchronizer synchronizer(call, ids, number, point);
  for (uint32_t index = 0; index < semaphores.size(); ++index) {
    Synchronizer::Operation operation{handleOf(semaphores[index]), index, std::nullopt, whyMissing};
    if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
      operation.value = semaphores[index].value;
    } else if (!values.empty()) {
      operation.value = values[index];
    }
    if (side == Side::kWaits) {
      synchronizer.wait(operation);
    } else {
      synchronizer.signal(operation);
    }
  }
  synchronizer.finish();
}

}  // namespace strata::queues
