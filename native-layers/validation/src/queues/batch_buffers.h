// Checks and applies the command buffers of one batch.
#pragma once

#include "lifecycle/life.h"
#include "lifecycle/submitted.h"
#include "queues/progress.h"
#include "queues/submit_ids.h"

namespace strata::queues {

inline const BufferIds& idsOf(const lifecycle::Submitted& submitted) {
  return submitted.isSubmit2() ? kSubmit2Buffers : kSubmitBuffers;
}

class BatchBuffers {
 public:
  BatchBuffers(const Progress& progress, Point point, bool isProtected)
      : progress_(progress), point_(point), isProtected_(isProtected) {}

  void submit(const lifecycle::Submitted& submitted);

  /// After the last command buffer.
  void finish() const {
    if (suspender_) [[unlikely]] {
      reportNotResumed(*suspender_);
    }
  }

  /// For one whose call never reached the queue.
  static void undo(const lifecycle::Submitted& submitted);

 private:
  bool isPending(const lifecycle::Usage& usage) const;
  [[gnu::cold]] bool checkState(const lifecycle::Submitted& submitted, const lifecycle::Life& life);
  void submitSecondaries(const lifecycle::Submitted& submitted, const lifecycle::Life& life) const;
  void followSuspensions(const lifecycle::Submitted& submitted, const lifecycle::Life& life);
  [[gnu::cold]] void reportNotResumed(const lifecycle::Submitted& submitted) const;

  const Progress& progress_;
  const Point point_;
  const bool isProtected_;
  /// A command buffer of the batch was not executable, so what it suspends or resumes is not known.
  bool hasGaps_ = false;
  /// The command buffer whose render pass instance is suspended, if any.
  std::optional<lifecycle::Submitted> suspender_;
  lifecycle::Site suspension_;
};

}  // namespace strata::queues
