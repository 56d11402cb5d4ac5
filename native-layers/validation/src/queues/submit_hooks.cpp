// A batch without semaphores or a fence takes no lock here. Once a call's work may have run, another thread may free
// what it names, so that is read after the driver only if the call has had no effect.
#include "modules/queues.h"
#include "queues/batch_buffers.h"
#include "queues/batch_semaphores.h"
#include "queues/completion.h"

namespace strata::queues {
namespace {

bool isProtectedBatch(const VkSubmitInfo& batch) {
  const auto* info = findInChain<VkProtectedSubmitInfo>(batch.pNext);
  return info != nullptr && info->protectedSubmit != VK_FALSE;
}

bool isProtectedBatch(const VkSubmitInfo2& batch) { return (batch.flags & VK_SUBMIT_PROTECTED_BIT) != 0; }

/// Leaves out any that is not the device's.
template <typename Batch, typename Visit>
void forEachSubmitted(CallContext& call, const Batch* batches, uint32_t number, Visit visit) {
  const Batch& batch = batches[number];
  const auto visitOne = [&](VkCommandBuffer handle, uint32_t index, const VkSubmitInfo* first,
                            const VkSubmitInfo2* first2) {
    CommandBuffer* buffer = findCommandBuffer(handle);
    if (buffer == nullptr || &buffer->device != call.deviceIfAny()) return;
    visit(lifecycle::Submitted{call, *buffer, first, first2, number, index});
  };
  uint32_t index = 0;
  if constexpr (std::is_same_v<Batch, VkSubmitInfo>) {
    for (VkCommandBuffer each : items(batch.pCommandBuffers, batch.commandBufferCount))
      visitOne(each, index++, batches, nullptr);
  } else if constexpr (std::is_same_v<Batch, VkSubmitInfo2>) {
    for (const auto& each : items(batch.pCommandBufferInfos, batch.commandBufferInfoCount)) {
      visitOne(each.commandBuffer, index++, nullptr, batches);
    }
  }
}

template <typename Batch>
void submitBuffers(CallContext& call, const QueueState& queue, const Batch* batches, uint32_t number, Point point) {
  const BufferIds& ids = std::is_same_v<Batch, VkSubmitInfo> ? kSubmitBuffers : kSubmit2Buffers;
  const bool isProtected = isProtectedBatch(batches[number]);
  if (isProtected && !queue.isProtected) [[unlikely]] {
    report::error(call, ids.unprotectedQueue, [&](messages::Message& message) {
      message.text = "pSubmits[" + std::to_string(number) +
                     "] is protected, and queue was not created with VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT";
    });
  }
  BatchBuffers buffers(queue.progress, point, isProtected);
  forEachSubmitted(call, batches, number, [&](const lifecycle::Submitted& submitted) { buffers.submit(submitted); });
  buffers.finish();
}

/// `before` is the last batch that did reach the queue.
template <typename Batch>
[[gnu::cold]] void noteFailure(CallContext& call, VkResult result, std::span<const Batch> batches, VkFence fence,
                               Point before) {
  if (result == VK_ERROR_DEVICE_LOST) return withProgress(call, [](Progress& progress) { progress.loseDevice(); });
  const QueueState& queue = call.queue().state<QueueState>();
  Synchronizer synchronizer(call, syncIdsOf(batches.data()), 0, before);
  queue.progress.complete(queue.lane->latest, Evidence::kPresumed);
  for (const Batch& batch : batches) {
    for (const Side side : {Side::kWaits, Side::kSignals}) {
      for (const auto& semaphore : semaphoresOf(batch, side)) synchronizer.undo(handleOf(semaphore));
    }
  }
  synchronizer.undo(fence);
  synchronizer.finish();
  for (uint32_t number = 0; number < batches.size(); ++number)
    forEachSubmitted(call, batches.data(), number, BatchBuffers::undo);
}

[[gnu::noinline]] void signalFence(CallContext& call, const SyncIds& ids, VkFence fence, Point point) {
  Synchronizer synchronizer(call, ids, 0, point);
  synchronizer.signal(fence, Fence::Payload::kSubmitted);
  synchronizer.finish();
}

template <typename Function, typename Batch>
VkResult submitBatches(Call<Function>& call, VkQueue handle, uint32_t count, const Batch* first, VkFence fence) {
  const QueueState& queue = call.queue().template state<QueueState>();
  if (queue.progress.isLost()) [[unlikely]] {
    return call.next(handle, count, first, fence);
  }
  const std::span<const Batch> batches = items(first, count);
  const Point before = queue.lane->latest.load(std::memory_order_relaxed);
  Point point = batches.empty() ? queue.lane->advance() : before;
  for (uint32_t number = 0; number < batches.size(); ++number) {
    const Batch& batch = batches[number];
    point = queue.lane->advance();
    if (!semaphoresOf(batch, Side::kWaits).empty()) synchronize(call, batch, number, point, Side::kWaits);
    if constexpr (!std::is_same_v<Batch, VkBindSparseInfo>) submitBuffers(call, queue, first, number, point);
    if (!semaphoresOf(batch, Side::kSignals).empty()) synchronize(call, batch, number, point, Side::kSignals);
  }
  if (fence != VK_NULL_HANDLE) signalFence(call, syncIdsOf(first), fence, point);

  const VkResult result = call.next(handle, count, first, fence);
  if (result != VK_SUCCESS) [[unlikely]] {
    noteFailure(call, result, batches, fence, before);
  }
  return result;
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submitBatches(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2(Call<PFN_vkQueueSubmit2>& call, VkQueue queue, uint32_t submitCount,
                               const VkSubmitInfo2* pSubmits, VkFence fence) {
  return submitBatches(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  return submitBatches(call, queue, bindInfoCount, pBindInfo, fence);
}

void hooks::vkGetDeviceQueue2(Call<PFN_vkGetDeviceQueue2>& call, VkDevice device, const VkDeviceQueueInfo2* pQueueInfo,
                              VkQueue* pQueue) {
  call.next(device, pQueueInfo, pQueue);
  if (call.hasErrors() || (pQueueInfo->flags & VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT) == 0) return;
  if (Queue* queue = findQueue(*pQueue)) queue->state<QueueState>().isProtected = true;
}

}  // namespace strata::queues
