#pragma once

#include <list>
#include <unordered_map>

#include "strata/layer.h"

namespace strata {

/// Knows whether all submitted work can finish without a further act of the program. It cannot while a batch waits
/// for a timeline value whose signal is still to come. The caller locks.
class TimelineWaits {
 public:
  explicit TimelineWaits(const Device& device) : device_(device) {}

  /// For a new timeline semaphore.
  void track(VkSemaphore semaphore) { promised_[semaphore] = 0; }
  void forget(VkSemaphore semaphore);
  /// Its payload was replaced, so earlier signals say nothing of it.
  void distrust(VkSemaphore semaphore);

  /// Adds the batches of a call that is about to go down.
  template <typename Info>
  void add(VkQueue queue, std::span<const Info> infos) {
    ++lastCall_;
    for (const Info& info : infos) describe(blocked_.emplace_back(Batch{queue, lastCall_}), info);
    settle();
  }
  /// The driver refused the call that was added last.
  void retract();

  bool areAllMet() const { return blocked_.empty(); }

 private:
  struct Point {
    VkSemaphore semaphore;
    uint64_t value;
  };
  struct Batch {
    VkQueue queue;
    uint64_t call;
    std::vector<Point> waits;
    std::vector<Point> signals;
  };

  /// For VkSubmitInfo and VkBindSparseInfo.
  template <typename Info>
  void describe(Batch& batch, const Info& info) const {
    const auto* values = findInChain<VkTimelineSemaphoreSubmitInfo>(info.pNext);
    if (values == nullptr) return;
    batch.waits = pointsOf(items(info.pWaitSemaphores, info.waitSemaphoreCount),
                           items(values->pWaitSemaphoreValues, values->waitSemaphoreValueCount));
    batch.signals = pointsOf(items(info.pSignalSemaphores, info.signalSemaphoreCount),
                             items(values->pSignalSemaphoreValues, values->signalSemaphoreValueCount));
  }
  void describe(Batch& batch, const VkSubmitInfo2& info) const;
  std::vector<Point> pointsOf(std::span<const VkSemaphore> semaphores, std::span<const uint64_t> values) const;
  std::vector<Point> pointsOf(std::span<const VkSemaphoreSubmitInfo> infos) const;

  bool isMet(const Point& wait);
  /// Drops the batches that are now sure to run.
  void settle();

  const Device& device_;
  /// For each timeline semaphore, a value that it is sure to reach.
  std::unordered_map<VkSemaphore, uint64_t> promised_;
  /// In submission order. Their points are all on semaphores in `promised_`.
  std::list<Batch> blocked_;
  uint64_t lastCall_ = 0;
};

}  // namespace strata
