#include "pipelines/libraries.h"

#include "vk/conditions.h"

namespace strata::pipelines {

VkGraphicsPipelineLibraryFlagsEXT listedSubsets(const VkGraphicsPipelineCreateInfo& info) {
  if (conditions::isWholePipeline(info, {})) return kInputSubset | kGeometrySubset | kFragmentSubset | kOutputSubset;
  const auto* listed = findInChain<VkGraphicsPipelineLibraryCreateInfoEXT>(info.pNext);
  return listed != nullptr ? listed->flags : 0;
}

void link(PipelineSummary& whole, const PipelineSummary& library) {
  Switches& to = whole.switches;
  const Switches& from = library.switches;
  if ((library.subsets & kInputSubset) != 0) {
    to.topology = from.topology;
    whole.attributes = library.attributes;
  }
  if ((library.subsets & kGeometrySubset) != 0) {
    to.discards = from.discards;
    to.biasesDepth = from.biasesDepth;
    to.viewportCount = from.viewportCount;
    to.scissorCount = from.scissorCount;
  }
  if ((library.subsets & kFragmentSubset) != 0) {
    to.testsDepth = from.testsDepth;
    to.writesDepth = from.writesDepth;
    to.testsDepthBounds = from.testsDepthBounds;
    to.testsStencil = from.testsStencil;
    to.changingFaces = from.changingFaces;
    to.writableFaces = from.writableFaces;
  }
  // The formats belong to the output, and the view mask to the stages before rasterization.
  const uint32_t viewMask = ((whole.subsets & kGeometrySubset) != 0 ? whole : library).targets.viewMask;
  if ((library.subsets & kOutputSubset) != 0) {
    to.samples = from.samples;
    to.usesLogicOp = from.usesLogicOp;
    to.blending = from.blending;
    to.constantBlending = from.constantBlending;
    whole.hasOutput = library.hasOutput;
  }
  if ((library.subsets & ~kInputSubset) != 0) {
    if ((whole.subsets & kOutputSubset) == 0) whole.targets = library.targets;
    whole.targets.viewMask = viewMask;
  }
  whole.subsets |= library.subsets;
  whole.dynamicStates |= library.dynamicStates;
  whole.staticStates |= library.staticStates;
  whole.stages.insert(whole.stages.end(), library.stages.begin(), library.stages.end());
}

}  // namespace strata::pipelines
