#pragma once

#include "lifecycle/site.h"

namespace strata::lifecycle {

/// What a recorded command does to one event. What state the event will be in is known only at submission.
struct EventCommand {
  enum class Kind : uint8_t { kSet, kSet2, kReset, kWait, kWait2 };

  bool isWait() const { return kind == Kind::kWait || kind == Kind::kWait2; }

  Kind kind;
  VkEvent event;
  Site site;
  VkPipelineStageFlags2 srcStages = 0;
  VkPipelineStageFlags2 dstStages = 0;
  /// A hash of the dependency info, or 0 if the two of a pair need not be equal.
  uint64_t dependency = 0;
  /// Its place among the events of a wait, and their number.
  uint32_t index = 0;
  uint32_t count = 1;
};

}  // namespace strata::lifecycle
