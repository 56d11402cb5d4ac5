// How far each queue has got, as far as the program can know.
#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "queues/payloads.h"
#include "strata/objects/device.h"

namespace strata::queues {

/// Completion that is only presumed ends "in use" errors as well, but nothing is deduced from it that could cause one.
enum class Evidence : uint8_t { kPresumed, kProven };

/// One queue. Submitting leaves no record in it except for a wait on a semaphore.
struct Lane {
  /// A batch's wait, whose completion shows that of another batch.
  struct Wait {
    Point waiter;
    Point signaler;
    /// In place of `signaler`, which may not have been submitted yet.
    std::shared_ptr<Semaphore> timeline;
    uint64_t value;
  };

  /// Numbers a new batch. The program keeps other threads off the queue meanwhile.
  Point advance() {
    const Point point = latest.load(std::memory_order_relaxed) + step;
    latest.store(point, std::memory_order_relaxed);
    return point;
  }

  VkQueue handle = VK_NULL_HANDLE;
  std::atomic<Point> latest = 0;
  /// 0 in the lane that takes the queues beyond the last, whose work is never pending.
  Point step = 0;
  std::deque<Wait> waits;
  /// Timeline waits that were submitted before their signals.
  std::deque<Wait> earlyWaits;
  /// Those that may have been, with the highest value and the last waiter of each timeline. Without a timeline, only
  /// the waiter's completion ends one.
  std::vector<Wait> doubtfulWaits;
};

/// State of a device.
class Progress {
 public:
  /// A program that never waits would fill any list, so what lies further back is presumed complete.
  static constexpr size_t kLongestList = 1024;

  Progress();

  // These take no lock.
  bool isPending(Point point) const { return point > presumed_[laneOf(point)].load(std::memory_order_acquire); }
  VkQueue queueOf(Point point) const { return lanes_[laneOf(point)]->handle; }
  /// Since `loseDevice`. Submits are then no longer followed.
  bool isLost() const { return isLost_.load(std::memory_order_relaxed); }

  /// Guards what follows, and the state of semaphores, fences, events and swapchains. Never held across a call down.
  std::mutex mutex;

  Lane& addLane(VkQueue queue);
  /// This batch, those before it on its queue, and all that they waited for.
  void complete(Point point, Evidence evidence);
  void completeAll(Evidence evidence);
  /// A timeline has this value or more.
  void reach(Semaphore& timeline, uint64_t value, Evidence evidence);

  void addWait(Lane::Wait wait);
  /// For any wait on a timeline, even one that is not followed.
  void doubtOrder(const Lane::Wait& wait);
  void addSignal(Semaphore& timeline, Semaphore::Signal signal);
  /// Brings `reached` up to date with the batches that are proven complete.
  void refresh(Semaphore& timeline) const;

  /// Whether the batch comes after a timeline wait on its queue for which no signal has been submitted.
  bool isBlocked(Point point);
  /// Whether any batch may be. Nothing that is only presumed makes this false, since verdicts rest on that.
  bool mayAnyBeBlocked();
  /// Whether pending work on the point's queue waits for a semaphore.
  bool hasWaits(Point point) const { return !lanes_[laneOf(point)]->waits.empty(); }

  /// For a submit or present that has lost the device. Its work may have run, and other threads may have learnt that
  /// and destroyed what it names, so nothing of it can be taken back.
  void loseDevice();

  /// Any fence or semaphore may be in any state: the device is lost, or an import was of a kind that is not followed.
  bool missesPayloads = false;

 private:
  void noteReached(Semaphore& timeline, uint64_t value, Evidence evidence);
  void drain(Evidence evidence);
  bool isSettled(const Lane::Wait& wait) const;

  std::atomic<bool> isLost_ = false;
  std::array<std::atomic<Point>, kLaneCount> presumed_{};
  std::array<Point, kLaneCount> proven_{};
  std::array<std::unique_ptr<Lane>, kLaneCount> lanes_;
  size_t laneCount_ = 1;
  std::vector<Point> completing_;
};

/// State of a queue.
struct QueueState {
  explicit QueueState(Queue& queue);

  Progress& progress;
  Lane* lane;
  std::atomic<bool> isProtected = false;
};

}  // namespace strata::queues
