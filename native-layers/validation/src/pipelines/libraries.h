// The four subsets of a graphics pipeline's state.
#pragma once

#include "pipelines/pipeline_summary.h"

namespace strata::pipelines {

inline constexpr auto kInputSubset = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
inline constexpr auto kGeometrySubset = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
inline constexpr auto kFragmentSubset = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
inline constexpr auto kOutputSubset = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;

/// Those that the create info itself lists, without those of its libraries.
VkGraphicsPipelineLibraryFlagsEXT listedSubsets(const VkGraphicsPipelineCreateInfo& info);

/// Adds the subsets that the library has.
void link(PipelineSummary& whole, const PipelineSummary& library);

}  // namespace strata::pipelines
