// Follows suspended render pass instances from one command buffer of a batch to the next.
#include "queues/batch_buffers.h"

namespace strata::queues {

void BatchBuffers::followSuspensions(const lifecycle::Submitted& submitted, const lifecycle::Life& life) {
  using Kind = lifecycle::Suspensions::Step::Kind;
  const BufferIds& ids = idsOf(submitted);
  for (const lifecycle::Suspensions::Step& step : life.suspensions.steps()) {
    const auto fail = [&](const char* id, const char* text) {
      submitted.error(id, step.site, [&](messages::Message& message) { message.text = text; });
    };
    if (step.kind == Kind::kSuspend) {
      suspender_.emplace(submitted);
      suspension_ = step.site;
    } else if (step.kind == Kind::kResume) {
      if (!suspender_ && !hasGaps_) {
        fail(ids.notSuspended, "this resumes a render pass instance, and none is suspended earlier in the batch");
      }
      suspender_.reset();
    } else if (suspender_) {
      fail(step.kind == Kind::kAction ? ids.actionWhileSuspended : ids.passWhileSuspended,
           "this comes between a suspended render pass instance and the one that resumes it");
    }
  }
}

void BatchBuffers::reportNotResumed(const lifecycle::Submitted& submitted) const {
  submitted.error(idsOf(submitted).notResumed, suspension_, [](messages::Message& message) {
    message.text = "this suspends a render pass instance, and nothing later in the batch resumes it";
  });
}

}  // namespace strata::queues
