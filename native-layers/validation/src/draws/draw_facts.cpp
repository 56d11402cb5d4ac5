// The functions of rules/draws/draw-facts.ts on the pipeline and the pass.
#include "rules/draws/draw-facts.h"

#include <utility>

#include "draws/draw_state.h"
#include "parameters/recording.h"
#include "report/detail.h"
#include "strata/support/format.h"

namespace strata::rules {
namespace {

using draws::DrawState;
using draws::stateOf;
using pipelines::Targets;

const Targets& ofPass(Context& c) { return stateOf(c.call).targets; }

const pipelines::PipelineSummary& drawnWith(Context& c) { return c.at(stateOf(c.call).pipeline); }

const Targets& ofPipeline(Context& c) { return drawnWith(c).targets; }

const pipelines::BoundPipeline& boundAt(Context& c, VkPipelineBindPoint bindPoint) {
  return c.at(stateOf(c.call).bound.at(bindPoint));
}

void skipIfClean(DrawState& state) {
  constexpr uint8_t kCovered = draws::kTargetsChanged | draws::kStatesChanged;
  if ((state.changes & kCovered) != kCovered || (state.unsetStates | state.commanded.overwrittenStates) != 0) return;
  if (state.clean.has(state.bound.graphics, state.targets, state.effective)) {
    state.changes &= static_cast<uint8_t>(~kCovered);
  } else {
    state.isRepeatable = true;
  }
}

[[gnu::noinline]] void settle(Context& c, DrawState& state) {
  state.pipeline = state.bound.graphics.summary();
  state.isRepeatable = false;
  if (state.pipeline == nullptr || state.commanded.isUnknown) {
    state.vertices = {};
  } else {
    if ((state.changes & draws::kStatesChanged) != 0) draws::settleStates(c.call.device(), state);
    if ((state.changes & draws::kVerticesChanged) != 0) draws::settleVertices(state);
    skipIfClean(state);
  }
  state.instanceLimit = state.vertices.instances;
  if (state.targets.viewMask == 0) return;
  if (const auto* multiview = c.properties<VkPhysicalDeviceMultiviewProperties>(true)) {
    state.instanceLimit = std::min(state.instanceLimit, uint64_t{multiview->maxMultiviewInstanceIndex} + 1);
  }
}

/// State of a device.
struct FormatTolerance {
  explicit FormatTolerance(Device& device) {
    const Extension extension = findExtension("VK_EXT_dynamic_rendering_unused_attachments");
    isTolerant = extension != Extension::none && device.has(extension);
  }

