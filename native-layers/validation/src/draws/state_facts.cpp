// Which dynamic states a draw needs, and the functions of rules/draws/draw-facts.ts on them.
#include <bit>

#include "draws/draw_state.h"
#include "report/detail.h"
#include "rules/draws/draw-facts.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/format.h"

namespace strata {
namespace {

using pipelines::kStates;
using pipelines::StateSet;
using pipelines::Switches;

/// A dynamic one that is not set is off, so that it calls for no further state.
Switches effectiveSwitches(const pipelines::PipelineSummary& pipeline, const draws::Commanded& commanded) {
  Switches result = pipeline.switches;
  if (pipeline.dynamicStates == 0) return result;
  const auto take = [&]<typename T>(StateSet state, T Switches::*member) {
    if ((pipeline.dynamicStates & state) == 0) return;
    result.*member = (commanded.validStates & state) != 0 ? commanded.switches.*member : T();
  };
  take(kStates<VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY>, &Switches::topology);
  take(kStates<VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE>, &Switches::discards);
  take(kStates<VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE>, &Switches::biasesDepth);
  take(kStates<VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT>, &Switches::viewportCount);
  take(kStates<VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT>, &Switches::scissorCount);
  take(kStates<VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE>, &Switches::testsDepth);
  take(kStates<VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE>, &Switches::writesDepth);
  take(kStates<VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE>, &Switches::testsDepthBounds);
  take(kStates<VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE>, &Switches::testsStencil);
  take(kStates<VK_DYNAMIC_STATE_STENCIL_OP>, &Switches::changingFaces);
  take(kStates<VK_DYNAMIC_STATE_STENCIL_WRITE_MASK>, &Switches::writableFaces);
  take(kStates<VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT>, &Switches::samples);
  take(kStates<VK_DYNAMIC_STATE_LOGIC_OP_ENABLE_EXT>, &Switches::usesLogicOp);
  take(kStates<VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT>, &Switches::blending);
  take(kStates<VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT>, &Switches::constantBlending);
  return result;
}

bool drawsLines(const pipelines::PipelineSummary& pipeline, VkPrimitiveTopology topology) {
  constexpr VkShaderStageFlags kReshaping = VK_SHADER_STAGE_GEOMETRY_BIT | VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
  return (pipeline.stageMask & kReshaping) == 0 &&
         (topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST || topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP ||
          topology == VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY ||
          topology == VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY);
}

/// State that cannot affect the result may be left unset.
StateSet neededStates(const pipelines::PipelineSummary& pipeline, const Switches& on, const pipelines::Targets& pass) {
  StateSet needed = kStates<VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE>;
  const auto need = [&](bool condition, StateSet states) { needed |= condition ? states : 0; };
  need((pipeline.stageMask & VK_SHADER_STAGE_VERTEX_BIT) != 0,
       kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_EXT, VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY,
               VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE>);
  need(pipeline.vertexLocations != 0 && !pipeline.attributes.empty(),
       kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE>);
  need((pipeline.stageMask & VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT) != 0,
       kStates<VK_DYNAMIC_STATE_PATCH_CONTROL_POINTS_EXT>);
  if (on.discards) return needed;

  needed |= kStates<VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR, VK_DYNAMIC_STATE_CULL_MODE,
                    VK_DYNAMIC_STATE_FRONT_FACE, VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, VK_DYNAMIC_STATE_POLYGON_MODE_EXT,
                    VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT> |
            pipelines::kStatesIn<pipelines::Home::kMultisample>;
  need(drawsLines(pipeline, on.topology), kStates<VK_DYNAMIC_STATE_LINE_WIDTH>);
  need(on.biasesDepth, kStates<VK_DYNAMIC_STATE_DEPTH_BIAS>);
  if (pass.depthFormat != VK_FORMAT_UNDEFINED) {
    needed |= kStates<VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE, VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE>;
    need(on.testsDepth, kStates<VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE, VK_DYNAMIC_STATE_DEPTH_COMPARE_OP>);
    need(on.testsDepthBounds, kStates<VK_DYNAMIC_STATE_DEPTH_BOUNDS>);
  }
  if (pass.stencilFormat != VK_FORMAT_UNDEFINED) {
    needed |= kStates<VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE>;
    need(on.testsStencil, kStates<VK_DYNAMIC_STATE_STENCIL_OP, VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
                                  VK_DYNAMIC_STATE_STENCIL_WRITE_MASK, VK_DYNAMIC_STATE_STENCIL_REFERENCE>);
  }
  if ((pipeline.stageMask & VK_SHADER_STAGE_FRAGMENT_BIT) != 0 && pass.usesColor()) {
    uint32_t blending = 0;
    for (uint32_t index = 0; index < pass.colorCount; ++index) {
      if (pass.colorFormats[index] != VK_FORMAT_UNDEFINED) blending |= on.blending & 1U << index;
    }
    needed |= kStates<VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT, VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT,
                      VK_DYNAMIC_STATE_LOGIC_OP_ENABLE_EXT>;
    need(on.usesLogicOp, kStates<VK_DYNAMIC_STATE_LOGIC_OP_EXT>);
    need((blending & on.constantBlending) != 0, kStates<VK_DYNAMIC_STATE_BLEND_CONSTANTS>);
    need(blending != 0 && (pipeline.dynamicStates & kStates<VK_DYNAMIC_STATE_COLOR_BLEND_ADVANCED_EXT>) == 0,
         kStates<VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT>);
  }
  return needed;
}

/// State of a device: the switches that can only be off for want of their feature, and so need not be set.
struct FixedSwitches {
  explicit FixedSwitches(Device& device) {
    auto& facts = device.state<rules::DeviceFacts>();
    const auto without = [&](rules::Feature feature, StateSet state) { states |= facts.has(feature) ? 0 : state; };
    without(rules::Feature::depthBounds, kStates<VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE>);
    without(rules::Feature::depthClamp, kStates<VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT>);
    without(rules::Feature::logicOp, kStates<VK_DYNAMIC_STATE_LOGIC_OP_ENABLE_EXT>);
    without(rules::Feature::alphaToOne, kStates<VK_DYNAMIC_STATE_ALPHA_TO_ONE_ENABLE_EXT>);
  }

