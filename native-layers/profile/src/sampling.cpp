#include <charconv>

#include "capture/sample.h"
#include "schedule.h"
#include "strata/support/text.h"

namespace strata {
namespace {

constexpr std::string_view kSampleLabel = "vkstrata sample ";

struct Announced {
  std::mutex mutex;
  /// One past the last frame that has its `sample` record.
  uint64_t end = 0;
};

constinit Immortal<Announced> announced;

/// Writes the frame's `sample` record, if it is sampled and has none yet.
bool announceIfSampled(Queue& queue, uint64_t frame) {
  const auto& schedule = queue.device.instance.state<Schedule>();
  if (!schedule.samples(frame)) return false;
  const std::lock_guard lock(announced->mutex);
  if (frame < announced->end) return true;
  announced->end = frame + 1;
  const auto mode = schedule.samplesWorkloads ? records::SampleMode::workload : records::SampleMode::frame;
  capture::write(records::Sample{.frame = frame, .mode = mode});
  return true;
}

}  // namespace

void hooks::onChoosingFrame(Queue& queue, uint64_t frame, bool& measured) {
  if (!queue.device.instance.state<Schedule>().samples(frame)) measured = false;
}

void hooks::onBatchSubmitted(Queue& queue, const command_stream::SubmittedBatch& batch) {
  announceIfSampled(queue, batch.frame);
}

void hooks::onFrameEnd(Queue& queue, uint64_t frame) { announceIfSampled(queue, frame); }

void hooks::onWorkloadSubmitted(Queue& queue, const command_stream::SubmittedWorkload& workload) {
  if (!announceIfSampled(queue, workload.frame)) return;
  records::Workload record = gpu_queries::measure(queue, workload);
  record.sampled = true;
  record.serialized = std::ranges::all_of(workload.parts, [](const command_stream::WorkloadPart& part) {
    return part.buffer->state<command_stream::Recording>().workloads[part.index].serialized;
  });
  capture::write(record);
}

void hooks::vkQueueInsertDebugUtilsLabelEXT(Call<PFN_vkQueueInsertDebugUtilsLabelEXT>& call, VkQueue queue,
                                            const VkDebugUtilsLabelEXT* pLabelInfo) {
  call.next(queue, pLabelInfo);
  const std::string_view label = pLabelInfo != nullptr ? textOf(pLabelInfo->pLabelName) : "";
  if (!label.starts_with(kSampleLabel)) return;
  const std::string_view digits = trim(label.substr(kSampleLabel.size()));
  uint64_t count = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (error == std::errc() && end == digits.data() + digits.size()) return sampleNextFrames(count);
  warnOnce("ignoring the label " + quote(label) + "; end it with a number of frames, as in \"vkstrata sample 3\"");
}

}  // namespace strata
