#pragma once

#include <optional>

#include "queue/command_buffer.h"
#include "queue/sync.h"

namespace strata::driver {

/// A place in a command buffer.
struct Cursor {
  VkCommandBuffer commandBuffer;
  Recording recording;
  size_t next = 0;
};

/// One batch of a submission, a sparse binding or a present.
struct Batch {
  std::vector<SemaphorePoint> waits;
  /// The first is being executed. Secondaries go in front of their primary.
  std::deque<Cursor> cursors;
  /// What it does after its commands.
  std::function<void()> finish;
  std::vector<SemaphorePoint> signals;
  VkFence fence = VK_NULL_HANDLE;
  uint32_t counterPass = 0;
};

/// What the commands of a queue have done so far. A query is the difference between two of these.
struct Workload {
  uint64_t drawsAndDispatches = 0;
  uint64_t vertices = 0;
  uint64_t workgroups = 0;
};

/// It has no thread: work runs in whichever call makes it runnable, so that tests are deterministic.
struct Queue : Object {
  Queue(const VkDeviceQueueCreateInfo& info, uint32_t indexInFamily);
  ~Queue() override;

  const uint32_t family;
  const uint32_t index;
  const VkDeviceQueueCreateFlags flags;
  std::deque<Batch> pending;
  Workload workload;
  std::optional<const void*> checkpoint;
  /// As JSON, the command at which it hangs or lost the device. Empty otherwise.
  std::string stoppedAt;

  /// Executes until it has to wait. Returns whether it got anywhere.
  bool advance();
  bool isHung() const { return hang_.has_value(); }
  void endHang();
  /// Drops all pending work.
  void abandon();

 private:
  bool step();
  bool execute(Cursor& cursor);
  /// Returns false if a fault stops the queue before this command.
  bool survivesFaults(const Cursor& cursor);
  void endHangAfter(uint64_t milliseconds);
  std::string describe(const Cursor& cursor) const;

  std::optional<Fault> hang_;
  /// Tells a timer whether its hang is still the current one.
  uint64_t hangNumber_ = 0;
  /// Faults have had their turn at the current command.
  bool entered_ = false;
};

}  // namespace strata::driver
