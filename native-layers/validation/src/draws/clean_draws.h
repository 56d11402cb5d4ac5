#pragma once

#include <array>

#include "pipelines/pipeline_summary.h"

namespace strata::draws {

/// Pipelines that a command buffer has drawn with in a render pass object, in this or an earlier recording, and that
/// passed the rules on targets and states there. Programs come back to the same ones in every frame.
class CleanDraws {
 public:
  /// `switches` are the pipeline's and the commanded ones together.
  bool has(const pipelines::BoundPipeline& bound, const pipelines::Targets& targets,
           const pipelines::Switches& switches) const {
    const Entry& entry = entries_[placeOf(bound)];
    return entry.pipeline.get() == bound.object.get() && entry.passSerial == targets.passSerial &&
           entry.passSerial != 0 && entry.subpass == targets.subpass &&
           (bound.lastSummary->dynamicStates == 0 || entry.switches == switches);
  }

  void add(const pipelines::BoundPipeline& bound, const pipelines::Targets& targets,
           const pipelines::Switches& switches) {
    entries_[placeOf(bound)] = {bound.object, targets.passSerial, targets.subpass, switches};
  }

 private:
  struct Entry {
    objects::Ref<VkPipeline> pipeline;
    uint64_t passSerial = 0;
    uint32_t subpass = 0;
    pipelines::Switches switches;
  };

  static constexpr unsigned kBits = 4;

  static size_t placeOf(const pipelines::BoundPipeline& bound) {
    return handleValue(bound.handle) * 0x9e3779b97f4a7c15 >> (64 - kBits);
  }

  std::array<Entry, size_t{1} << kBits> entries_;
};

}  // namespace strata::draws
