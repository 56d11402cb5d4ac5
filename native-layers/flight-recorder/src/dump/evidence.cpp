#include "dump/evidence.h"

namespace strata::recorder {
namespace {

records::Progress progressOf(const QueueLog& queue, const Submission& submission, const Stretch& stretch) {
  if (stretch.serial <= queue.finished) return records::Progress::finished;
  const bool hasMarks = submission.followed == Submission::Followed::kMarks;
  const bool begun = hasMarks ? stretch.serial <= queue.begun : queue.hasBegun(submission);
  return begun ? records::Progress::begun : records::Progress::not_begun;
}

std::vector<const Recording*> runningBeside(const Ledger& ledger, const Stretch& stretch) {
  std::vector<const Recording*> recordings;
  for (const QueueLog& queue : ledger.queues) {
    for (const Submission& submission : queue.pending) {
      if (!queue.hasBegun(submission)) break;
      for (const Stretch& other : submission.stretches) {
        if (&other == &stretch || progressOf(queue, submission, other) != records::Progress::begun) continue;
        recordings.insert(recordings.end(), other.marked.begin(), other.marked.end());
      }
    }
  }
  return recordings;
}

void readCheckpoints(const Device& device, VkQueue queue, Evidence& evidence) {
  uint32_t count = 0;
  device.next.vkGetQueueCheckpointDataNV(queue, &count, nullptr);
  std::vector<VkCheckpointDataNV> all(count, makeStruct<VkCheckpointDataNV>());
  if (count > 0) device.next.vkGetQueueCheckpointDataNV(queue, &count, all.data());
  for (const VkCheckpointDataNV& checkpoint : items(all.data(), std::min<size_t>(count, all.size()))) {
    const uint64_t value = reinterpret_cast<uintptr_t>(checkpoint.pCheckpointMarker);
    if (checkpoint.stage == VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT) evidence.lastCheckpointBegun = value;
    if (checkpoint.stage == VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT) evidence.lastCheckpointFinished = value;
  }
}

}  // namespace

Evidence gatherEvidence(const Recorder& recorder, const QueueLog& queue, const Submission& submission,
                        const Stretch& stretch) {
  Evidence evidence{progressOf(queue, submission, stretch)};
  if (evidence.state != records::Progress::begun) return evidence;
  evidence.wasEscorted = submission.followed == Submission::Followed::kMarks;
  evidence.earlierHaveFinished = queue.finished + 1 == stretch.serial;
  evidence.queueId = queue.id;
  evidence.contested = runningBeside(recorder.ledger, stretch);
  if (recorder.isLost && recorder.breadcrumbs.method == Method::checkpoints) {
    readCheckpoints(recorder.device, queue.handle, evidence);
  }
  return evidence;
}

}  // namespace strata::recorder
