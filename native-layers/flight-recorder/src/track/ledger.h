#pragma once

#include <unordered_map>

#include "strata/modules/labels/label_log.h"
#include "track/breadcrumbs.h"
#include "track/courier.h"
#include "track/recording.h"
#include "track/semaphores.h"

namespace strata::recorder {

/// Consecutive command buffers of a batch. The layer's own buffers go before and after it, to reset the slots of its
/// recordings and to write its serial to the queue's slot. That tells one execution of a recording from the next.
struct Stretch {
  /// From 1 on each queue.
  uint64_t serial;
  std::vector<std::shared_ptr<const Recording>> primaries;
  /// Those among them and their secondaries that have marks, once each.
  std::vector<const Recording*> marked;
};

/// One batch.
struct Submission {
  /// How the layer learns of its end. With `kOrder`, it ends when those before it have.
  enum class Followed : uint8_t { kMarks, kFence, kOrder };

  uint64_t number = 0;
  Command command{};
  uint64_t frame = 0;
  Followed followed = Followed::kOrder;
  SemaphorePoints waits;
  SemaphorePoints signals;
  VkFence fence = VK_NULL_HANDLE;
  /// At least one.
  std::vector<Stretch> stretches;
  /// As they were at its start.
  labels::QueueLabels labels;
};

struct QueueLog {
  QueueLog(Queue& queue, const Slot& progress, uint32_t number)
      : handle(queue.handle),
        family(queue.family),
        index(queue.index),
        id(number),
        slot(progress),
        courier(queue.device, queue.handle, queue.family) {}

  /// The serial that a word of its slot holds.
  uint64_t read(Slot::Word word) const;
  bool hasBegun(const Submission& submission) const;

  VkQueue handle;
  const uint32_t family;
  const uint32_t index;
  /// From 1 on each device. It is what the queue writes as the owner of a slot.
  const uint32_t id;
  /// Empty if the queue cannot write marks.
  const Slot slot;
  Courier courier;
  std::atomic<uint64_t> lastSerial = 0;
  /// The last stretch of the last call that had a batch without marks.
  uint64_t lastBlindSerial = 0;

  // The rest is under the ledger's lock.
  std::deque<Submission> pending;
  /// Kept only for dump_all_command_buffers.
  std::deque<Submission> history;
  uint64_t finishedCount = 0;
  /// The slot's words at the last `Ledger::refresh`. A fence may have raised them.
  uint64_t begun = 0;
  uint64_t finished = 0;
};

/// What, other than a submission, may signal a fence.
struct FenceSource {
  /// The acquire or present that has had it since its last reset.
  const char* givenTo = nullptr;
  /// Imported or exported.
  bool external = false;
};

/// The unfinished work of a device. Its lock is never held during a call that may wait.
class Ledger {
 public:
  explicit Ledger(Breadcrumbs& breadcrumbs) : semaphores(breadcrumbs.device), breadcrumbs_(breadcrumbs) {}

  /// Takes the lock on first use.
  QueueLog& logOf(Queue& queue);

  // These need the lock.
  /// Reads the queue's marks, and retires what has finished.
  void refresh(QueueLog& queue) const;
  /// The same for all queues. Unless the device is lost, it first asks the fences of work that has no marks.
  void refreshAll(bool isLost);

  std::mutex mutex;
  std::deque<QueueLog> queues;
  Semaphores semaphores;
  std::unordered_map<VkFence, FenceSource> fences;
  uint64_t submissionCount = 0;

 private:
  Breadcrumbs& breadcrumbs_;
};

}  // namespace strata::recorder
