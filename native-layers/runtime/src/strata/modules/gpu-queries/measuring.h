#pragma once

#include "capture/gpu_clock.h"
#include "capture/workload.h"
#include "strata/modules/gpu-queries/note.h"
#include "strata/modules/gpu-queries/probes.h"

/// A layer adds `Probes` to a workload as it is recorded, and calls `measure` each time that it is submitted.
namespace strata::gpu_queries {

/// For `onWorkloadSubmitted`. Gives the workload's record, which the layer must then write, and arranges for the
/// `measurement` that completes it.
records::Workload measure(Queue& queue, const command_stream::SubmittedWorkload& workload);

records::GpuClock clockOf(Queue& queue);

}  // namespace strata::gpu_queries
