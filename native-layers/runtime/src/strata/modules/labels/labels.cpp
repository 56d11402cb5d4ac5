#include "modules/labels.h"

#include "strata/support/batches.h"

namespace strata::labels {
namespace {

LabelLog& logOf(const CallContext& call) { return call.commandBuffer().state<LabelLog>(); }

/// State of a device. Until a label is recorded, submissions have nothing to replay.
struct LabelUse {
  std::atomic<bool> any = false;
};

void openLabel(const CallContext& call, std::string_view label) {
  std::atomic<bool>& any = call.device().state<LabelUse>().any;
  if (!any.load(std::memory_order_relaxed)) any.store(true, std::memory_order_relaxed);
  logOf(call).open(label);
}

/// State of a queue, which keeps its memory.
struct Replayed {
  LabelStack open;
};

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  if (!call.device().template state<LabelUse>().any.load(std::memory_order_relaxed))
    return call.next(queue, count, batches, fence);
  LabelStack& carried = call.queue().template state<QueueLabels>().carried;
  LabelStack& open = call.queue().template state<Replayed>().open;
  open = carried;
  // Before the call, since a thread that sees the work end may free the buffers before it returns.
  for (const Batch& batch : items(batches, count)) {
    forEachCommandBuffer(batch, [&](CommandBuffer& buffer) {
      const auto& log = buffer.state<LabelLog>();
      log.replay(open, 0, log.position());
    });
  }
  const VkResult result = call.next(queue, count, batches, fence);
  if (result == VK_SUCCESS) carried = open;
  return result;
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  logOf(call).clear();
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::vkCmdBeginDebugUtilsLabelEXT(Call<PFN_vkCmdBeginDebugUtilsLabelEXT>& call, VkCommandBuffer commandBuffer,
                                         const VkDebugUtilsLabelEXT* pLabelInfo) {
  openLabel(call, pLabelInfo != nullptr ? textOf(pLabelInfo->pLabelName) : "");
  call.next(commandBuffer, pLabelInfo);
}

void hooks::vkCmdDebugMarkerBeginEXT(Call<PFN_vkCmdDebugMarkerBeginEXT>& call, VkCommandBuffer commandBuffer,
                                     const VkDebugMarkerMarkerInfoEXT* pMarkerInfo) {
  openLabel(call, pMarkerInfo != nullptr ? textOf(pMarkerInfo->pMarkerName) : "");
  call.next(commandBuffer, pMarkerInfo);
}

void hooks::onLabelEnd(AnyCall& call) { logOf(call.context).close(); }

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    CommandBuffer* secondary = findCommandBuffer(handle);
    if (secondary != nullptr && handle != commandBuffer) logOf(call).append(secondary->state<LabelLog>());
  }
}

void hooks::vkQueueBeginDebugUtilsLabelEXT(Call<PFN_vkQueueBeginDebugUtilsLabelEXT>& call, VkQueue queue,
                                           const VkDebugUtilsLabelEXT* pLabelInfo) {
  call.queue().state<QueueLabels>().own.push(pLabelInfo != nullptr ? textOf(pLabelInfo->pLabelName) : "");
  call.next(queue, pLabelInfo);
}

void hooks::vkQueueEndDebugUtilsLabelEXT(Call<PFN_vkQueueEndDebugUtilsLabelEXT>& call, VkQueue queue) {
  call.queue().state<QueueLabels>().own.pop();
  call.next(queue);
}

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

}  // namespace strata::labels
