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

void describe(SubmittedBatch& submitted, const VkSubmitInfo& batch) { submitted.info = &batch; }
void describe(SubmittedBatch& submitted, const VkSubmitInfo2KHR& batch) { submitted.info2 = &batch; }

/// State of a queue: plays submitted recordings back to find each workload's labels. It keeps its memory.
class Playback {
 public:
  explicit Playback(Queue& queue) : queue_(queue), queueLabels_(queue.state<QueueLabels>()) {}

  template <typename Batch>
  void play(std::span<const Batch> batches, const SubmittedBatch& ofCall) {
    open_ = queueLabels_.carried;
    frame_ = ofCall.frame;
    submitNs_ = ofCall.submitNs;
    ordinal_ = 0;
    for (const Batch& batch : batches) {
      SubmittedBatch submitted = ofCall;
      describe(submitted, batch);
      submitted.frame = frame_;
      if (&batch != &batches.back()) submitted.fence = VK_NULL_HANDLE;
      events::onBatchSubmitted(queue_, submitted);
      forEachCommandBuffer(batch, [this](CommandBuffer& buffer) { play(buffer); });
      // A pass must be resumed in its batch; one that was not still counts.
      reportSuspended();
      if (frames::findFrameEnd(batch.pNext) != nullptr) ++frame_;
    }
  }

 private:
  void play(CommandBuffer& buffer) {
    const auto& log = buffer.state<LabelLog>();
    const auto& recording = buffer.state<Recording>();
    uint32_t position = 0;
    for (uint32_t index = 0; index < recording.size() && !recording.foreign; ++index) {
      const RecordedWorkload& workload = recording.workloads[index];
      log.replay(open_, position, workload.labelPosition);
      position = workload.labelPosition;
      play(workload, {&buffer, ordinal_, index});
    }
    log.replay(open_, position, log.position());
    ++ordinal_;
  }

  void play(const RecordedWorkload& workload, const WorkloadPart& part) {
    if (workload.resumes && suspended_) {
      parts_.push_back(part);
      suspended_->draws += workload.draws;
      if (!workload.suspends) reportSuspended();
      return;
    }
    reportSuspended();
    parts_.assign(1, part);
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
    events::onWorkloadSubmitted(
        queue_, {workload.type, workload.command, workload.draws, labels_, frame_, submitNs_, sequence_++, parts_});
  }

  Queue& queue_;
  const QueueLabels& queueLabels_;
  uint64_t frame_ = 0;
  uint64_t submitNs_ = 0;
  uint64_t sequence_ = 0;
  uint32_t ordinal_ = 0;
  std::vector<WorkloadPart> parts_;
  LabelStack open_;
  std::optional<RecordedWorkload> suspended_;
  LabelStack openAtSuspended_;
  std::vector<std::string_view> labels_;
};

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  SubmittedBatch ofCall{
      .command = call.command(), .fence = fence, .frame = capture::frame(), .submitNs = capture::nowNs()};
  const VkResult result = call.next(queue, count, batches, fence);
  ofCall.returnNs = capture::nowNs();
  if (result == VK_SUCCESS) call.queue().template state<Playback>().play(items(batches, count), ofCall);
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
