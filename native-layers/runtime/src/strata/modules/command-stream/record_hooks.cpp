#include "modules/command_stream.h"
#include "strata/modules/command-stream/recording.h"
#include "strata/modules/labels/label_log.h"

namespace strata::command_stream {
namespace {

using labels::LabelLog;

Recording& recordingOf(const CallContext& call) { return call.commandBuffer().state<Recording>(); }

RecordedWorkload& add(const CallContext& call, WorkloadType type) {
  const uint32_t labelPosition = call.commandBuffer().state<LabelLog>().position();
  return recordingOf(call).workloads.emplace_back(
      RecordedWorkload{.type = type, .command = call.command(), .labelPosition = labelPosition});
}

RecordedWorkload& beginPass(const CallContext& call) {
  RecordedWorkload& pass = add(call, WorkloadType::renderpass);
  Recording& recording = recordingOf(call);
  recording.openPass = recording.workloads.size() - 1;
  recording.draws = 0;
  return pass;
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  Recording& recording = recordingOf(call);
  recording.workloads.clear();
  recording.openPass = Recording::kNoPass;
  recording.draws = 0;
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::onRenderPassBegin(AnyCall& call) { beginPass(call.context); }

void hooks::vkCmdBeginRenderingKHR(Call<PFN_vkCmdBeginRenderingKHR>& call, VkCommandBuffer commandBuffer,
                                   const VkRenderingInfoKHR* pRenderingInfo) {
  RecordedWorkload& pass = beginPass(call);
  const VkFlags flags = pRenderingInfo != nullptr ? pRenderingInfo->flags : 0;
  pass.resumes = (flags & VK_RENDERING_RESUMING_BIT_KHR) != 0;
  pass.suspends = (flags & VK_RENDERING_SUSPENDING_BIT_KHR) != 0;
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onPassEnd(AnyCall& call) {
  Recording& recording = recordingOf(call.context);
  if (recording.openPass != Recording::kNoPass) recording.workloads[recording.openPass].draws = recording.draws;
  recording.openPass = Recording::kNoPass;
  recording.draws = 0;
}

void hooks::onDraw(AnyCall& call) { ++recordingOf(call.context).draws; }
void hooks::onCompute(AnyCall& call) { add(call.context, WorkloadType::compute); }
void hooks::onTraceRays(AnyCall& call) { add(call.context, WorkloadType::tracerays); }
void hooks::onImageTransfer(AnyCall& call) { add(call.context, WorkloadType::image_transfer); }
void hooks::onBufferTransfer(AnyCall& call) { add(call.context, WorkloadType::buffer_transfer); }
void hooks::onStructureBuild(AnyCall& call) { add(call.context, WorkloadType::as_build); }
void hooks::onStructureTransfer(AnyCall& call) { add(call.context, WorkloadType::as_transfer); }

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Recording& recording = recordingOf(call);
  // The labels module appends the secondaries' logs, in this order, once the call returns to it.
  uint32_t labelBase = call.commandBuffer().state<LabelLog>().position();
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    CommandBuffer* secondary = findCommandBuffer(handle);
    if (secondary == nullptr || handle == commandBuffer) continue;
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
