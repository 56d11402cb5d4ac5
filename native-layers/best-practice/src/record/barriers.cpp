#include "recording.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

template <typename Visit>
void forEachBarrier(const VkDependencyInfo* info, Visit visit) {
  if (info == nullptr) return;
  const auto visitAll = [&](const auto* barriers, uint32_t count) {
    for (const auto& each : items(barriers, count)) {
      visit(sourceStages(each.srcStageMask), destinationStages(each.dstStageMask));
    }
  };
  visitAll(info->pMemoryBarriers, info->memoryBarrierCount);
  visitAll(info->pBufferMemoryBarriers, info->bufferMemoryBarrierCount);
  visitAll(info->pImageMemoryBarriers, info->imageMemoryBarrierCount);
}

void noteBarrier(CallContext& call, const Dependency& dependency) {
  Recording& recording = recordingOf(call);
  if (recording.pass.isOpen) return;
  recording.add(call, dependency);
  Tallies& tallies = recording.tallies;
  if (std::exchange(tallies.workAtBarrier, tallies.work) != tallies.work) tallies.barriersInARow = 0;
  if (!reaches(call, tallies.barriersInARow, recording.given.barriersInARow)) return;
  rules::advise(call, advice::kUnbatchedBarriers, {}, [&](messages::Message& message) {
    message.text = formatText("this makes {} barrier commands with no work between them", tallies.barriersInARow);
  });
}

void noteEvent(const CallContext& call, EventUse::Kind kind, VkEvent event, Stages stages) {
  recordingOf(call).add(call, EventUse{kind, stages, refTo(call, event)});
}

}  // namespace
}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdPipelineBarrier(Call<PFN_vkCmdPipelineBarrier>& call, VkCommandBuffer commandBuffer,
                                 VkPipelineStageFlags srcStageMask, VkPipelineStageFlags dstStageMask,
                                 VkDependencyFlags dependencyFlags, uint32_t memoryBarrierCount,
                                 const VkMemoryBarrier* pMemoryBarriers, uint32_t bufferMemoryBarrierCount,
                                 const VkBufferMemoryBarrier* pBufferMemoryBarriers, uint32_t imageMemoryBarrierCount,
                                 const VkImageMemoryBarrier* pImageMemoryBarriers) {
  Dependency dependency;
  dependency.add(sourceStages(srcStageMask), destinationStages(dstStageMask));
  noteBarrier(call, dependency);
  call.next(commandBuffer, srcStageMask, dstStageMask, dependencyFlags, memoryBarrierCount, pMemoryBarriers,
            bufferMemoryBarrierCount, pBufferMemoryBarriers, imageMemoryBarrierCount, pImageMemoryBarriers);
}

void hooks::vkCmdPipelineBarrier2(Call<PFN_vkCmdPipelineBarrier2>& call, VkCommandBuffer commandBuffer,
                                  const VkDependencyInfo* pDependencyInfo) {
  Dependency dependency;
  forEachBarrier(pDependencyInfo, [&](Stages sources, Stages destinations) { dependency.add(sources, destinations); });
  noteBarrier(call, dependency);
  call.next(commandBuffer, pDependencyInfo);
}

void hooks::vkCmdSetEvent(Call<PFN_vkCmdSetEvent>& call, VkCommandBuffer commandBuffer, VkEvent event,
                          VkPipelineStageFlags stageMask) {
  noteEvent(call, EventUse::Kind::kSet, event, sourceStages(stageMask));
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdSetEvent2(Call<PFN_vkCmdSetEvent2>& call, VkCommandBuffer commandBuffer, VkEvent event,
                           const VkDependencyInfo* pDependencyInfo) {
  Stages stages = 0;
  forEachBarrier(pDependencyInfo, [&](Stages sources, Stages) { stages |= sources; });
  noteEvent(call, EventUse::Kind::kSet, event, stages);
  call.next(commandBuffer, event, pDependencyInfo);
}

void hooks::vkCmdResetEvent(Call<PFN_vkCmdResetEvent>& call, VkCommandBuffer commandBuffer, VkEvent event,
                            VkPipelineStageFlags stageMask) {
  noteEvent(call, EventUse::Kind::kReset, event, 0);
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdResetEvent2(Call<PFN_vkCmdResetEvent2>& call, VkCommandBuffer commandBuffer, VkEvent event,
                             VkPipelineStageFlags2 stageMask) {
  noteEvent(call, EventUse::Kind::kReset, event, 0);
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdWaitEvents(Call<PFN_vkCmdWaitEvents>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                            const VkEvent* pEvents, VkPipelineStageFlags srcStageMask,
                            VkPipelineStageFlags dstStageMask, uint32_t memoryBarrierCount,
                            const VkMemoryBarrier* pMemoryBarriers, uint32_t bufferMemoryBarrierCount,
                            const VkBufferMemoryBarrier* pBufferMemoryBarriers, uint32_t imageMemoryBarrierCount,
                            const VkImageMemoryBarrier* pImageMemoryBarriers) {
  for (VkEvent event : items(pEvents, eventCount)) {
    noteEvent(call, EventUse::Kind::kWait, event, destinationStages(dstStageMask));
  }
  call.next(commandBuffer, eventCount, pEvents, srcStageMask, dstStageMask, memoryBarrierCount, pMemoryBarriers,
            bufferMemoryBarrierCount, pBufferMemoryBarriers, imageMemoryBarrierCount, pImageMemoryBarriers);
}

void hooks::vkCmdWaitEvents2(Call<PFN_vkCmdWaitEvents2>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                             const VkEvent* pEvents, const VkDependencyInfo* pDependencyInfos) {
  for (uint32_t index = 0; pEvents != nullptr && pDependencyInfos != nullptr && index < eventCount; ++index) {
    Stages stages = 0;
    forEachBarrier(&pDependencyInfos[index], [&](Stages, Stages destinations) { stages |= destinations; });
    noteEvent(call, EventUse::Kind::kWait, pEvents[index], stages);
  }
  call.next(commandBuffer, eventCount, pEvents, pDependencyInfos);
}

}  // namespace strata
