#include "call_record.h"
#include "capture/present.h"
#include "capture/submission.h"
#include "queue_track.h"
#include "signals.h"
#include "strata/modules/frames/frame_boundary.h"
#include "strata/support/batches.h"
#include "vk/names.h"

namespace strata {
namespace {

constinit std::atomic<uint64_t> submissionCount = 0;

/// The semaphores of one batch.
class Edges {
 public:
  Edges(Device& device, uint64_t submission) : device_(device), submission_(submission) {}

  /// For VkSubmitInfo and VkBindSparseInfo.
  template <typename Batch>
  void add(const Batch& batch) {
    const auto* chained = findInChain<VkTimelineSemaphoreSubmitInfo>(batch.pNext);
    const auto values = chained != nullptr ? *chained : VkTimelineSemaphoreSubmitInfo{};
    const auto valueAt = [](const uint64_t* all, uint32_t count, size_t index) {
      return index < items(all, count).size() ? all[index] : 0;
    };
    for (VkSemaphore semaphore : items(batch.pWaitSemaphores, batch.waitSemaphoreCount)) {
      addWait(semaphore, valueAt(values.pWaitSemaphoreValues, values.waitSemaphoreValueCount, waits.size()));
    }
    for (VkSemaphore semaphore : items(batch.pSignalSemaphores, batch.signalSemaphoreCount)) {
      addSignal(semaphore, valueAt(values.pSignalSemaphoreValues, values.signalSemaphoreValueCount, signals.size()));
    }
  }

  void add(const VkSubmitInfo2KHR& batch) {
    for (const auto& info : items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) {
      addWait(info.semaphore, info.value);
    }
    for (const auto& info : items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)) {
      addSignal(info.semaphore, info.value);
    }
  }

  void addWait(VkSemaphore semaphore, uint64_t value) { waits.push_back(signals::wait(device_, semaphore, value)); }

  std::vector<records::SemaphoreEdge> waits;
  std::vector<records::SemaphoreEdge> signals;

 private:
  void addSignal(VkSemaphore semaphore, uint64_t value) {
    signals.push_back(signals::signal(device_, semaphore, value, submission_));
  }

  Device& device_;
  uint64_t submission_;
};

template <typename Batch>
void writeSubmission(Queue& queue, records::Submission record, const Batch& batch, VkFence fence) {
  record.id = queue.state<QueueTrack>().submission = ++submissionCount;
  record.queue = handleValue(queue.handle);
  if constexpr (!std::is_same_v<Batch, VkBindSparseInfo>) {
    forEachCommandBuffer(batch, [&](CommandBuffer& buffer) {
      if (!buffer.state<command_stream::Recording>().foreign) ++record.commandBuffers;
    });
  }
  Edges edges(queue.device, record.id);
  edges.add(batch);
  record.waits = edges.waits;
  record.signals = edges.signals;
  if (fence != VK_NULL_HANDLE) {
    record.fence = handleValue(fence);
    signals::setSignaller(queue.device, fence, record.id);
  }
  capture::write(record);
}

}  // namespace

void hooks::onBatchSubmitted(Queue& queue, const command_stream::SubmittedBatch& batch) {
  const records::Submission record{.frame = batch.frame,
                                   .command = infoOf(batch.command).name,
                                   .thread = platform::threadId(),
                                   .startNs = batch.submitNs,
                                   .endNs = batch.returnNs};
  if (batch.info != nullptr) writeSubmission(queue, record, *batch.info, batch.fence);
  if (batch.info2 != nullptr) writeSubmission(queue, record, *batch.info2, batch.fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  auto record = beginRecord<records::Submission>(call);
  const VkResult result = call.next(queue, bindInfoCount, pBindInfo, fence);
  if (result != VK_SUCCESS) return result;
  record.endNs = capture::nowNs();
  const auto batches = items(pBindInfo, bindInfoCount);
  for (const VkBindSparseInfo& batch : batches) {
    writeSubmission(call.queue(), record, batch, &batch == &batches.back() ? fence : VK_NULL_HANDLE);
    if (frames::findFrameEnd(batch.pNext) != nullptr) ++record.frame;
  }
  return result;
}

VkResult hooks::vkQueuePresentKHR(Call<PFN_vkQueuePresentKHR>& call, VkQueue queue,
                                  const VkPresentInfoKHR* pPresentInfo) {
  if (pPresentInfo == nullptr) return call.next(queue, pPresentInfo);
  call.queue().state<QueueTrack>();
  Edges edges(call.device(), 0);
  for (VkSemaphore each : items(pPresentInfo->pWaitSemaphores, pPresentInfo->waitSemaphoreCount))
    edges.addWait(each, 0);
  std::vector<uint64_t> swapchains;
  for (VkSwapchainKHR each : items(pPresentInfo->pSwapchains, pPresentInfo->swapchainCount)) {
    swapchains.push_back(handleValue(each));
  }
  auto record = beginRecord<records::Present>(call);
  const VkResult result = call.next(queue, pPresentInfo);
  record.endNs = capture::nowNs();
  record.queue = handleValue(queue);
  record.swapchains = swapchains;
  record.waits = edges.waits;
  record.result = textOf(enumName(result));
  capture::write(record);
  return result;
}

}  // namespace strata
