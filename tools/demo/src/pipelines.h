#pragma once

#include "render_passes.h"

namespace strata::demo {

inline constexpr uint32_t kShadowMapBinding = 0;
inline constexpr uint32_t kSparksBinding = 1;
/// The stages that get the time, as a push constant.
inline constexpr VkShaderStageFlags kTimeStages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_COMPUTE_BIT;

/// All pipelines share one layout, with one descriptor set.
struct Pipelines {
  Pipelines(Gpu& gpu, const RenderPasses& passes);

  VkDescriptorSetLayout setLayout;
  VkPipelineLayout layout;
  VkPipeline moveSparks;
  VkPipeline shadows;
  VkPipeline boxes;
  VkPipeline sparks;
};

}  // namespace strata::demo
