#include <algorithm>

#include "pipelines/drafts.h"
#include "pipelines/libraries.h"
#include "vk/conditions.h"
#include "vk/deep_copy.h"

namespace strata::pipelines {
namespace {

StateSet statesOfSubsets(VkGraphicsPipelineLibraryFlagsEXT subsets) {
  using enum Home;
  return ((subsets & kInputSubset) != 0 ? kStatesIn<kVertexInput, kAssembly> : 0) |
         ((subsets & kGeometrySubset) != 0 ? kStatesIn<kTessellation, kViewport, kRasterization> : 0) |
         ((subsets & kFragmentSubset) != 0 ? kStatesIn<kDepthStencil> : 0) |
         ((subsets & kOutputSubset) != 0 ? kStatesIn<kMultisample, kColorBlend> : 0);
}

void addAttributes(PipelineSummary& summary, const VkPipelineVertexInputStateCreateInfo& input) {
  const auto* divisors = findInChain<VkPipelineVertexInputDivisorStateCreateInfoEXT>(input.pNext);
  const auto bindings = items(input.pVertexBindingDescriptions, input.vertexBindingDescriptionCount);
  for (const auto& attribute : items(input.pVertexAttributeDescriptions, input.vertexAttributeDescriptionCount)) {
    const auto binding = std::ranges::find(bindings, attribute.binding, &VkVertexInputBindingDescription::binding);
    if (binding == bindings.end()) continue;
    const bool isDivided =
        divisors != nullptr &&
        std::ranges::any_of(items(divisors->pVertexBindingDivisors, divisors->vertexBindingDivisorCount),
                            [&](const auto& each) { return each.binding == attribute.binding && each.divisor != 1; });
    summary.attributes.push_back({attribute, binding->stride, binding->inputRate, isDivided});
  }
}

void addFace(Switches& switches, const VkStencilOpState& face, VkStencilFaceFlags bit) {
  constexpr VkStencilOp kKeep = VK_STENCIL_OP_KEEP;
  if (face.failOp != kKeep || face.passOp != kKeep || face.depthFailOp != kKeep) switches.changingFaces |= bit;
  if (face.writeMask != 0) switches.writableFaces |= bit;
}

void addBlending(Switches& switches, const VkPipelineColorBlendStateCreateInfo& blend) {
  switches.usesLogicOp = blend.logicOpEnable != VK_FALSE;
  uint32_t bit = 1;
  for (const auto& attachment : items(blend.pAttachments, blend.attachmentCount)) {
    if (attachment.blendEnable != VK_FALSE) switches.blending |= bit;
    if (usesBlendConstants(attachment)) switches.constantBlending |= bit;
    bit <<= 1;
  }
}

/// Gives the states of the structs that it has.
StateSet addFixedState(PipelineSummary& summary, const VkGraphicsPipelineCreateInfo& info) {
  using enum Home;
  Switches& switches = summary.switches;
  StateSet present = info.pTessellationState != nullptr ? kStatesIn<kTessellation> : 0;
  const auto has = [&](const void* state, StateSet states) {
    if (state != nullptr) present |= states;
    return state != nullptr;
  };
  if (has(info.pVertexInputState, kStatesIn<kVertexInput>)) addAttributes(summary, *info.pVertexInputState);
  if (has(info.pInputAssemblyState, kStatesIn<kAssembly>)) switches.topology = info.pInputAssemblyState->topology;
  if (has(info.pViewportState, kStatesIn<kViewport>)) {
    switches.viewportCount = info.pViewportState->viewportCount;
    switches.scissorCount = info.pViewportState->scissorCount;
  }
  if (has(info.pRasterizationState, kStatesIn<kRasterization>)) {
    switches.discards = info.pRasterizationState->rasterizerDiscardEnable != VK_FALSE;
    switches.biasesDepth = info.pRasterizationState->depthBiasEnable != VK_FALSE;
  }
  if (has(info.pMultisampleState, kStatesIn<kMultisample>)) {
    switches.samples = info.pMultisampleState->rasterizationSamples;
  }
  if (has(info.pDepthStencilState, kStatesIn<kDepthStencil>)) {
    const VkPipelineDepthStencilStateCreateInfo& tests = *info.pDepthStencilState;
    switches.testsDepth = tests.depthTestEnable != VK_FALSE;
    switches.writesDepth = tests.depthWriteEnable != VK_FALSE;
    switches.testsDepthBounds = tests.depthBoundsTestEnable != VK_FALSE;
    switches.testsStencil = tests.stencilTestEnable != VK_FALSE;
    addFace(switches, tests.front, VK_STENCIL_FACE_FRONT_BIT);
    addFace(switches, tests.back, VK_STENCIL_FACE_BACK_BIT);
  }
  if (has(info.pColorBlendState, kStatesIn<kColorBlend>)) addBlending(switches, *info.pColorBlendState);
  return present;
}

void addStates(PipelineSummary& summary, const VkGraphicsPipelineCreateInfo& info) {
  StateSet dynamic = 0;
  if (const auto* given = info.pDynamicState) {
    for (const VkDynamicState state : items(given->pDynamicStates, given->dynamicStateCount)) {
      dynamic |= statesWith(&FollowedState::state, state);
    }
  }
  StateSet fixed = addFixedState(summary, info) & ~dynamic;
  // These cover the values of other states too.
  constexpr StateSet kEquations =
      kStates<VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT, VK_DYNAMIC_STATE_COLOR_BLEND_ADVANCED_EXT>;
  if ((dynamic & kStates<VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT>) != 0) fixed &= ~kStates<VK_DYNAMIC_STATE_VIEWPORT>;
  if ((dynamic & kStates<VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT>) != 0) fixed &= ~kStates<VK_DYNAMIC_STATE_SCISSOR>;
  if ((dynamic & kEquations) != 0) fixed &= ~kEquations;
  summary.dynamicStates = dynamic & statesOfSubsets(summary.subsets);
  summary.staticStates = fixed & statesOfSubsets(summary.subsets);
}

void addTargets(const CallContext& call, PipelineSummary& summary, const VkGraphicsPipelineCreateInfo& info) {
  if ((summary.subsets & ~kInputSubset) == 0) return;
  const auto* rendering = findInChain<VkPipelineRenderingCreateInfo>(info.pNext);
  summary.targets = info.renderPass != VK_NULL_HANDLE
                        ? targetsOf(call, info.renderPass, info.subpass)
                        : targetsOfFormats(rendering != nullptr ? *rendering : VkPipelineRenderingCreateInfo{});
}

void addUses(PipelineSummary& summary) {
  for (const StageSummary& each : summary.stages) {
    summary.stageMask |= each.stage;
    if (each.code == nullptr) continue;
    const spirv::Reflection& reflection = each.code->reflection;
    for (const spirv::Resource& resource : reflection.resources) {
      summary.resources.push_back({each.stage, &resource, &reflection});
      if ((resource.uses & spirv::kWritten) != 0) summary.writingStages |= each.stage;
    }
    summary.inputAttachments |=
        shaders::inputAttachmentsOf(reflection, true) | shaders::inputAttachmentsOf(reflection, false);
    if (each.stage != VK_SHADER_STAGE_VERTEX_BIT) continue;
    for (const spirv::Slot& slot : reflection.inputs) {
      if (slot.isUsed && slot.location < 64) summary.vertexLocations |= uint64_t{1} << slot.location;
    }
  }
  std::ranges::sort(summary.resources, {},
                    [](const UsedResource& each) { return std::pair(each.resource->set, each.resource->binding); });
}

}  // namespace

SharedSummary summarize(Drafts& drafts, const VkGraphicsPipelineCreateInfo& given) {
  // In the copy, whatever the specification ignores is null.
  const ReadContext context{.objects = &objects::storeOf(drafts.call)};
  Arena arena;
  const VkGraphicsPipelineCreateInfo& info = *deepCopy(arena, &given, 1, context);

  auto summary = std::make_shared<PipelineSummary>();
  summary->flags = info.flags;
  summary->subsets = listedSubsets(info);
  summary->hasOutput = conditions::needsFragmentOutput(info, context);
  summary->stages.reserve(std::min(info.stageCount, 5U));
  for (const auto& stage : items(given.pStages, info.pStages != nullptr ? info.stageCount : 0)) {
    summary->stages.push_back({stage.stage, drafts.stage(stage).code});
  }
  addStates(*summary, info);
  addTargets(drafts.call, *summary, info);
  if (const auto* linked = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext)) {
    for (VkPipeline handle : items(linked->pLibraries, linked->libraryCount)) {
      const PipelineSummary* library = findSummary(drafts.call, handle);
      if (library == nullptr) return nullptr;
      link(*summary, *library);
    }
  }
  if (summary->switches.discards &&
      (summary->staticStates & kStates<VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE>) != 0) {
    summary->hasOutput = false;
    summary->staticStates &= ~statesOfSubsets(kFragmentSubset | kOutputSubset);
    std::erase_if(summary->stages, [](const StageSummary& each) { return each.stage == VK_SHADER_STAGE_FRAGMENT_BIT; });
  }
  addUses(*summary);
  return summary;
}

SharedSummary summarize(Drafts& drafts, const VkComputePipelineCreateInfo& info) {
  auto summary = std::make_shared<PipelineSummary>();
  summary->flags = info.flags;
  summary->stages.push_back({info.stage.stage, drafts.stage(info.stage).code});
  addUses(*summary);
  return summary;
}

}  // namespace strata::pipelines
