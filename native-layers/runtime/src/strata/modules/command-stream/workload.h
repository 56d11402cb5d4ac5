#pragma once

#include <span>
#include <string_view>

#include "capture/workload_type.h"
#include "dispatch/commands.h"
#include "strata/objects/device.h"

namespace strata::command_stream {

using records::WorkloadType;

/// Where a workload, or one piece of a suspended and resumed pass, was recorded.
struct WorkloadPart {
  /// A primary.
  CommandBuffer* buffer;
  /// The buffer's place among all of the call's.
  uint32_t ordinal;
  /// In the buffer's `Recording`.
  uint32_t index;
};

/// One execution of a render pass, dispatch or transfer. Its views last until the hook returns.
struct SubmittedWorkload {
  WorkloadType type;
  /// The command that began it.
  Command command;
  uint64_t draws;
  /// Outermost first.
  std::span<const std::string_view> labels;
  uint64_t frame;
  uint64_t submitNs;
  /// Its place among the queue's workloads, on which all layers agree.
  uint64_t sequence;
  /// At least one.
  std::span<const WorkloadPart> parts;
};

/// One batch of vkQueueSubmit or vkQueueSubmit2.
struct SubmittedBatch {
  Command command;
  /// One of the two is set.
  const VkSubmitInfo* info;
  const VkSubmitInfo2KHR* info2;
  /// The call's, on its last batch.
  VkFence fence;
  uint64_t frame;
  uint64_t submitNs;
  uint64_t returnNs;
};

}  // namespace strata::command_stream