  bool isTolerant;
};

}  // namespace

uint32_t changesBeforeDraw(Context& c, uint64_t vertexEnd, uint64_t instanceEnd) {
  DrawState& state = stateOf(c.call);
  if (state.changes != 0) settle(c, state);
  const bool exceeds = vertexEnd > state.vertices.vertices || instanceEnd > state.instanceLimit;
  return state.changes | (exceeds ? draws::kCountsExceeded : 0);
}

// What failed stays changed, so that the next draw is told too.
void noteDrawChecked(Context& c) {
  if (c.call.hasErrors()) return;
  DrawState& state = stateOf(c.call);
  state.changes = 0;
  // Only some draw commands have the rule on protected work.
  if (std::exchange(state.isRepeatable, false) && !c.inDoubt() && !c.has(Feature::protectedMemory)) {
    state.clean.add(state.bound.graphics, state.targets, state.effective);
  }
}

bool lacksPipeline(Context& c, VkPipelineBindPoint bindPoint) { return boundAt(c, bindPoint).isMissing(); }

VkPipeline boundPipeline(Context& c, VkPipelineBindPoint bindPoint) {
  const pipelines::BoundPipeline& bound = boundAt(c, bindPoint);
  return bound.summary() != nullptr ? bound.handle : VK_NULL_HANDLE;
}

VkPipelineCreateFlags boundPipelineFlags(Context& c, VkPipelineBindPoint bindPoint) {
  return c.at(boundAt(c, bindPoint).summary()).flags;
}

VkShaderStageFlags boundWritingStages(Context& c) { return drawnWith(c).writingStages; }

bool knowsDrawState(Context& c) { return !stateOf(c.call).commanded.isUnknown; }

bool knowsBothTargets(Context& c) {
  return ofPass(c).kind != Targets::Kind::kUnknown && ofPipeline(c).kind != Targets::Kind::kUnknown;
}

bool pipelineSuitsPass(Context& c) {
  const Targets& pass = ofPass(c);
  const Targets& pipeline = ofPipeline(c);
  if (pass.kind != pipeline.kind) {
    return report::explain(pass.kind == Targets::Kind::kDynamic
                               ? "it has a render pass object, and this is dynamic rendering"
                               : "it is for dynamic rendering, and this is a render pass object");
  }
  if (pass.signature.subpasses != pipeline.signature.subpasses) {
    return report::explain("their subpasses differ in the formats, samples or order of their attachments");
  }
  if (pass.signature.viewMasks != pipeline.signature.viewMasks) return report::explain("their view masks differ");
  return pass.signature.dependencies == pipeline.signature.dependencies || report::explain("their dependencies differ");
}

bool pipelineFormatsCount(Context& c) {
  return drawnWith(c).hasOutput && !c.call.device().state<FormatTolerance>().isTolerant;
}

bool passIsDynamic(Context& c) { return ofPass(c).kind == Targets::Kind::kDynamic; }
uint32_t passSubpass(Context& c) { return ofPass(c).subpass; }
uint32_t passViewMask(Context& c) { return ofPass(c).viewMask; }
uint32_t passColorCount(Context& c) { return ofPass(c).colorCount; }
VkFormat passColorFormat(Context& c, uint32_t index) { return ofPass(c).colorFormats[index % Targets::kMaxColors]; }
VkFormat passDepthFormat(Context& c) { return ofPass(c).depthFormat; }
VkFormat passStencilFormat(Context& c) { return ofPass(c).stencilFormat; }
VkSampleCountFlags passSamples(Context& c) { return ofPass(c).samples; }

uint64_t passInputs(Context& c) {
  const Targets& pass = ofPass(c);
  return (pass.inputCount < 64 ? (uint64_t{1} << pass.inputCount) - 1 : UINT64_MAX) & ~pass.unusedInputs;
}

VkImageLayout passDepthLayout(Context& c) {
  return passDepthFormat(c) != VK_FORMAT_UNDEFINED ? ofPass(c).depthLayout : VK_IMAGE_LAYOUT_UNDEFINED;
}

VkImageLayout passStencilLayout(Context& c) {
  return passStencilFormat(c) != VK_FORMAT_UNDEFINED ? ofPass(c).stencilLayout : VK_IMAGE_LAYOUT_UNDEFINED;
}

uint32_t pipelineSubpass(Context& c) { return ofPipeline(c).subpass; }
uint32_t pipelineViewMask(Context& c) { return ofPipeline(c).viewMask; }
uint32_t pipelineColorCount(Context& c) { return ofPipeline(c).colorCount; }
VkFormat pipelineDepthFormat(Context& c) { return ofPipeline(c).depthFormat; }
VkFormat pipelineStencilFormat(Context& c) { return ofPipeline(c).stencilFormat; }
VkPrimitiveTopology pipelineTopology(Context& c) { return drawnWith(c).switches.topology; }
uint64_t pipelineInputs(Context& c) { return drawnWith(c).inputAttachments; }

VkFormat pipelineColorFormat(Context& c, uint32_t index) {
  return ofPipeline(c).colorFormats[index % Targets::kMaxColors];
}

bool attachmentsAllowBlending(Context& c) {
  DrawState& state = stateOf(c.call);
  for (uint32_t index = 0; index < state.targets.colorCount; ++index) {
    const VkFormat format = state.targets.colorFormats[index];
    if ((state.effective.blending >> index & 1) == 0 || format == VK_FORMAT_UNDEFINED) continue;
    constexpr uint64_t kBlend = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BLEND_BIT;
    const FormatFeatures& features = c.formatFeatures(format);
    if ((features.optimalTilingFeatures & features.linearTilingFeatures & kBlend) != 0) continue;

    state.isRepeatable = false;
    const auto* view = objects::findSure(c.call, state.colorViews[index]);
    const auto* image = view != nullptr ? objects::findSure(c.call, view->info.image) : nullptr;
    if (image == nullptr || image->info.tiling > VK_IMAGE_TILING_LINEAR) continue;
    const bool isLinear = image->info.tiling == VK_IMAGE_TILING_LINEAR;
    if (((isLinear ? features.linearTilingFeatures : features.optimalTilingFeatures) & kBlend) != 0) continue;
    return report::explain(
        formatText("colour attachment {} has {} with {}", index, enumText(format), enumText(image->info.tiling)));
  }
  return true;
}

VkSampleCountFlags samplesOfBareSubpass(Context& c) {
  using parameters::Recording;
  const DrawState& state = stateOf(c.call);
  if (state.targets.kind != Targets::Kind::kRenderPass || state.targets.samples != 0) return 0;
  return (c.call.commandBuffer().state<Recording>().facts() & Recording::kOutsidePass) == 0 ? state.subpassSamples : 0;
}

VkSampleCountFlags staticSamplesOf(Context& c, VkPipeline pipeline) {
  const pipelines::PipelineSummary& summary = c.at(pipelines::findSummary(c.call, pipeline));
  const bool isStatic = (summary.staticStates & pipelines::kStates<VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT>) != 0;
  return isStatic ? summary.switches.samples : 0;
}

}  // namespace strata::rules
