#pragma once

#include "strata/modules/objects/tracked.h"

namespace strata::journal {

/// State of a device. Work runs in an order that agrees with that of its submission, except while some batch waits for
/// a timeline value whose signal is yet to be submitted.
class Order {
 public:
  bool isKnown() const { return isKnown_.load(std::memory_order_relaxed); }

  /// Binary semaphores are passed over.
  void wait(const CallContext& call, VkSemaphore semaphore, uint64_t value);
  void signal(const CallContext& call, VkSemaphore semaphore, uint64_t value);

 private:
  struct Wait {
    objects::Ref<VkSemaphore> semaphore;
    /// The highest that is awaited.
    uint64_t value;
  };

  std::atomic<bool> isKnown_ = true;
  std::mutex mutex_;
  std::vector<Wait> unanswered_;
};

}  // namespace strata::journal
