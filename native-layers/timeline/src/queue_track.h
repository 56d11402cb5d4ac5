#pragma once

#include "hooks.h"

namespace strata {

/// State of a queue. Making it writes the queue's record, so ask for it before writing any other that names the queue.
struct QueueTrack {
  struct OpenLabel {
    std::string text;
    uint64_t frame;
    uint64_t startNs;
  };

  explicit QueueTrack(Queue& queue);

  /// The latest one's ID.
  uint64_t submission = 0;
  /// The outermost `labels::kMaxDepth` of `labelDepth`.
  std::vector<OpenLabel> labels;
  uint32_t labelDepth = 0;
  /// Room to put a record together.
  std::vector<records::Attachment> attachments;
};

}  // namespace strata
