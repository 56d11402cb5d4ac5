// Puts the summaries of layouts on their objects.
#include "descriptors/layout_summary.h"
#include "modules/descriptors.h"

namespace strata::descriptors {
namespace {

template <typename Info>
void noteLayouts(const CallContext& call, std::span<const Info> infos, const VkPipeline* made) {
  if (call.hasErrors()) return;
  for (size_t index = 0; index < infos.size(); ++index) {
    const auto* layout = objects::findNote<SharedPipelineLayout>(call, infos[index].layout);
    if (layout == nullptr) continue;
    if (auto* note = objects::editNote<SharedPipelineLayout>(call, made[index])) *note = *layout;
  }
}

}  // namespace

VkResult hooks::vkCreateDescriptorSetLayout(Call<PFN_vkCreateDescriptorSetLayout>& call, VkDevice device,
                                            const VkDescriptorSetLayoutCreateInfo* pCreateInfo,
                                            const VkAllocationCallbacks* pAllocator,
                                            VkDescriptorSetLayout* pSetLayout) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSetLayout);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  const objects::Store& store = objects::storeOf(call);
  if (auto* layout = objects::findSure(store, *pSetLayout)) {
    SharedSetLayout summary = summarize(store, layout->info);
    layout->notes.edit<SharedSetLayout>() = std::move(summary);
  }
  return result;
}

VkResult hooks::vkCreatePipelineLayout(Call<PFN_vkCreatePipelineLayout>& call, VkDevice device,
                                       const VkPipelineLayoutCreateInfo* pCreateInfo,
                                       const VkAllocationCallbacks* pAllocator, VkPipelineLayout* pPipelineLayout) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pPipelineLayout);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  if (SharedPipelineLayout summary = summarize(call, *pCreateInfo)) {
    if (auto* note = objects::editNote<SharedPipelineLayout>(call, *pPipelineLayout)) *note = std::move(summary);
  }
  return result;
}

VkResult hooks::vkCreateGraphicsPipelines(Call<PFN_vkCreateGraphicsPipelines>& call, VkDevice device,
                                          VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                          const VkGraphicsPipelineCreateInfo* pCreateInfos,
                                          const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  const VkResult result = call.next(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
  noteLayouts(call, items(pCreateInfos, createInfoCount), pPipelines);
  return result;
}

VkResult hooks::vkCreateComputePipelines(Call<PFN_vkCreateComputePipelines>& call, VkDevice device,
                                         VkPipelineCache pipelineCache, uint32_t createInfoCount,
                                         const VkComputePipelineCreateInfo* pCreateInfos,
                                         const VkAllocationCallbacks* pAllocator, VkPipeline* pPipelines) {
  const VkResult result = call.next(device, pipelineCache, createInfoCount, pCreateInfos, pAllocator, pPipelines);
  noteLayouts(call, items(pCreateInfos, createInfoCount), pPipelines);
  return result;
}

}  // namespace strata::descriptors
