// Follows what a command buffer binds and pushes.
#include "descriptors/bound_sets.h"
#include "descriptors/updates.h"
#include "modules/descriptors.h"

namespace strata::descriptors {
namespace {

Bindings& bindingsOf(const CallContext& call) { return call.commandBuffer().state<Bindings>(); }

/// Null, and nothing is known at the bind point from now on, unless the layout has sets up to `end`.
const PipelineLayoutSummary* layoutFor(const CallContext& call, BindPoint& point, VkPipelineLayout handle,
                                       uint64_t end) {
  const PipelineLayoutSummary* layout = call.hasErrors() ? nullptr : findPipelineLayout(call, handle);
  if (layout != nullptr && end <= layout->sets.size()) return layout;
  point.isKnown = false;
  return nullptr;
}

}  // namespace

void notePush(const CallContext& call, VkPipelineBindPoint bindPoint, VkPipelineLayout layout, uint32_t set,
              std::span<const VkWriteDescriptorSet> writes) {
  BindPoint* point = bindingsOf(call).at(bindPoint);
  const PipelineLayoutSummary* summary =
      point != nullptr ? layoutFor(call, *point, layout, set + uint64_t{1}) : nullptr;
  SetContent* content = summary != nullptr ? point->bindPushed(call, *summary, set) : nullptr;
  if (content == nullptr) return;
  for (const VkWriteDescriptorSet& write : writes) content->write(call, write);
}

void hooks::onRecordingBegin(const CallContext& call, const VkCommandBufferBeginInfo* pBeginInfo) {
  Bindings& bindings = bindingsOf(call);
  bindings.clear();
  bindings.deferred.clear();
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Bindings& bindings = bindingsOf(call);
  bindings.clear();
  if (!call.hasErrors()) {
    lifecycle::forEachSecondary(call, commandBufferCount, pCommandBuffers,
                                [&](CommandBuffer& secondary, uint32_t offset) {
                                  for (Deferred check : secondary.state<Bindings>().deferred) {
                                    check.site = check.site.shifted(offset);
                                    bindings.defer(check);
                                  }
                                });
  }
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

void hooks::vkCmdBindDescriptorSets(Call<PFN_vkCmdBindDescriptorSets>& call, VkCommandBuffer commandBuffer,
                                    VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t firstSet,
                                    uint32_t descriptorSetCount, const VkDescriptorSet* pDescriptorSets,
                                    uint32_t dynamicOffsetCount, const uint32_t* pDynamicOffsets) {
  BindPoint* point = bindingsOf(call).at(pipelineBindPoint);
  const uint64_t end = uint64_t{firstSet} + descriptorSetCount;
  if (const PipelineLayoutSummary* summary = point != nullptr ? layoutFor(call, *point, layout, end) : nullptr) {
    for (uint32_t index = 0; index < descriptorSetCount; ++index) {
      objects::Object* set = objects::findSure(call, pDescriptorSets[index]);
      point->bind(*summary, firstSet + index, set, set != nullptr ? set->notes.find<SetContent>() : nullptr);
    }
  }
  call.next(commandBuffer, pipelineBindPoint, layout, firstSet, descriptorSetCount, pDescriptorSets, dynamicOffsetCount,
            pDynamicOffsets);
}

void hooks::vkCmdPushDescriptorSetKHR(Call<PFN_vkCmdPushDescriptorSetKHR>& call, VkCommandBuffer commandBuffer,
                                      VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t set,
                                      uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites) {
  notePush(call, pipelineBindPoint, layout, set, items(pDescriptorWrites, descriptorWriteCount));
  call.next(commandBuffer, pipelineBindPoint, layout, set, descriptorWriteCount, pDescriptorWrites);
}

void hooks::vkCmdPushConstants(Call<PFN_vkCmdPushConstants>& call, VkCommandBuffer commandBuffer,
                               VkPipelineLayout layout, VkShaderStageFlags stageFlags, uint32_t offset, uint32_t size,
                               const void* pValues) {
  if (Bindings& bindings = bindingsOf(call); bindings.needsConstants) {
    const PipelineLayoutSummary* summary = call.hasErrors() ? nullptr : findPipelineLayout(call, layout);
    if (summary != nullptr) {
      bindings.constants.push(summary->pushCompatibility, wordsOf(offset, size));
    } else {
      bindings.constants.forget();
    }
  }
  call.next(commandBuffer, layout, stageFlags, offset, size, pValues);
}

}  // namespace strata::descriptors
