// The commands that bind and push descriptors. Push constants need no hook: the layer has none, and its layouts have
// the program's ranges.
#include "host/recording.h"

namespace strata {

using namespace shader_check;

namespace {

BindPoint* bindPointOf(const CallContext& call, VkPipelineBindPoint point) {
  return call.commandBuffer().state<Recording>().at(point);
}

void followBind(const CallContext& call, VkPipelineBindPoint where, const Layout* layout, uint32_t first,
                std::span<const VkDescriptorSet> sets, std::span<const uint32_t> offsets) {
  BindPoint* point = bindPointOf(call, where);
  if (point != nullptr && layout != nullptr) point->bindSets(call, *layout, first, sets, offsets);
}

void followPush(const CallContext& call, VkPipelineBindPoint where, const Layout* layout, uint32_t set,
                std::span<const VkWriteDescriptorSet> writes) {
  BindPoint* point = bindPointOf(call, where);
  if (point == nullptr || layout == nullptr) return;
  for (const VkWriteDescriptorSet& write : writes) point->push(call, *layout, set, updateOf(write));
}

void followTemplate(const CallContext& call, VkDescriptorUpdateTemplate handle, const Layout* layout, uint32_t set,
                    const void* data) {
  const auto* form = objects::findTracked(objects::storeOf(call), handle);
  BindPoint* point = form != nullptr ? bindPointOf(call, form->info.pipelineBindPoint) : nullptr;
  if (point == nullptr || layout == nullptr) return;
  for (const auto& entry : items(form->info.pDescriptorUpdateEntries, form->info.descriptorUpdateEntryCount)) {
    point->push(call, *layout, set, updateOf(entry, data));
  }
}

}  // namespace

void hooks::vkCmdBindDescriptorSets(Call<PFN_vkCmdBindDescriptorSets>& call, VkCommandBuffer commandBuffer,
                                    VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t firstSet,
                                    uint32_t descriptorSetCount, const VkDescriptorSet* pDescriptorSets,
                                    uint32_t dynamicOffsetCount, const uint32_t* pDynamicOffsets) {
  followBind(call, pipelineBindPoint, sharedOf<Layout>(call, layout).get(), firstSet,
             items(pDescriptorSets, descriptorSetCount), items(pDynamicOffsets, dynamicOffsetCount));
  call.next(commandBuffer, pipelineBindPoint, layout, firstSet, descriptorSetCount, pDescriptorSets, dynamicOffsetCount,
            pDynamicOffsets);
}

void hooks::vkCmdPushDescriptorSetKHR(Call<PFN_vkCmdPushDescriptorSetKHR>& call, VkCommandBuffer commandBuffer,
                                      VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t set,
                                      uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites) {
  followPush(call, pipelineBindPoint, sharedOf<Layout>(call, layout).get(), set,
             items(pDescriptorWrites, descriptorWriteCount));
  call.next(commandBuffer, pipelineBindPoint, layout, set, descriptorWriteCount, pDescriptorWrites);
}

void hooks::vkCmdPushDescriptorSetWithTemplateKHR(Call<PFN_vkCmdPushDescriptorSetWithTemplateKHR>& call,
                                                  VkCommandBuffer commandBuffer,
                                                  VkDescriptorUpdateTemplate descriptorUpdateTemplate,
                                                  VkPipelineLayout layout, uint32_t set, const void* pData) {
  followTemplate(call, descriptorUpdateTemplate, sharedOf<Layout>(call, layout).get(), set, pData);
  call.next(commandBuffer, descriptorUpdateTemplate, layout, set, pData);
}

#ifdef VK_KHR_maintenance6
namespace {

/// With `dynamicPipelineLayout`, a create info in the chain can stand for the handle.
template <typename Info>
const Layout* layoutOf(const CallContext& call, const Info& info, Layout& spare) {
  if (info.layout != VK_NULL_HANDLE) return sharedOf<Layout>(call, info.layout).get();
  const auto* chained = findInChain<VkPipelineLayoutCreateInfo>(info.pNext);
  if (chained != nullptr) spare.sets = describeSets(call, *chained);
  return &spare;
}

/// One stage is enough to bind for all those of its bind point.
template <typename Visit>
void forEachBindPoint(VkShaderStageFlags stages, Visit visit) {
  constexpr VkFlags kDrawing =
      VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
  if ((stages & kDrawing) != 0) visit(VK_PIPELINE_BIND_POINT_GRAPHICS);
  if ((stages & VK_SHADER_STAGE_COMPUTE_BIT) != 0) visit(VK_PIPELINE_BIND_POINT_COMPUTE);
}

}  // namespace

void hooks::vkCmdBindDescriptorSets2KHR(Call<PFN_vkCmdBindDescriptorSets2KHR>& call, VkCommandBuffer commandBuffer,
                                        const VkBindDescriptorSetsInfoKHR* info) {
  if (info != nullptr) {
    Layout spare;
    const Layout* layout = layoutOf(call, *info, spare);
    forEachBindPoint(info->stageFlags, [&](VkPipelineBindPoint point) {
      followBind(call, point, layout, info->firstSet, items(info->pDescriptorSets, info->descriptorSetCount),
                 items(info->pDynamicOffsets, info->dynamicOffsetCount));
    });
  }
  call.next(commandBuffer, info);
}

void hooks::vkCmdPushDescriptorSet2KHR(Call<PFN_vkCmdPushDescriptorSet2KHR>& call, VkCommandBuffer commandBuffer,
                                       const VkPushDescriptorSetInfoKHR* info) {
  if (info != nullptr) {
    Layout spare;
    const Layout* layout = layoutOf(call, *info, spare);
    forEachBindPoint(info->stageFlags, [&](VkPipelineBindPoint point) {
      followPush(call, point, layout, info->set, items(info->pDescriptorWrites, info->descriptorWriteCount));
    });
  }
  call.next(commandBuffer, info);
}

void hooks::vkCmdPushDescriptorSetWithTemplate2KHR(Call<PFN_vkCmdPushDescriptorSetWithTemplate2KHR>& call,
                                                   VkCommandBuffer commandBuffer,
                                                   const VkPushDescriptorSetWithTemplateInfoKHR* info) {
  if (info != nullptr) {
    Layout spare;
    followTemplate(call, info->descriptorUpdateTemplate, layoutOf(call, *info, spare), info->set, info->pData);
  }
  call.next(commandBuffer, info);
}
#endif

}  // namespace strata
