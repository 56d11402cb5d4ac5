#pragma once

#include "core/driver.h"

namespace strata::driver {

struct Fence : Object {
  Fence() : Object(VK_OBJECT_TYPE_FENCE) {}

  bool signaled = false;
};

struct Event : Object {
  Event() : Object(VK_OBJECT_TYPE_EVENT) {}

  bool set = false;
};

/// A binary semaphore is a timeline too, whose values the driver counts: the nth wait is for the nth signal.
struct Semaphore : Object {
  Semaphore() : Object(VK_OBJECT_TYPE_SEMAPHORE) {}

  bool timeline = false;
  uint64_t value = 0;
  uint64_t signalsSubmitted = 0;
  uint64_t waitsSubmitted = 0;
};

/// Nothing waits for a handle that is no live semaphore.
struct SemaphorePoint {
  VkSemaphore semaphore;
  uint64_t value;

  /// These take a binary semaphore's next value, and ignore the given one.
  static SemaphorePoint toWaitFor(VkSemaphore semaphore, uint64_t value);
  static SemaphorePoint toSignal(VkSemaphore semaphore, uint64_t value);

  bool isReached() const;
  void signal() const;
};

void signalFence(VkFence fence);

}  // namespace strata::driver
