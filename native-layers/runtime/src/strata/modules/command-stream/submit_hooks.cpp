#include <optional>

#include "modules/command_stream.h"
#include "strata/modules/command-stream/recording.h"
#include "strata/modules/frames/frame_boundary.h"
#include "strata/modules/labels/label_log.h"
#include "strata/support/batches.h"

namespace strata::command_stream {
namespace {

using labels::LabelLog;
using labels::LabelStack;
using labels::QueueLabels;

/// State of a queue: plays submitted recordings back to find each workload's labels. It keeps its memory.
class Playback {
 public:
  explicit Playback(Queue& queue) : queue_(queue), queueLabels_(queue.state<QueueLabels>()) {}

  template <typename Batch>
  void play(std::span<const Batch> batches, uint64_t frame, uint64_t submitNs) {
    open_ = queueLabels_.carried;
    frame_ = frame;
    submitNs_ = submitNs;
    for (const Batch& batch : batches) {
      forEachCommandBuffer(batch, [this](CommandBuffer& buffer) { play(buffer); });
      // A pass must be resumed in its batch; one that was not still counts.
      reportSuspended();
      if (frames::findFrameEnd(batch.pNext) != nullptr) ++frame_;
    }
  }

 private:
  void play(CommandBuffer& buffer) {
    const auto& log = buffer.state<LabelLog>();
    uint32_t position = 0;
    for (const RecordedWorkload& workload : buffer.state<Recording>().workloads) {
      log.replay(open_, position, workload.labelPosition);
      position = workload.labelPosition;
      play(workload);
    }
    log.replay(open_, position, log.position());
  }

  void play(const RecordedWorkload& workload) {
    if (workload.resumes && suspended_) {
      suspended_->draws += workload.draws;
      if (!workload.suspends) reportSuspended();
      return;
    }
    reportSuspended();
    if (workload.suspends) {
      suspended_ = workload;
      openAtSuspended_ = open_;
    } else {
      report(workload, open_);
    }
  }

  void reportSuspended() {
    if (const auto workload = std::exchange(suspended_, std::nullopt)) report(*workload, openAtSuspended_);
  }

  void report(const RecordedWorkload& workload, const LabelStack& open) {
    labels_.clear();
    queueLabels_.own.appendTo(labels_);
    open.appendTo(labels_);
    events::onWorkloadSubmitted(queue_, {workload.type, workload.command, workload.draws, labels_, frame_, submitNs_});
  }

  Queue& queue_;
  const QueueLabels& queueLabels_;
  uint64_t frame_ = 0;
  uint64_t submitNs_ = 0;
  LabelStack open_;
  std::optional<RecordedWorkload> suspended_;
  LabelStack openAtSuspended_;
  std::vector<std::string_view> labels_;
};

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  const uint64_t frame = capture::frame();
  const uint64_t submitNs = capture::nowNs();
  const VkResult result = call.next(queue, count, batches, fence);
  if (result == VK_SUCCESS) call.queue().template state<Playback>().play(items(batches, count), frame, submitNs);
  return result;
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

}  // namespace strata::command_stream
