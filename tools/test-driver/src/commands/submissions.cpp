#include "core/devices.h"
#include "queue/memory.h"
#include "queue/queue.h"
#include "test_driver/implemented.h"
#include "vk/chain.h"

namespace strata::driver {
namespace {

uint64_t valueAt(const uint64_t* values, uint32_t count, size_t index) {
  return index < items(values, count).size() ? values[index] : 0;
}

Batch& startBatch(VkQueue queue, const void* pNext) {
  Batch& batch = own<Queue>(queue).pending.emplace_back();
  if (const auto* pass = findInChain<VkPerformanceQuerySubmitInfoKHR>(pNext))
    batch.counterPass = pass->counterPassIndex;
  return batch;
}

/// For VkSubmitInfo and VkBindSparseInfo.
template <typename Info>
Batch& startBatchWithSemaphores(VkQueue queue, const Info& info) {
  Batch& batch = startBatch(queue, info.pNext);
  const auto* chained = findInChain<VkTimelineSemaphoreSubmitInfo>(info.pNext);
  const VkTimelineSemaphoreSubmitInfo values = chained != nullptr ? *chained : VkTimelineSemaphoreSubmitInfo{};
  for (VkSemaphore semaphore : items(info.pWaitSemaphores, info.waitSemaphoreCount)) {
    const uint64_t value = valueAt(values.pWaitSemaphoreValues, values.waitSemaphoreValueCount, batch.waits.size());
    batch.waits.push_back(SemaphorePoint::toWaitFor(semaphore, value));
  }
  for (VkSemaphore semaphore : items(info.pSignalSemaphores, info.signalSemaphoreCount)) {
    const uint64_t value =
        valueAt(values.pSignalSemaphoreValues, values.signalSemaphoreValueCount, batch.signals.size());
    batch.signals.push_back(SemaphorePoint::toSignal(semaphore, value));
  }
  return batch;
}

void addCommandBuffer(Batch& batch, VkCommandBuffer commandBuffer) {
  if (const auto* found = find<CommandBuffer>(commandBuffer))
    batch.cursors.push_back({commandBuffer, found->recording});
}

VkResult endSubmission(VkQueue queue, uint32_t batchCount, VkFence fence) {
  if (fence == VK_NULL_HANDLE) return VK_SUCCESS;
  Batch& last = batchCount > 0 ? own<Queue>(queue).pending.back() : startBatch(queue, nullptr);
  last.fence = fence;
  return VK_SUCCESS;
}

}  // namespace

VkResult impl::vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo* infos, VkFence fence) {
  for (const VkSubmitInfo& info : items(infos, count)) {
    Batch& batch = startBatchWithSemaphores(queue, info);
    for (VkCommandBuffer each : items(info.pCommandBuffers, info.commandBufferCount)) addCommandBuffer(batch, each);
  }
  return endSubmission(queue, count, fence);
}

VkResult impl::vkQueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2* infos, VkFence fence) {
  for (const VkSubmitInfo2& info : items(infos, count)) {
    Batch& batch = startBatch(queue, info.pNext);
    for (const auto& wait : items(info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount)) {
      batch.waits.push_back(SemaphorePoint::toWaitFor(wait.semaphore, wait.value));
    }
    for (const auto& each : items(info.pCommandBufferInfos, info.commandBufferInfoCount)) {
      addCommandBuffer(batch, each.commandBuffer);
    }
    for (const auto& signal : items(info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount)) {
      batch.signals.push_back(SemaphorePoint::toSignal(signal.semaphore, signal.value));
    }
  }
  return endSubmission(queue, count, fence);
}

VkResult impl::vkQueueBindSparse(VkQueue queue, uint32_t count, const VkBindSparseInfo* infos, VkFence fence) {
  for (const VkBindSparseInfo& info : items(infos, count)) {
    // Images have no content, so only the bindings of buffers matter.
    std::vector<std::pair<VkBuffer, VkSparseMemoryBind>> bindings;
    for (const auto& group : items(info.pBufferBinds, info.bufferBindCount)) {
      for (const auto& binding : items(group.pBinds, group.bindCount)) bindings.emplace_back(group.buffer, binding);
    }
    startBatchWithSemaphores(queue, info).finish = [bindings] {
      for (const auto& [buffer, binding] : bindings) {
        if (auto* found = find<Buffer>(buffer)) found->bind(binding);
      }
    };
  }
  return endSubmission(queue, count, fence);
}

VkResult impl::vkQueueWaitIdle(VkQueue queue) {
  const auto device = asHandle<VkDevice>(own<Device>(queue).handle);
  return waitOnDevice(device, UINT64_MAX,
                      [queue] { return find<Queue>(queue) == nullptr || find<Queue>(queue)->pending.empty(); });
}

VkResult impl::vkDeviceWaitIdle(VkDevice device) {
  return waitOnDevice(device, UINT64_MAX, [device] { return own<Device>(device).isIdle(); });
}

}  // namespace strata::driver
