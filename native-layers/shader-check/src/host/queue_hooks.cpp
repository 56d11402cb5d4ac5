// The moments at which the log is read.
#include "host/coverage.h"
#include "host/fault_log.h"
#include "strata/support/batches.h"

namespace strata {

using namespace shader_check;

namespace {

/// Takes `open` from the buffer's start to its end.
void admitWithSecondaries(FaultLog& log, CommandBuffer& buffer, labels::LabelStack& open, uint32_t depth) {
  // Only invalid use, a buffer that executes itself through another, comes near it.
  constexpr uint32_t kDeepest = 8;
  auto& recording = buffer.state<Recording>();
  if (!recording.actions.empty()) log.admit(recording, open);
  uint32_t position = 0;
  for (const Recording::Secondary& executed : recording.secondaries) {
    recording.labelLog.replay(open, position, executed.labelPosition);
    position = executed.labelPosition;
    if (CommandBuffer* secondary = findCommandBuffer(executed.handle); secondary != nullptr && depth < kDeepest) {
      labels::LabelStack inside = open;
      admitWithSecondaries(log, *secondary, inside, depth + 1);
    }
  }
  recording.labelLog.replay(open, position, recording.labelLog.position());
}

template <typename Batch>
void beforeSubmit(const CallContext& call, std::span<const Batch> batches) {
  if (call.device().state<Channel>().log() == nullptr) return;
  auto& log = call.device().state<FaultLog>();
  log.drain();
  const auto& onQueue = call.queue().state<labels::QueueLabels>();
  labels::LabelStack open = onQueue.own;
  std::vector<std::string_view> carried;
  onQueue.carried.appendTo(carried);
  for (const std::string_view label : carried) open.push(label);
  for (const Batch& batch : batches) {
    forEachCommandBuffer(batch, [&](CommandBuffer& buffer) { admitWithSecondaries(log, buffer, open, 0); });
  }
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  beforeSubmit(call, items(pSubmits, submitCount));
  return call.next(queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  beforeSubmit(call, items(pSubmits, submitCount));
  return call.next(queue, submitCount, pSubmits, fence);
}

void hooks::onProgress(AnyCall& call) {
  call.next();
  call.device().state<FaultLog>().drain();
  if (call.command() == Command::vkQueueWaitIdle || call.command() == Command::vkDeviceWaitIdle) {
    call.device().state<Coverage>().write();
  }
}

void hooks::onFreeing(AnyCall& call) { call.device().state<FaultLog>().drain(); }

void hooks::onFrameEnd(Queue& queue, uint64_t frame) {
  constexpr uint64_t kFramesBetweenCounts = 60;
  queue.device.state<FaultLog>().drain();
  if ((frame + 1) % kFramesBetweenCounts == 0) queue.device.state<Coverage>().write();
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  if (Device* known = call.deviceIfAny()) {
    known->state<FaultLog>().drain();
    known->state<Coverage>().write();
    twinsOf(*known)->destroyAll();
    known->state<Channel>().destroy();
  }
  call.next(device, pAllocator);
}

}  // namespace strata
