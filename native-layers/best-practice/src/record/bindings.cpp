// Pipelines, descriptors and buffers that a recording binds.
#include <bit>

#include "recording.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

/// The state that draws no advice.
constexpr PipelineFacts kUnknownPipeline{.state = kWriteMasks | kWriteEnables | kPrimitiveRestart};

void noteRedundant(CallContext& call, int64_t& count, const rules::Advice& given) {
  if (!reaches(call, count, settings(call).redundantBinds)) return;
  rules::advise(call, given, {}, [&](messages::Message& message) {
    message.text = formatText("{} such calls in this recording have bound what was bound already", count);
  });
}

void bindIndexBuffer(CallContext& call, const Bindings::Buffer& buffer, VkIndexType type) {
  Recording& recording = recordingOf(call);
  Bindings& bound = recording.bound;
  const uint8_t bytesPerIndex = type == VK_INDEX_TYPE_UINT32 ? 4 : type == VK_INDEX_TYPE_UINT16 ? 2 : 1;
  if (buffer == bound.indexBuffer && bytesPerIndex == bound.indices.bytesPerIndex) {
    noteRedundant(call, recording.tallies.redundantBuffers, advice::kRedundantBufferBinds);
    return;
  }
  bound.indexBuffer = buffer;
  bound.indices.bytesPerIndex = bytesPerIndex;
  if (recording.given.indexBufferScanningEnable) bound.indices.place = {refTo(call, buffer.handle), buffer.offset};
}

void usePushedImages(CallContext& call, const ImageWrite& write) {
  const objects::Store& store = objects::storeOf(call);
  for (uint32_t index = 0; index < write.count; ++index) {
    const Subresources range = subresourcesOf(store, objects::findSure(store, write.viewAt(index)));
    recordingOf(call).add(call, ImageUse{ImageUse::Kind::kOther, range});
  }
}

/// A push replaces one set, and can disturb the others.
void distrustSets(Bindings& bound) {
  for (BindPoint* point : {&bound.graphics, &bound.compute, &bound.other}) point->withLayout = 0;
}

}  // namespace

void Recording::useNewSets(const CallContext& call, BindPoint& point) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  constexpr int kToFourBits = 60;
  for (uint32_t left = point.unused & point.facts.sets; left != 0; left &= left - 1) {
    VkDescriptorSet set = point.sets[std::countr_zero(left)];
    if (set == VK_NULL_HANDLE || std::exchange(usedSets[handleValue(set) * kGoldenRatio >> kToFourBits], set) == set)
      continue;
    objects::Object* object = objects::findSure(objects::storeOf(call), set);
    if (object == nullptr) {
      add(call, UnknownUse{});
    } else if (object->notes.find<SetImages>() != nullptr) {
      add(call, SetUse{Ref<VkDescriptorSet>(object)});
    }
  }
  point.unused &= ~point.facts.sets;
}

