// The functions that rules/pipelines/pipeline-facts.ts, attachments.ts and bases.ts declare.
#include "rules/pipelines/pipeline-facts.h"

#include <algorithm>

#include "passes/pass_state.h"
#include "pipelines/drafts.h"
#include "pipelines/libraries.h"
#include "rules/pipelines/attachments.h"
#include "rules/pipelines/bases.h"
#include "vk/conditions.h"

namespace strata::rules {
namespace {

using pipelines::PipelineSummary;
using pipelines::Targets;

const VkGraphicsPipelineCreateInfo& infoAtHand(Context& c) {
  return c.at(c.place().enclosing<VkGraphicsPipelineCreateInfo>());
}

const PipelineSummary& draftAtHand(Context& c) { return c.at(pipelines::draftAt(c.call, c.place())); }

const Targets& targetsAtHand(Context& c) {
  const Targets& targets = draftAtHand(c).targets;
  return targets.kind != Targets::Kind::kUnknown ? targets : c.doubt<Targets>();
}

template <typename Part>
bool differIn(Context& c, VkPipeline library, VkPipeline other, Part part) {
  const Targets& first = c.at(pipelines::findSummary(c.call, library)).targets;
  const Targets& second = c.at(pipelines::findSummary(c.call, other)).targets;
  return first.kind != Targets::Kind::kUnknown && second.kind != Targets::Kind::kUnknown && part(first) != part(second);
}

}  // namespace

bool isDynamic(Context& c, VkDynamicState state) {
  const VkPipelineDynamicStateCreateInfo* dynamic = infoAtHand(c).pDynamicState;
  return dynamic != nullptr &&
         std::ranges::count(items(dynamic->pDynamicStates, dynamic->dynamicStateCount), state) > 0;
}

VkGraphicsPipelineLibraryFlagsEXT listedSubsets(Context& c) { return pipelines::listedSubsets(infoAtHand(c)); }

bool needsVertexInputState(Context& c) { return conditions::needsVertexInput(infoAtHand(c), c.place()); }

bool needsFragmentShaderState(Context& c) { return conditions::needsFragmentShader(infoAtHand(c), c.place()); }

bool needsFragmentOutputState(Context& c) { return conditions::needsFragmentOutput(infoAtHand(c), c.place()); }

bool needsViewportState(Context& c) { return conditions::rasterizes(infoAtHand(c), c.place()); }

VkGraphicsPipelineLibraryFlagsEXT linkedSubsets(Context& c) { return draftAtHand(c).subsets; }

VkGraphicsPipelineLibraryFlagsEXT subsetsOfLibrary(Context& c, VkPipeline library) {
  return c.at(pipelines::findSummary(c.call, library)).subsets;
}

bool differInPass(Context& c, VkPipeline library, VkPipeline other) {
  return differIn(c, library, other, [](const Targets& each) {
    return std::tuple(each.kind, each.signature.subpasses, each.signature.viewMasks, each.signature.dependencies);
  });
}

bool differInSubpass(Context& c, VkPipeline library, VkPipeline other) {
  return differIn(c, library, other, [](const Targets& each) { return each.subpass; });
}

VkShaderStageFlags linkedStages(Context& c) { return draftAtHand(c).stageMask; }

bool alwaysDiscards(Context& c) {
  const PipelineSummary& draft = draftAtHand(c);
  return draft.switches.discards &&
         (draft.staticStates & pipelines::kStates<VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE>) != 0;
}

bool hasStaticTopology(Context& c) {
  return (draftAtHand(c).staticStates & pipelines::kStates<VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY>) != 0;
}

VkPrimitiveTopology linkedTopology(Context& c) { return draftAtHand(c).switches.topology; }

uint32_t subpassCountOfPass(Context& c, VkRenderPass renderPass) {
  return static_cast<uint32_t>(c.at(passes::findSummary(c.call, renderPass)).subpasses.size());
}

uint32_t targetViewMask(Context& c) { return targetsAtHand(c).viewMask; }

uint32_t targetColorCount(Context& c) { return targetsAtHand(c).colorCount; }

VkFormat targetColorFormat(Context& c, uint32_t index) {
  return index < Targets::kMaxColors ? targetsAtHand(c).colorFormats[index] : VK_FORMAT_UNDEFINED;
}

bool targetsColor(Context& c) { return targetsAtHand(c).usesColor(); }

bool targetsDepthStencil(Context& c) { return targetsAtHand(c).usesDepthStencil(); }

VkSampleCountFlags targetSamples(Context& c) { return targetsAtHand(c).samples; }

uint64_t unusedInputAttachments(Context& c) { return targetsAtHand(c).unusedInputs; }

uint64_t inputAttachmentsWithout(Context& c, VkImageAspectFlagBits aspect) {
  const Targets& targets = targetsAtHand(c);
  return aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? targets.inputsWithoutDepth : targets.inputsWithoutStencil;
}

bool isValidFormat(Context& c, VkFormat format) { return enumName(format) != nullptr; }

bool hasBaseHandle(Context& c) {
  const auto* compute = c.place().enclosing<VkComputePipelineCreateInfo>();
  return (compute != nullptr ? compute->basePipelineHandle : infoAtHand(c).basePipelineHandle) != VK_NULL_HANDLE;
}

// A header's bytes go from the least significant to the most, on every machine.
uint32_t cacheHeaderWord(Context& c, uint32_t index) {
  const auto& info = c.at(c.place().enclosing<VkPipelineCacheCreateInfo>());
  const auto bytes = items(static_cast<const uint8_t*>(info.pInitialData), info.initialDataSize);
  uint32_t word = 0;
  for (uint32_t at = 0; at < 4; ++at) word |= uint32_t{c.at(bytes, index * 4 + at)} << (at * 8);
  return word;
}

}  // namespace strata::rules
