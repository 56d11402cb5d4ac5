#include "pipelines/drafts.h"

#include <utility>

#include "modules/drafts.h"
#include "modules/pipelines.h"
#include "vk/chain.h"

namespace strata::pipelines {
namespace {

thread_local Drafts* currentDrafts = nullptr;

/// Even a call that fails makes some of its pipelines, and leaves the others null.
template <typename Info>
VkResult notePipelines(CallContext& call, VkResult result, std::span<const Info> infos, const VkPipeline* made) {
  Drafts* drafts = Drafts::of(call);
  if (call.hasErrors() || !call.wentDown() || drafts == nullptr) return result;
  for (size_t index = 0; index < infos.size(); ++index) {
    if (auto* note = objects::editNote<SharedSummary>(call, made[index])) *note = drafts->pipeline(infos[index]);
  }
  return result;
}

}  // namespace

Drafts::Drafts(CallContext& context) : call(context), outer_(std::exchange(currentDrafts, this)) {}

Drafts::~Drafts() { currentDrafts = outer_; }

Drafts* Drafts::of(const CallContext& call) {
  return currentDrafts != nullptr && &currentDrafts->call == &call ? currentDrafts : nullptr;
}

const shaders::SharedShader& Drafts::shader(const VkShaderModuleCreateInfo& info) {
  return shaders_.get(&info, [&] { return shaders::shaderOf(call.device(), info); });
}

const StageDraft& Drafts::stage(const VkPipelineShaderStageCreateInfo& info) {
  return stages_.get(&info, [&] {
    StageDraft draft;
    if (const auto* note = objects::findNote<shaders::SharedShader>(call, info.module)) {
      draft.shader = *note;
    } else if (const auto* chained = findInChain<VkShaderModuleCreateInfo>(info.pNext)) {
      if (info.module == VK_NULL_HANDLE) draft.shader = shader(*chained);
    }
    const auto model = spirv::modelOf(info.stage);
    if (draft.shader == nullptr || !draft.shader->module.isReadable() || !model) return StageDraft();
    if (const auto* entry = draft.shader->module.findEntryPoint(textOf(info.pName), *model)) {
      draft.code = draft.shader->stage(call.device(), *entry, info.pSpecializationInfo);
    }
    return draft;
  });
}

const SharedSummary& Drafts::pipeline(const VkGraphicsPipelineCreateInfo& info) {
  return pipelines_.get(&info, [&] { return summarize(*this, info); });
}

const SharedSummary& Drafts::pipeline(const VkComputePipelineCreateInfo& info) {
  return pipelines_.get(&info, [&] { return summarize(*this, info); });
}

const PipelineSummary* draftAt(const CallContext& call, const ReadContext& place) {
  Drafts* drafts = Drafts::of(call);
  if (drafts == nullptr) return nullptr;
  if (const auto* info = place.enclosing<VkGraphicsPipelineCreateInfo>()) return drafts->pipeline(*info).get();
  const auto* info = place.enclosing<VkComputePipelineCreateInfo>();
  return info != nullptr ? drafts->pipeline(*info).get() : nullptr;
}

VkResult hooks::vkCreateShaderModule(Call<PFN_vkCreateShaderModule>& call, VkDevice device,
                                     const VkShaderModuleCreateInfo* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkShaderModule* pShaderModule) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pShaderModule);
  Drafts* drafts = Drafts::of(call);
  if (result != VK_SUCCESS || call.hasErrors() || drafts == nullptr) return result;
  if (auto* note = objects::editNote<shaders::SharedShader>(call, *pShaderModule)) *note = drafts->shader(*pCreateInfo);
  return result;
}

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                          const VkGraphicsPipelineCreateInfo* pCreateInfos,
                                          const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return notePipelines(call, call.next(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines),
                       items(pCreateInfos, createInfoCount), pPipelines);
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                         const VkComputePipelineCreateInfo* pCreateInfos,
                                         const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  return notePipelines(call, call.next(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines),
                       items(pCreateInfos, createInfoCount), pPipelines);
}

}  // namespace strata::pipelines

void strata::drafts::hooks::onCreation(AnyCall& call) {
  pipelines::Drafts drafts(call.context);
  call.next();
}
