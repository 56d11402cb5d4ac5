#include "track/ledger.h"

#include <algorithm>

namespace strata::recorder {
namespace {

constexpr size_t kHistoryLength = 64;

struct QueueLink {
  QueueLog* log = nullptr;
};

}  // namespace

uint64_t QueueLog::read(Slot::Word word) const {
  if (!slot) return 0;
  // The word holds the low half. It is read first, so that it cannot be ahead of `lastSerial`.
  const uint32_t low = slot.read(word);
  const uint64_t last = lastSerial;
  const uint32_t behind = static_cast<uint32_t>(last) - low;
  return behind <= last ? last - behind : 0;
}

bool QueueLog::hasBegun(const Submission& submission) const {
  if (submission.followed == Submission::Followed::kMarks) return begun >= submission.stretches.front().serial;
  // Without marks, whatever may have begun counts as begun.
  const auto holdsBack = [](const SemaphorePoint& wait) { return !wait.isReached() && !wait.semaphore->external; };
  return &submission == &pending.front() && std::none_of(submission.waits.begin(), submission.waits.end(), holdsBack);
}

QueueLog& Ledger::logOf(Queue& queue) {
  QueueLog*& log = queue.state<QueueLink>().log;
  if (log != nullptr) return *log;
  const Slot slot = breadcrumbs_.worksOn(queue.family) ? breadcrumbs_.memory.takeZeroed() : Slot{};
  const std::lock_guard lock(mutex);
  log = &queues.emplace_back(queue, slot, static_cast<uint32_t>(queues.size() + 1));
  return *log;
}

void Ledger::refresh(QueueLog& queue) const {
  queue.finished = std::max(queue.read(Slot::kFinished), queue.courier.completed());
  queue.begun = std::max(queue.read(Slot::kBegun), queue.finished);
  while (!queue.pending.empty()) {
    Submission& oldest = queue.pending.front();
    if (oldest.followed != Submission::Followed::kOrder && oldest.stretches.back().serial > queue.finished) break;
    for (const SemaphorePoint& wait : oldest.waits) wait.passWait();
    for (const SemaphorePoint& signal : oldest.signals) signal.reach();
    if (settings(breadcrumbs_.device.instance).dumpAllCommandBuffers) queue.history.push_back(std::move(oldest));
    if (queue.history.size() > kHistoryLength) queue.history.pop_front();
    queue.pending.pop_front();
    ++queue.finishedCount;
  }
  for (const Submission& submission : queue.pending) {
    if (submission.followed != Submission::Followed::kMarks || !queue.hasBegun(submission)) break;
    for (const SemaphorePoint& wait : submission.waits) wait.passWait();
  }
}

void Ledger::refreshAll(bool isLost) {
  for (QueueLog& queue : queues) {
    refresh(queue);
    if (isLost || queue.pending.empty() || queue.pending.front().followed != Submission::Followed::kFence) continue;
    queue.courier.poll(UINT64_MAX);
    refresh(queue);
  }
}

}  // namespace strata::recorder
