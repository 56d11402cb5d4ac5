#pragma once

#include <span>
#include <string_view>

#include "capture/workload_type.h"
#include "dispatch/commands.h"

namespace strata::command_stream {

using records::WorkloadType;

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
};

}  // namespace strata::command_stream
