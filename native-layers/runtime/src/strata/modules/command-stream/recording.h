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
  /// The layer put barriers around it.
  bool serialized = false;
  /// In the command buffer's `LabelLog`.
  uint32_t labelPosition = 0;
  uint64_t draws = 0;
};

/// State of a command buffer. It holds copies of its secondaries' workloads, and so outlives them safely.
struct Recording {
  static constexpr uint32_t kNoPass = ~uint32_t{0};

  bool insidePass() const { return openPass != kNoPass || continuesPass; }
  uint32_t size() const { return static_cast<uint32_t>(workloads.size()); }

  std::vector<RecordedWorkload> workloads;
  uint32_t openPass = kNoPass;
  /// Since the open pass began; in a secondary that continues a pass, all of them.
  uint64_t draws = 0;
  /// Set it to get `onAwaitedDraw` once.
  bool awaitsDraw = false;
  bool continuesPass = false;
  bool simultaneous = false;
  /// Recorded by one of our layers above this one, and so no work of the program. It raises no event.
  bool foreign = false;
};

}  // namespace strata::command_stream
