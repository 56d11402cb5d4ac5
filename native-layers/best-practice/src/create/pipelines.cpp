#include "facts.h"
#include "habits.h"
#include "hooks.h"
#include "shaders.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

uint64_t bitsSetBy(VkDynamicState state) {
  switch (state) {
    case VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE:
      return kDepthTest;
    case VK_DYNAMIC_STATE_DEPTH_COMPARE_OP:
      return kPassesEqualDepth;
    case VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE:
      return kPrimitiveRestart;
    case VK_DYNAMIC_STATE_COLOR_WRITE_ENABLE_EXT:
      return kWriteEnables;
    case VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT:
      return kWriteMasks;
    default:
      return 0;
  }
}

uint64_t colorStateOf(const VkPipelineColorBlendStateCreateInfo& blend) {
  const auto* enables = findInChain<VkPipelineColorWriteCreateInfoEXT>(blend.pNext);
  const auto attachments = items(blend.pAttachments, std::min(blend.attachmentCount, kMostColorAttachments));
  uint64_t state = kWriteEnables;
  for (size_t index = 0; index < attachments.size(); ++index) {
    if (attachments[index].colorWriteMask != 0) state |= 1ULL << index;
    const bool isListed =
        enables != nullptr && index < items(enables->pColorWriteEnables, enables->attachmentCount).size();
    if (isListed && enables->pColorWriteEnables[index] == VK_FALSE) state &= ~(1ULL << (kMostColorAttachments + index));
  }
  return state;
}

/// `info` is the store's copy, in which what the specification ignores is null.
void describeState(const CallContext& call, const VkGraphicsPipelineCreateInfo& info, PipelineFacts& facts) {
  if (const auto* libraries = findInChain<VkPipelineLibraryCreateInfoKHR>(info.pNext)) {
    for (VkPipeline library : items(libraries->pLibraries, libraries->libraryCount)) {
      const auto* part = objects::findNote<PipelineFacts>(call, library);
      facts.state |= part != nullptr ? part->state : 0;
      facts.dynamic |= part != nullptr ? part->dynamic : 0;
    }
  }
  if (const auto* dynamic = info.pDynamicState) {
    for (const VkDynamicState state : items(dynamic->pDynamicStates, dynamic->dynamicStateCount))
      facts.dynamic |= bitsSetBy(state);
  }
  if (info.pColorBlendState != nullptr) {
    facts.state |= colorStateOf(*info.pColorBlendState);
  } else if ((facts.dynamic & kWriteMasks) != 0) {
    facts.state |= kWriteEnables;
  }
  if (const auto* depth = info.pDepthStencilState) {
    if (depth->depthTestEnable != VK_FALSE) facts.state |= kDepthTest;
    if (passesEqualDepth(depth->depthCompareOp)) facts.state |= kPassesEqualDepth;
  }
  const auto* assembly = info.pInputAssemblyState;
  if (assembly != nullptr && assembly->primitiveRestartEnable != VK_FALSE) facts.state |= kPrimitiveRestart;
}

template <typename Info>
void notePipeline(CallContext& call, VkPipeline handle, const Info& given) {
  constexpr uint32_t kMostSets = 32;
  const objects::Store& store = objects::storeOf(call);
  auto* pipeline = objects::findSure(store, handle);
  const Info* copy = pipeline != nullptr ? pipeline->info.template as<Info>() : nullptr;
  if (copy == nullptr) return;
  auto& facts = pipeline->notes.template edit<PipelineFacts>();
  const auto* layout = objects::findSure(store, copy->layout);
  if (layout != nullptr && layout->info.setLayoutCount < kMostSets)
    facts.sets = (1U << layout->info.setLayoutCount) - 1;
  if constexpr (std::is_same_v<Info, VkComputePipelineCreateInfo>) {
    checkStage(call, handle, given.stage);
  } else {
    describeState(call, *copy, facts);
    for (const auto& stage : items(copy->pStages != nullptr ? given.pStages : nullptr, given.stageCount)) {
      checkStage(call, handle, stage);
    }
  }
}

template <typename Function, typename Info>
VkResult createPipelines(Call<Function>& call, VkDevice device, VkPipelineCache cache, uint32_t count,
                         const Info* infos, const VkAllocationCallbacks* allocator, VkPipeline* pipelines) {
  noteHabit(call, Habit::kPipelineCreation);
  const VkResult result = call.next(device, cache, count, infos, allocator, pipelines);
  // A batch that fails can have survivors. The others are null.
  for (uint32_t index = 0; call.wentDown() && infos != nullptr && pipelines != nullptr && index < count; ++index) {
    notePipeline(call, pipelines[index], infos[index]);
  }
  return result;
}

}  // namespace
}  // namespace strata::practice

namespace strata {

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                          const VkGraphicsPipelineCreateInfo* pCreateInfos,
                                          const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return practice::createPipelines(call, device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                         const VkComputePipelineCreateInfo* pCreateInfos,
                                         const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return practice::createPipelines(call, device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
}

}  // namespace strata