void Recording::renewSets() {
  usedSets = {};
  for (BindPoint* point : {&bound.graphics, &bound.compute, &bound.other}) point->unused = UINT32_MAX;
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdBindPipeline(Call<PFN_vkCmdBindPipeline>& call, VkCommandBuffer commandBuffer,
                              VkPipelineBindPoint pipelineBindPoint, VkPipeline pipeline) {
  Recording& recording = recordingOf(call);
  BindPoint& point = recording.bound.at(pipelineBindPoint);
  if (std::exchange(point.pipeline, pipeline) == pipeline) {
    noteRedundant(call, recording.tallies.redundantPipelines, advice::kRedundantPipelineBinds);
  } else {
    const auto* facts = objects::findNote<PipelineFacts>(call, pipeline);
    point.facts = facts != nullptr ? *facts : kUnknownPipeline;
    recording.bound.updateDrawState();
  }
  call.next(commandBuffer, pipelineBindPoint, pipeline);
}

void hooks::vkCmdBindDescriptorSets(Call<PFN_vkCmdBindDescriptorSets>& call, VkCommandBuffer commandBuffer,
                                    VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t firstSet,
                                    uint32_t descriptorSetCount, const VkDescriptorSet* pDescriptorSets,
                                    uint32_t dynamicOffsetCount, const uint32_t* pDynamicOffsets) {
  Recording& recording = recordingOf(call);
  BindPoint& point = recording.bound.at(pipelineBindPoint);
  if (std::exchange(point.layout, layout) != layout) point.withLayout = 0;
  bool changes = dynamicOffsetCount != 0;
  size_t index = firstSet;
  for (VkDescriptorSet set : items(pDescriptorSets, descriptorSetCount)) {
    if (index >= point.sets.size()) {
      recording.tallies.hasUnknownDescriptors = changes = true;
      break;
    }
    const uint32_t bit = 1U << index;
    changes |= std::exchange(point.sets[index++], set) != set || (point.withLayout & bit) == 0;
    point.withLayout |= bit;
    point.unused |= bit;
  }
  if (!changes) noteRedundant(call, recording.tallies.redundantSets, advice::kRedundantSetBinds);
  call.next(commandBuffer, pipelineBindPoint, layout, firstSet, descriptorSetCount, pDescriptorSets, dynamicOffsetCount,
            pDynamicOffsets);
}

void hooks::vkCmdPushDescriptorSetKHR(Call<PFN_vkCmdPushDescriptorSetKHR>& call, VkCommandBuffer commandBuffer,
                                      VkPipelineBindPoint pipelineBindPoint, VkPipelineLayout layout, uint32_t set,
                                      uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites) {
  distrustSets(recordingOf(call).bound);
  for (const VkWriteDescriptorSet& write : items(pDescriptorWrites, descriptorWriteCount)) {
    forEachImageWrite(write, [&](const ImageWrite& images) { usePushedImages(call, images); });
  }
  call.next(commandBuffer, pipelineBindPoint, layout, set, descriptorWriteCount, pDescriptorWrites);
}

void hooks::vkCmdPushDescriptorSetWithTemplateKHR(Call<PFN_vkCmdPushDescriptorSetWithTemplateKHR>& call,
                                                  VkCommandBuffer commandBuffer,
                                                  VkDescriptorUpdateTemplate descriptorUpdateTemplate,
                                                  VkPipelineLayout layout, uint32_t set, const void* pData) {
  distrustSets(recordingOf(call).bound);
  forEachImageWrite(call, descriptorUpdateTemplate, pData,
                    [&](const ImageWrite& images) { usePushedImages(call, images); });
  call.next(commandBuffer, descriptorUpdateTemplate, layout, set, pData);
}

void hooks::vkCmdBindIndexBuffer(Call<PFN_vkCmdBindIndexBuffer>& call, VkCommandBuffer commandBuffer, VkBuffer buffer,
                                 VkDeviceSize offset, VkIndexType indexType) {
  bindIndexBuffer(call, {buffer, offset}, indexType);
  call.next(commandBuffer, buffer, offset, indexType);
}

#ifdef VK_KHR_maintenance5
void hooks::vkCmdBindIndexBuffer2KHR(Call<PFN_vkCmdBindIndexBuffer2KHR>& call, VkCommandBuffer commandBuffer,
                                     VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size, VkIndexType indexType) {
  // Its size may be all that differs.
  recordingOf(call).bound.indexBuffer = {};
  bindIndexBuffer(call, {buffer, offset}, indexType);
  call.next(commandBuffer, buffer, offset, size, indexType);
}
#endif

void hooks::vkCmdBindVertexBuffers(Call<PFN_vkCmdBindVertexBuffers>& call, VkCommandBuffer commandBuffer,
                                   uint32_t firstBinding, uint32_t bindingCount, const VkBuffer* pBuffers,
                                   const VkDeviceSize* pOffsets) {
  Recording& recording = recordingOf(call);
  auto& bound = recording.bound.vertexBuffers;
  bool changes = pBuffers == nullptr || pOffsets == nullptr;
  const size_t count = changes ? 0 : bindingCount;
  for (size_t index = 0; index < count; ++index) {
    const Bindings::Buffer buffer{pBuffers[index], pOffsets[index]};
    changes |= firstBinding + index >= bound.size() || std::exchange(bound[firstBinding + index], buffer) != buffer;
  }
  if (!changes) noteRedundant(call, recording.tallies.redundantBuffers, advice::kRedundantBufferBinds);
  call.next(commandBuffer, firstBinding, bindingCount, pBuffers, pOffsets);
}

void hooks::onOtherVertexBuffers(AnyCall& call) { recordingOf(call.context).bound.vertexBuffers = {}; }

void hooks::onOtherIndexBuffer(AnyCall& call) {
  Bindings& bound = recordingOf(call.context).bound;
  bound.indexBuffer = {};
  bound.indices.place = {};
}

void hooks::onOtherDescriptors(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  recording.tallies.hasUnknownDescriptors = true;
  distrustSets(recording.bound);
}

void hooks::onShaderObjects(AnyCall& call) {
  Bindings& bound = recordingOf(call.context).bound;
  for (BindPoint* point : {&bound.graphics, &bound.compute}) {
    point->pipeline = VK_NULL_HANDLE;
    point->facts = kUnknownPipeline;
  }
  bound.updateDrawState();
}

}  // namespace strata
