#include "host/recording.h"

namespace strata {

using namespace shader_check;

namespace {

Recording& recordingOf(const CallContext& call) { return call.commandBuffer().state<Recording>(); }

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  recordingOf(call).begin(pBeginInfo != nullptr ? pBeginInfo->flags : 0);
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::vkCmdBindPipeline(Call<PFN_vkCmdBindPipeline>& call, VkCommandBuffer commandBuffer,
                              VkPipelineBindPoint pipelineBindPoint, VkPipeline pipeline) {
  if (BindPoint* point = recordingOf(call).at(pipelineBindPoint)) point->bindPipeline(call, pipeline);
  call.next(commandBuffer, pipelineBindPoint, pipeline);
}

void hooks::vkCmdBeginRenderingKHR(Call<PFN_vkCmdBeginRenderingKHR>& call, VkCommandBuffer commandBuffer,
                                   const VkRenderingInfoKHR* pRenderingInfo) {
  if (pRenderingInfo != nullptr) recordingOf(call).beginRendering(pRenderingInfo->flags);
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onDraw(AnyCall& call) {
  recordingOf(call.context).beforeAction(VK_PIPELINE_BIND_POINT_GRAPHICS, call.command());
}

void hooks::onDispatch(AnyCall& call) {
  recordingOf(call.context).beforeAction(VK_PIPELINE_BIND_POINT_COMPUTE, call.command());
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    CommandBuffer* secondary = findCommandBuffer(handle);
    if (secondary != nullptr && handle != commandBuffer) recordingOf(call).execute(*secondary);
  }
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

VkResult hooks::vkEndCommandBuffer(Call<PFN_vkEndCommandBuffer>& call, VkCommandBuffer commandBuffer) {
  recordingOf(call).end();
  return call.next(commandBuffer);
}

}  // namespace strata
