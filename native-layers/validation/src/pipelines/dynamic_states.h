// The dynamic states that are followed, as bits. Any other is taken to be set whenever it is needed.
#pragma once

#include <cstdint>

#include "dispatch/commands.h"
#include "vk/vulkan.h"

namespace strata::pipelines {

using StateSet = uint64_t;

/// The struct of a pipeline's create info that holds a state where it is static.
enum class Home : uint8_t {
  kVertexInput,
  kAssembly,
  kTessellation,
  kViewport,
  kRasterization,
  kMultisample,
  kDepthStencil,
  kColorBlend,
};

struct FollowedState {
  VkDynamicState state;
  Command setter;
  Home home;
};

#define STRATA_STATE(state, setter, home) \
  { VK_DYNAMIC_STATE_##state, Command::vkCmd##setter, Home::k##home }
inline constexpr FollowedState kFollowedStates[] = {
    STRATA_STATE(VERTEX_INPUT_EXT, SetVertexInputEXT, VertexInput),
    STRATA_STATE(VERTEX_INPUT_BINDING_STRIDE, BindVertexBuffers2, VertexInput),
    STRATA_STATE(PRIMITIVE_TOPOLOGY, SetPrimitiveTopology, Assembly),
    STRATA_STATE(PRIMITIVE_RESTART_ENABLE, SetPrimitiveRestartEnable, Assembly),
    STRATA_STATE(PATCH_CONTROL_POINTS_EXT, SetPatchControlPointsEXT, Tessellation),
    STRATA_STATE(VIEWPORT, SetViewport, Viewport),
    STRATA_STATE(SCISSOR, SetScissor, Viewport),
    STRATA_STATE(VIEWPORT_WITH_COUNT, SetViewportWithCount, Viewport),
    STRATA_STATE(SCISSOR_WITH_COUNT, SetScissorWithCount, Viewport),
    STRATA_STATE(LINE_WIDTH, SetLineWidth, Rasterization),
    STRATA_STATE(DEPTH_BIAS, SetDepthBias, Rasterization),
    STRATA_STATE(DEPTH_BIAS_ENABLE, SetDepthBiasEnable, Rasterization),
    STRATA_STATE(CULL_MODE, SetCullMode, Rasterization),
    STRATA_STATE(FRONT_FACE, SetFrontFace, Rasterization),
    STRATA_STATE(RASTERIZER_DISCARD_ENABLE, SetRasterizerDiscardEnable, Rasterization),
    STRATA_STATE(POLYGON_MODE_EXT, SetPolygonModeEXT, Rasterization),
    STRATA_STATE(DEPTH_CLAMP_ENABLE_EXT, SetDepthClampEnableEXT, Rasterization),
    STRATA_STATE(RASTERIZATION_SAMPLES_EXT, SetRasterizationSamplesEXT, Multisample),
    STRATA_STATE(SAMPLE_MASK_EXT, SetSampleMaskEXT, Multisample),
    STRATA_STATE(ALPHA_TO_COVERAGE_ENABLE_EXT, SetAlphaToCoverageEnableEXT, Multisample),
    STRATA_STATE(ALPHA_TO_ONE_ENABLE_EXT, SetAlphaToOneEnableEXT, Multisample),
    STRATA_STATE(DEPTH_TEST_ENABLE, SetDepthTestEnable, DepthStencil),
    STRATA_STATE(DEPTH_WRITE_ENABLE, SetDepthWriteEnable, DepthStencil),
    STRATA_STATE(DEPTH_COMPARE_OP, SetDepthCompareOp, DepthStencil),
    STRATA_STATE(DEPTH_BOUNDS_TEST_ENABLE, SetDepthBoundsTestEnable, DepthStencil),
    STRATA_STATE(DEPTH_BOUNDS, SetDepthBounds, DepthStencil),
    STRATA_STATE(STENCIL_TEST_ENABLE, SetStencilTestEnable, DepthStencil),
    STRATA_STATE(STENCIL_OP, SetStencilOp, DepthStencil),
    STRATA_STATE(STENCIL_COMPARE_MASK, SetStencilCompareMask, DepthStencil),
    STRATA_STATE(STENCIL_WRITE_MASK, SetStencilWriteMask, DepthStencil),
    STRATA_STATE(STENCIL_REFERENCE, SetStencilReference, DepthStencil),
    STRATA_STATE(BLEND_CONSTANTS, SetBlendConstants, ColorBlend),
    STRATA_STATE(LOGIC_OP_EXT, SetLogicOpEXT, ColorBlend),
    STRATA_STATE(LOGIC_OP_ENABLE_EXT, SetLogicOpEnableEXT, ColorBlend),
    STRATA_STATE(COLOR_BLEND_ENABLE_EXT, SetColorBlendEnableEXT, ColorBlend),
    STRATA_STATE(COLOR_BLEND_EQUATION_EXT, SetColorBlendEquationEXT, ColorBlend),
    STRATA_STATE(COLOR_BLEND_ADVANCED_EXT, SetColorBlendAdvancedEXT, ColorBlend),
    STRATA_STATE(COLOR_WRITE_MASK_EXT, SetColorWriteMaskEXT, ColorBlend),
};
#undef STRATA_STATE

/// The states whose member has this value.
template <typename T>
constexpr StateSet statesWith(T FollowedState::*member, T value) {
  StateSet states = 0;
  StateSet bit = 1;
  for (const FollowedState& each : kFollowedStates) {
    if (each.*member == value) states |= bit;
    bit <<= 1;
  }
  return states;
}

template <VkDynamicState... States>
inline constexpr StateSet kStates = (statesWith(&FollowedState::state, States) | ...);

template <Home... Homes>
inline constexpr StateSet kStatesIn = (statesWith(&FollowedState::home, Homes) | ...);

}  // namespace strata::pipelines
