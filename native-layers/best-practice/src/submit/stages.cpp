#include "stages.h"

#include <algorithm>

namespace strata::practice {
namespace {

/// By `Stage`.
constexpr VkPipelineStageFlags2 kStageMasks[] = {
    VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
    VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT |
        VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT | VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT |
        VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT | VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT |
        VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT |
        VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT | VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT |
        VK_PIPELINE_STAGE_2_TASK_SHADER_BIT_EXT | VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT,
    VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT |
        VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT |
        VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT | VK_PIPELINE_STAGE_2_COPY_BIT | VK_PIPELINE_STAGE_2_BLIT_BIT |
        VK_PIPELINE_STAGE_2_RESOLVE_BIT | VK_PIPELINE_STAGE_2_CLEAR_BIT,
};

Stages stagesIn(VkPipelineStageFlags2 mask, VkPipelineStageFlags2 farEnd) {
  if ((mask & (VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT | farEnd)) != 0) return kAllStages;
  Stages stages = 0;
  for (const Stage stage : kEachStage) {
    if ((mask & kStageMasks[stage]) != 0) stages |= bitOf(stage);
  }
  return stages;
}

}  // namespace

Stages sourceStages(VkPipelineStageFlags2 mask) { return stagesIn(mask, VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT); }
Stages destinationStages(VkPipelineStageFlags2 mask) { return stagesIn(mask, VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT); }

void Overlap::raise(Stage waiter, Stage awaited, uint64_t count) {
  if (count <= awaited_[waiter][awaited]) return;
  awaited_[waiter][awaited] = count;
  issuedThen_[waiter][awaited] = issued_[waiter];
}

void Overlap::barrier(const Dependency& dependency) {
  // The barriers of one command do not chain, so all of them see the queue as it was.
  std::array<Counts, 4> signalled{};
  for (const Stage stage : kEachStage) signalled[stage] = signal(dependency.sourcesOf[stage]);
  for (const Stage stage : kEachStage) await(bitOf(stage), signalled[stage]);
}

Counts Overlap::signal(Stages sources) const {
  Counts counts{};
  for (const Stage source : kEachStage) {
    if ((sources & bitOf(source)) == 0) continue;
    for (const Stage other : kEachStage) {
      counts[other] = std::max(counts[other], other == source ? issued_[source] : awaited_[source][other]);
    }
  }
  return counts;
}

void Overlap::await(Stages destinations, const Counts& signalled) {
  for (const Stage waiter : kEachStage) {
    if ((destinations & bitOf(waiter)) == 0) continue;
    for (const Stage other : kEachStage) raise(waiter, other, signalled[other]);
  }
}

Stages Overlap::work(Stage stage) {
  constexpr Stages kShareAUnit = bitOf(kCompute) | bitOf(kGeometry);
  Stages bubbles = 0;
  for (const Stage other : kEachStage) {
    if (other == stage || issued_[stage] == finished_[stage] || (bitOf(stage) | bitOf(other)) == kShareAUnit) continue;
    const bool waitsForOther = awaited_[stage][other] == issued_[other] && issued_[other] > finished_[other];
    const bool otherHasWaited = awaited_[other][stage] == issued_[stage] && issuedThen_[other][stage] != issued_[other];
    if (waitsForOther && otherHasWaited) bubbles |= bitOf(other);
  }
  ++issued_[stage];
  return bubbles;
}

void Overlap::finish(const Counts& counts) {
  for (const Stage stage : kEachStage) finished_[stage] = std::max(finished_[stage], counts[stage]);
}

}  // namespace strata::practice
