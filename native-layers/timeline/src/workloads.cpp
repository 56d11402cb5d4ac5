#include "capture/workload.h"
#include "hooks.h"
#include "strata/layer_description.h"

namespace strata {

void hooks::onWorkloadSubmitted(Queue& queue, const command_stream::SubmittedWorkload& workload) {
  capture::write(records::Workload{.layer = kLayer.name,
                                   .frame = workload.frame,
                                   .type = workload.type,
                                   .labels = workload.labels,
                                   .draws = workload.draws,
                                   .command = infoOf(workload.command).name,
                                   .queue = handleValue(queue.handle),
                                   .submitNs = workload.submitNs});
}

}  // namespace strata