  StateSet states = 0;
};

/// True if there are none, and else it explains them.
bool noneOf(StateSet states) {
  if (states == 0) return true;
  std::string text;
  for (const pipelines::FollowedState& each : pipelines::kFollowedStates) {
    if ((states & 1) != 0) {
      text += formatText("{}{} ({})", text.empty() ? "" : ", ", enumText(each.state), infoOf(each.setter).name);
    }
    states >>= 1;
  }
  return report::explain(text);
}

StateSet bitOf(VkDynamicState state) { return pipelines::statesWith(&pipelines::FollowedState::state, state); }

const Switches& switchesAt(rules::Context& c) { return draws::stateOf(c.call).effective; }

}  // namespace

void draws::settleStates(Device& device, DrawState& state) {
  const pipelines::PipelineSummary& pipeline = *state.pipeline;
  state.effective = effectiveSwitches(pipeline, state.commanded);
  state.unsetStates = 0;
  if (pipeline.dynamicStates == 0) return;
  StateSet unset = ~state.commanded.validStates;
  const auto isShort = [](uint32_t set, uint32_t count) {
    return std::countr_one(set) < static_cast<int>(std::min(count, 32U));
  };
  if (isShort(state.commanded.viewports, state.effective.viewportCount)) unset |= kStates<VK_DYNAMIC_STATE_VIEWPORT>;
  if (isShort(state.commanded.scissors, state.effective.scissorCount)) unset |= kStates<VK_DYNAMIC_STATE_SCISSOR>;
  unset &= pipeline.dynamicStates;
  if (unset != 0) unset &= ~device.state<FixedSwitches>().states;
  if (unset != 0) state.unsetStates = unset & neededStates(pipeline, state.effective, state.targets);
}

namespace rules {

bool hasUnsetStates(Context& c) { return draws::stateOf(c.call).unsetStates != 0; }

bool isUnset(Context& c, VkDynamicState state) {
  return hasUnsetStates(c) && (draws::stateOf(c.call).unsetStates & bitOf(state)) != 0;
}

bool isDynamicInBound(Context& c, VkDynamicState state) {
  return (c.at(draws::stateOf(c.call).pipeline).dynamicStates & bitOf(state)) != 0;
}

bool otherStatesAreSet(Context& c) {
  return noneOf(draws::stateOf(c.call).unsetStates &
                ~kStates<VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE, VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE,
                         VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE, VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY,
                         VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE>);
}

bool staticStatesAreKept(Context& c) { return noneOf(draws::stateOf(c.call).commanded.overwrittenStates); }

bool drawRasterizes(Context& c) { return !switchesAt(c).discards; }
uint32_t drawViewportCount(Context& c) { return switchesAt(c).viewportCount; }
uint32_t drawScissorCount(Context& c) { return switchesAt(c).scissorCount; }
VkPrimitiveTopology drawTopology(Context& c) { return switchesAt(c).topology; }
VkSampleCountFlags drawSamples(Context& c) { return switchesAt(c).samples; }
bool drawWritesDepth(Context& c) { return switchesAt(c).testsDepth && switchesAt(c).writesDepth; }

bool drawWritesStencil(Context& c) {
  const Switches& on = switchesAt(c);
  return on.testsStencil && on.changingFaces != 0 && on.writableFaces == VK_STENCIL_FACE_FRONT_AND_BACK;
}

}  // namespace rules
}  // namespace strata
