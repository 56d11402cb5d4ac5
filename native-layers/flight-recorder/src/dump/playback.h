#pragma once

#include <optional>

#include "capture/progress.h"
#include "track/ledger.h"

namespace strata::recorder {

/// What is known of one stretch, apart from the slots of its recordings.
struct Evidence {
  records::Progress state;
  /// Its slots were reset for it.
  bool wasEscorted = false;
  /// If not, only the words that are written at the top of the pipe have been reset yet.
  bool earlierHaveFinished = false;
  uint32_t queueId = 0;
  /// The recordings that some other stretch is running too.
  std::vector<const Recording*> contested;
  std::optional<uint64_t> lastCheckpointBegun;
  std::optional<uint64_t> lastCheckpointFinished;
};

/// One command, in one execution.
struct Step {
  const Entry* entry;
  const Recording* recording;
  /// Among the commands of its recording.
  uint32_t index;
  /// Numbers the executions of recordings, each of which has bindings of its own.
  uint32_t visit;
  /// The place of the step that follows it and its secondaries.
  size_t end;
};

/// A stretch as one list, with each secondary in its place.
struct Playback {
  Playback(const Stretch& stretch, const Evidence& evidence);

  records::Progress stateOf(size_t first, size_t end) const {
    if (end <= finished) return records::Progress::finished;
    return first < begun ? records::Progress::begun : records::Progress::not_begun;
  }

  std::vector<Step> steps;
  /// Where each primary starts, and then where the last one ends.
  std::vector<size_t> starts;
  /// The steps before `finished` are known to have finished, and those from `begun` on not to have begun.
  size_t finished = 0;
  size_t begun = 0;
};

}  // namespace strata::recorder
