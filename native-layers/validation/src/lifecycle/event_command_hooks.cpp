// Keeps the EventCommands of each command buffer.
#include "lifecycle/life.h"
#include "modules/lifetimes.h"
#include "parameters/recording.h"

namespace strata::lifetimes {
namespace {

using lifecycle::EventCommand;

void keep(const CallContext& call, EventCommand command) {
  auto& life = call.commandBuffer().state<lifecycle::Life>();
  command.site = lifecycle::siteOf(call);
  life.events.push_back(command);
  if (!command.isWait()) return;
  life.followsWait = true;
  call.commandBuffer().state<parameters::Recording>().watch();
}

EventCommand withDependency(EventCommand command, const VkDependencyInfo& info) {
  uint64_t hash = 1;
  const auto mix = [&hash](auto... values) {
    for (const uint64_t value : {static_cast<uint64_t>(values)...}) {
      hash = (hash ^ value) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
  };
  const auto mixMasks = [&](const auto& barrier) {
    command.srcStages |= barrier.srcStageMask;
    command.dstStages |= barrier.dstStageMask;
    mix(barrier.sType, barrier.srcStageMask, barrier.srcAccessMask, barrier.dstStageMask, barrier.dstAccessMask);
  };
  for (const auto& each : items(info.pMemoryBarriers, info.memoryBarrierCount)) mixMasks(each);
  for (const auto& each : items(info.pBufferMemoryBarriers, info.bufferMemoryBarrierCount)) {
    mixMasks(each);
    mix(each.srcQueueFamilyIndex, each.dstQueueFamilyIndex, handleValue(each.buffer), each.offset, each.size);
  }
  for (const auto& each : items(info.pImageMemoryBarriers, info.imageMemoryBarrierCount)) {
    const VkImageSubresourceRange& range = each.subresourceRange;
    mixMasks(each);
    mix(each.srcQueueFamilyIndex, each.dstQueueFamilyIndex, handleValue(each.image), each.oldLayout, each.newLayout);
    mix(range.aspectMask, range.baseMipLevel, range.levelCount, range.baseArrayLayer, range.layerCount);
  }
  mix(info.dependencyFlags);
  // By number, since it must also hold for a program that is newer than the registry.
  constexpr VkDependencyFlags kAsymmetric = 0x40;
  command.dependency = (info.dependencyFlags & kAsymmetric) != 0 ? 0 : hash;
  return command;
}

}  // namespace

void hooks::vkCmdSetEvent(Call<PFN_vkCmdSetEvent>& call, VkCommandBuffer commandBuffer, VkEvent event,
                          VkPipelineStageFlags stageMask) {
  keep(call, {.kind = EventCommand::Kind::kSet, .event = event, .srcStages = stageMask});
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdSetEvent2(Call<PFN_vkCmdSetEvent2>& call, VkCommandBuffer commandBuffer, VkEvent event,
                           const VkDependencyInfo* pDependencyInfo) {
  const EventCommand command{.kind = EventCommand::Kind::kSet2, .event = event};
  keep(call, call.hasErrors() ? command : withDependency(command, *pDependencyInfo));
  call.next(commandBuffer, event, pDependencyInfo);
}

void hooks::vkCmdResetEvent(Call<PFN_vkCmdResetEvent>& call, VkCommandBuffer commandBuffer, VkEvent event,
                            VkPipelineStageFlags stageMask) {
  keep(call, {.kind = EventCommand::Kind::kReset, .event = event});
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdResetEvent2(Call<PFN_vkCmdResetEvent2>& call, VkCommandBuffer commandBuffer, VkEvent event,
                             VkPipelineStageFlags2 stageMask) {
  keep(call, {.kind = EventCommand::Kind::kReset, .event = event});
  call.next(commandBuffer, event, stageMask);
}

void hooks::vkCmdWaitEvents(Call<PFN_vkCmdWaitEvents>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                            const VkEvent* pEvents, VkPipelineStageFlags srcStageMask,
                            VkPipelineStageFlags dstStageMask, uint32_t memoryBarrierCount,
                            const VkMemoryBarrier* pMemoryBarriers, uint32_t bufferMemoryBarrierCount,
                            const VkBufferMemoryBarrier* pBufferMemoryBarriers, uint32_t imageMemoryBarrierCount,
                            const VkImageMemoryBarrier* pImageMemoryBarriers) {
  for (uint32_t index = 0; index < eventCount && !call.hasErrors(); ++index) {
    keep(call, {EventCommand::Kind::kWait, pEvents[index], {}, srcStageMask, dstStageMask, 0, index, eventCount});
  }
  call.next(commandBuffer, eventCount, pEvents, srcStageMask, dstStageMask, memoryBarrierCount, pMemoryBarriers,
            bufferMemoryBarrierCount, pBufferMemoryBarriers, imageMemoryBarrierCount, pImageMemoryBarriers);
}

void hooks::vkCmdWaitEvents2(Call<PFN_vkCmdWaitEvents2>& call, VkCommandBuffer commandBuffer, uint32_t eventCount,
                             const VkEvent* pEvents, const VkDependencyInfo* pDependencyInfos) {
  for (uint32_t index = 0; index < eventCount && !call.hasErrors(); ++index) {
    const EventCommand command{
        .kind = EventCommand::Kind::kWait2, .event = pEvents[index], .index = index, .count = eventCount};
    keep(call, withDependency(command, pDependencyInfos[index]));
  }
  call.next(commandBuffer, eventCount, pEvents, pDependencyInfos);
}

}  // namespace strata::lifetimes
