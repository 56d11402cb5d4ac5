#pragma once

#include <optional>
#include <string>

#include "queues/progress.h"
#include "queues/submit_ids.h"
#include "strata/modules/objects/tracked.h"

namespace strata::queues {

/// Null if the layer did not see it made, or is not sure of the handle.
inline Semaphore* findSemaphore(const CallContext& call, VkSemaphore handle) {
  const auto* note = objects::findNote<SemaphoreNote>(call, handle);
  return note != nullptr ? note->state.get() : nullptr;
}

/// Whether a value is surely further than maxTimelineSemaphoreValueDifference from another of the timeline's.
bool isTooFar(Device& device, const Semaphore& timeline, uint64_t value);

/// Checks and applies the semaphores and fences of a batch. That happens before the call goes down, since another
/// thread may then see its effects at once. It holds Progress's mutex, and reports only once it has let go of that.
class Synchronizer {
 public:
  /// One semaphore of a batch.
  struct Operation {
    VkSemaphore handle;
    uint32_t index;
    /// Empty where the batch gives none.
    std::optional<uint64_t> value;
    /// The ID that a timeline without a value breaks, if any.
    const char* whyMissing;
  };

  Synchronizer(CallContext& call, const SyncIds& ids, uint32_t batch, Point point);

  void wait(const Operation& operation);
  void signal(const Operation& operation);
  void signal(VkFence handle, Fence::Payload payload);
  /// For a batch that never reached the queue, where `point` is the last that did.
  void undo(VkSemaphore handle);
  void undo(VkFence handle);

  /// Unlocks and reports.
  void finish();

 private:
  struct Finding {
    const char* id;
    std::string text;
    VkObjectType type;
    uint64_t handle;
  };

  const std::shared_ptr<Semaphore>* use(VkSemaphore handle);
  bool isFollowed(const std::shared_ptr<Semaphore>* shared) const;
  void waitBinary(Semaphore& semaphore, const Operation& operation);
  void signalTimeline(Semaphore& timeline, const Operation& operation, uint64_t value);
  void checkDifference(const char* id, const char* path, const Semaphore& timeline, const Operation& operation);
  [[gnu::cold]] void fail(const char* id, const char* path, const Operation& operation, std::string_view text);

  CallContext& call_;
  const SyncIds& ids_;
  const uint32_t batch_;
  const Point point_;
  Progress& progress_;
  std::unique_lock<std::mutex> lock_;
  std::vector<Finding> findings_;
};

}  // namespace strata::queues
