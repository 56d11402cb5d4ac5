#include <utility>

#include "modules/command_stream.h"
#include "strata/modules/command-stream/recording.h"
#include "strata/modules/frames/own_calls.h"
#include "strata/modules/labels/label_log.h"

namespace strata::command_stream {
namespace {

using labels::LabelLog;

Recording& recordingOf(const CallContext& call) { return call.commandBuffer().state<Recording>(); }

uint32_t add(const CallContext& call, WorkloadType type) {
  const uint32_t labelPosition = call.commandBuffer().state<LabelLog>().position();
  Recording& recording = recordingOf(call);
  recording.workloads.push_back({.type = type, .command = call.command(), .labelPosition = labelPosition});
  return recording.size() - 1;
}

/// Inside a pass, what a layer would add around a workload is not allowed.
bool raisesEvents(const Recording& recording) { return !recording.foreign && !recording.insidePass(); }

void recordOneCommand(AnyCall& call, WorkloadType type) {
  const uint32_t index = add(call.context, type);
  if (!raisesEvents(recordingOf(call.context))) return;
  events::onWorkloadBegin(call.commandBuffer(), index);
  call.next();
  events::onWorkloadEnd(call.commandBuffer(), index);
}

void beginPass(const CallContext& call, VkFlags renderingFlags) {
  const uint32_t index = add(call, WorkloadType::renderpass);
  Recording& recording = recordingOf(call);
  recording.workloads[index].resumes = (renderingFlags & VK_RENDERING_RESUMING_BIT_KHR) != 0;
  recording.workloads[index].suspends = (renderingFlags & VK_RENDERING_SUSPENDING_BIT_KHR) != 0;
  if (raisesEvents(recording)) events::onWorkloadBegin(call.commandBuffer(), index);
  recording.openPass = index;
  recording.draws = 0;
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkFlags flags = pBeginInfo != nullptr ? pBeginInfo->flags : 0;
  Recording& recording = recordingOf(call);
  recording.workloads.clear();
  recording.openPass = Recording::kNoPass;
  recording.draws = 0;
  recording.continuesPass = call.commandBuffer().level == VK_COMMAND_BUFFER_LEVEL_SECONDARY &&
                            (flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0;
  recording.simultaneous = (flags & VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT) != 0;
  recording.foreign = frames::isOuterLayersCall();
  recording.awaitsDraw = false;
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::onRenderPassBegin(AnyCall& call) { beginPass(call.context, 0); }

void hooks::vkCmdBeginRenderingKHR(Call<PFN_vkCmdBeginRenderingKHR>& call, VkCommandBuffer commandBuffer,
                                   const VkRenderingInfoKHR* pRenderingInfo) {
  beginPass(call, pRenderingInfo != nullptr ? pRenderingInfo->flags : 0);
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onPassEnd(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  const uint32_t index = std::exchange(recording.openPass, Recording::kNoPass);
  if (index == Recording::kNoPass) return;
  recording.workloads[index].draws = std::exchange(recording.draws, 0);
  call.next();
  if (raisesEvents(recording)) events::onWorkloadEnd(call.commandBuffer(), index);
}

void hooks::onDraw(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  ++recording.draws;
  if (recording.awaitsDraw) [[unlikely]] {
    recording.awaitsDraw = false;
    events::onAwaitedDraw(call.commandBuffer());
  }
}

void hooks::onCompute(AnyCall& call) { recordOneCommand(call, WorkloadType::compute); }
void hooks::onTraceRays(AnyCall& call) { recordOneCommand(call, WorkloadType::tracerays); }
void hooks::onImageTransfer(AnyCall& call) { recordOneCommand(call, WorkloadType::image_transfer); }
void hooks::onBufferTransfer(AnyCall& call) { recordOneCommand(call, WorkloadType::buffer_transfer); }
void hooks::onStructureBuild(AnyCall& call) { recordOneCommand(call, WorkloadType::as_build); }
void hooks::onStructureTransfer(AnyCall& call) { recordOneCommand(call, WorkloadType::as_transfer); }

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Recording& recording = recordingOf(call);
  // The labels module appends the secondaries' logs, in this order, once the call returns to it.
  uint32_t labelBase = call.commandBuffer().state<LabelLog>().position();
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    CommandBuffer* secondary = findCommandBuffer(handle);
    if (secondary == nullptr || handle == commandBuffer) continue;
    events::onSecondaryExecuted(call.commandBuffer(), *secondary);
    const auto& executed = secondary->state<Recording>();
    recording.draws += executed.draws;
    for (RecordedWorkload workload : executed.workloads) {
      workload.labelPosition += labelBase;
      recording.workloads.push_back(workload);
    }
    labelBase += secondary->state<LabelLog>().position();
  }
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

}  // namespace strata::command_stream
