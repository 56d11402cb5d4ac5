#pragma once

#include <vector>

#include "strata/modules/command-stream/workload.h"

namespace strata::command_stream {

struct RecordedWorkload {
  WorkloadType type;
  Command command;
  /// Dynamic rendering can split one pass over several workloads.
  bool resumes = false;
  bool suspends = false;
  /// In the command buffer's `LabelLog`.
  uint32_t labelPosition = 0;
  uint64_t draws = 0;
};

/// State of a command buffer. It holds copies of its secondaries' workloads, and so outlives them safely.
struct Recording {
  static constexpr size_t kNoPass = ~size_t{0};

  std::vector<RecordedWorkload> workloads;
  size_t openPass = kNoPass;
  /// Since the open pass began; in a secondary that continues a pass, all of them.
  uint64_t draws = 0;
};

}  // namespace strata::command_stream
