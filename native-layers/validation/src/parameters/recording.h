#pragma once

#include <atomic>

#include "strata/modules/objects/object.h"
#include "strata/objects/device.h"

namespace strata::parameters {

/// What a queue family can do. For one that does not exist, everything.
VkQueueFlags queueFlagsOf(Device& device, uint32_t family);

/// Where a command buffer stands in its recording: `commandBuffer.state<Recording>()`.
class Recording {
 public:
  /// Where it is unknown whether a scope is open, it is both inside and outside.
  enum Fact : uint8_t {
    kRecording = 1,
    kPrimary = 2,
    kInsidePass = 4,
    kOutsidePass = 8,
    kInsideVideo = 16,
    kOutsideVideo = 32,
    /// Action and synchronization commands ask for it, and so take the slow path while it is missing.
    kUnwatched = 64,
  };

  explicit Recording(CommandBuffer& buffer);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording();

  uint8_t facts() const { return facts_.load(std::memory_order_relaxed); }
  bool allows(uint8_t needed, VkQueueFlags queues) const {
    return (facts() & needed) == needed && (queueFlags & queues) != 0;
  }

  void begin(bool continuesPass);
  /// At its end, and at a reset.
  void stop() { change(static_cast<uint8_t>(~kPrimary), 0); }
  void change(uint8_t ended, uint8_t begun) { facts_.store((facts() & ~ended) | begun, std::memory_order_relaxed); }

  /// The next action or synchronization command goes to lifecycle::onWatchedAction, as the first of a recording does.
  void watch() { change(kUnwatched, 0); }

  static void stopAll(Device& device, VkCommandPool pool);

  const VkQueueFlags queueFlags;
  /// The command buffer in the store, or null.
  objects::Object* const record;

 private:
  CommandBuffer& buffer_;
  // Atomic only for the sake of programs that race.
  std::atomic<uint8_t> facts_;
};

}  // namespace strata::parameters
