#pragma once

#include <array>
#include <atomic>

#include "dispatch/commands.h"
#include "queues/point.h"
#include "vk/vulkan.h"

namespace strata::lifecycle {

/// A note of any object: the latest submitted work that uses it, and how often it has been changed under its users.
/// Submissions and updates write it, and recording does not. Threads that race can only hide an error.
class Usage {
 public:
  struct Stamp {
    std::atomic<queues::Point> point = 0;
    /// Null where the batch itself names the object.
    std::atomic<VkCommandBuffer> user = VK_NULL_HANDLE;

    void set(queues::Point at, VkCommandBuffer by) {
      point.store(at, std::memory_order_relaxed);
      user.store(by, std::memory_order_relaxed);
    }
  };

  void stamp(queues::Point point, VkCommandBuffer user) {
    const queues::Point last = stamps_[0].point.load(std::memory_order_relaxed);
    if (queues::laneOf(last ^ point) != 0) [[unlikely]] {
      stamps_[1].set(last, stamps_[0].user.load(std::memory_order_relaxed));
    }
    stamps_[0].set(point, user);
  }

  /// Those of the two queues that used it last, the latest first.
  const std::array<Stamp, 2>& stamps() const { return stamps_; }

  uint32_t revision() const { return revision_.load(std::memory_order_relaxed); }
  Command changedBy() const { return changedBy_.load(std::memory_order_relaxed); }

  void change(Command command) {
    revision_.store(revision() + 1, std::memory_order_relaxed);
    changedBy_.store(command, std::memory_order_relaxed);
  }

  void clear() {
    for (Stamp& each : stamps_) each.set(0, VK_NULL_HANDLE);
    revision_.store(0, std::memory_order_relaxed);
  }

 private:
  std::atomic<uint32_t> revision_ = 0;
  std::atomic<Command> changedBy_{};
  std::array<Stamp, 2> stamps_;
};

}  // namespace strata::lifecycle
