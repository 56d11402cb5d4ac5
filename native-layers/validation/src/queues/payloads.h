#pragma once

#include <algorithm>
#include <deque>
#include <memory>

#include "queues/point.h"

namespace strata::queues {

/// What submissions have done to a semaphore. Progress's mutex guards it.
struct Semaphore {
  enum class Payload : uint8_t { kUnsignaled, kSignaled, kUnknown };

  struct Signal {
    uint64_t value;
    Point point;
  };

  bool isTimeline = false;
  /// Something that the layer cannot see may signal it or wait for it.
  bool isExternal = false;

  /// Of a binary one: how it will be once all that has been submitted has run.
  Payload payload = Payload::kUnsignaled;
  /// The batch that signals it. For an acquire, the present that the image has come back from.
  Point signaler = 0;
  bool isAcquired = false;

  /// The batch that waited for it last.
  Point waiter = 0;
  bool waiterIsPresent = false;

  /// Of a timeline: a value that it has surely reached.
  uint64_t reached = 0;
  /// The batches of the signals up to this value are no longer held to be pending.
  uint64_t presumed = 0;
  uint64_t highestSignal = 0;
  uint64_t highestWait = 0;
  /// That of `waiter`.
  uint64_t lastWait = 0;
  /// Those above `reached`, by value. Those up to `forgotten` may be missing.
  std::deque<Signal> signals;
  uint64_t forgotten = 0;

  /// Whether a signal of at least this value has happened or been submitted.
  bool willReach(uint64_t value) const { return value <= std::max(reached, highestSignal); }
  bool mayReach(uint64_t value) const { return isExternal || willReach(value); }

  auto firstSignalFrom(uint64_t value) { return std::ranges::lower_bound(signals, value, {}, &Signal::value); }
};

/// A note of a VkSemaphore. A queue's list of waits shares it.
struct SemaphoreNote {
  std::shared_ptr<Semaphore> state;
};

/// A note of a VkFence. Progress's mutex guards it.
struct Fence {
  enum class Payload : uint8_t {
    kUnsignaled,
    /// By `point`, which may be pending.
    kSubmitted,
    /// By the window system, some time after `point`.
    kAwaitingWindow,
    kSignaled,
    kUnknown,
  };

  Payload payload = Payload::kUnknown;
  bool isExternal = false;
  Point point = 0;
};

}  // namespace strata::queues
