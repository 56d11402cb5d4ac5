#include "track/escort.h"

#include <algorithm>

#include "track/tape.h"

namespace strata::recorder {
namespace {

void gatherMarked(const Recording& recording, std::vector<const Recording*>& marked) {
  if (recording.facts.marks > 0) marked.push_back(&recording);
  for (const auto& secondary : recording.secondaries) gatherMarked(*secondary, marked);
}

// A recording for simultaneous use has one slot for all queues. Its owner word names the last queue to begin it, and
// is cleared by any that finishes it, so a queue that still finds its own number there has not been overtaken.

void openStretch(const Breadcrumbs& breadcrumbs, VkCommandBuffer buffer, const QueueLog& queue,
                 const Stretch& stretch) {
  breadcrumbs.setCheckpoint(buffer, 0);
  const Pen pen(breadcrumbs, buffer);
  for (const Recording* recording : stretch.marked) {
    pen.writeProgress(recording->slot, 0);
    if (recording->facts.simultaneous) pen.write(recording->slot, Slot::kOwner, queue.id);
  }
  pen.write(queue.slot, Slot::kFinished, static_cast<uint32_t>(stretch.serial - 1));
  pen.write(queue.slot, Slot::kBegun, static_cast<uint32_t>(stretch.serial));
}

void closeStretch(const Breadcrumbs& breadcrumbs, VkCommandBuffer buffer, const QueueLog& queue,
                  const Stretch& stretch) {
  const Pen pen(breadcrumbs, buffer);
  for (const Recording* recording : stretch.marked) {
    if (recording->facts.simultaneous) pen.write(recording->slot, Slot::kOwner, 0);
  }
  pen.write(queue.slot, Slot::kFinished, static_cast<uint32_t>(stretch.serial));
}

}  // namespace

std::vector<size_t> divideIntoStretches(QueueLog& queue, std::span<const VkCommandBuffer> buffers, Device& device,
                                        Submission& submission, labels::LabelStack& openLabels) {
  std::vector<size_t> starts{0};
  submission.stretches.push_back({++queue.lastSerial});
  bool suspended = false;
  for (size_t place = 0; place < buffers.size(); ++place) {
    CommandBuffer* buffer = findCommandBuffer(buffers[place]);
    if (buffer == nullptr || &buffer->device != &device) continue;
    const std::shared_ptr<Recording>& recording = buffer->state<Tape>().recording();
    if (recording->facts.repeatable && place > 0 && !suspended) {
      starts.push_back(place);
      submission.stretches.push_back({++queue.lastSerial});
    }
    if (recording->facts.acts) suspended = recording->facts.endsSuspended;
    submission.stretches.back().primaries.push_back(recording);
    gatherMarked(*recording, submission.stretches.back().marked);
    const auto& log = buffer->state<labels::LabelLog>();
    log.replay(openLabels, 0, log.position());
  }
  for (Stretch& stretch : submission.stretches) {
    std::sort(stretch.marked.begin(), stretch.marked.end(), std::less<>());
    stretch.marked.erase(std::unique(stretch.marked.begin(), stretch.marked.end()), stretch.marked.end());
  }
  return starts;
}

std::vector<VkCommandBuffer> recordEscorts(const Breadcrumbs& breadcrumbs, QueueLog& queue,
                                           const Submission& submission) {
  const std::vector<Stretch>& stretches = submission.stretches;
  std::vector<VkCommandBuffer> escorts;
  for (size_t index = 0; index <= stretches.size(); ++index) {
    VkCommandBuffer buffer = queue.courier.begin(stretches.back().serial);
    if (buffer == VK_NULL_HANDLE) return {};
    if (index > 0) closeStretch(breadcrumbs, buffer, queue, stretches[index - 1]);
    if (index < stretches.size()) openStretch(breadcrumbs, buffer, queue, stretches[index]);
    if (breadcrumbs.device.next.vkEndCommandBuffer(buffer) != VK_SUCCESS) return {};
    escorts.push_back(buffer);
  }
  return escorts;
}

}  // namespace strata::recorder
