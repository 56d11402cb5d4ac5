#include "details.h"
#include "queue_track.h"

namespace strata {
namespace {

using command_stream::WorkloadPart;

bool timesWork(const CommandBuffer& buffer) { return settings(buffer.device.instance).gpuTimes && capture::isOn(); }

const Details* findDetails(const WorkloadPart& part) {
  const auto& log = part.buffer->state<DetailLog>();
  return part.index < log.workloads.size() ? &log.workloads[part.index] : nullptr;
}

/// A suspended and resumed pass loads as its first piece says, and stores as its last does.
void gatherAttachments(std::span<const WorkloadPart> parts, std::vector<records::Attachment>& attachments) {
  const auto of = [](const WorkloadPart& part) -> std::span<const records::Attachment> {
    const Details* details = findDetails(part);
    if (details == nullptr) return {};
    return part.buffer->state<DetailLog>().attachmentsOf(*details);
  };
  const auto first = of(parts.front());
  const auto last = of(parts.back());
  attachments.assign(first.begin(), first.end());
  for (size_t index = 0; index < std::min(first.size(), last.size()); ++index) {
    attachments[index].store = last[index].store;
  }
}

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  auto& log = call.commandBuffer().state<DetailLog>();
  log.workloads.clear();
  log.attachments.clear();
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::onWorkloadBegin(CommandBuffer& buffer, uint32_t index) {
  if (timesWork(buffer)) buffer.state<gpu_queries::Probes>().stampStart(index);
}

void hooks::onWorkloadEnd(CommandBuffer& buffer, uint32_t index) {
  if (timesWork(buffer)) buffer.state<gpu_queries::Probes>().stampEnd(index);
}

void hooks::onSecondaryExecuted(CommandBuffer& buffer, CommandBuffer& secondary) {
  auto& log = buffer.state<DetailLog>();
  const auto& executed = secondary.state<DetailLog>();
  log.workloads.resize(buffer.state<command_stream::Recording>().size());
  for (const Details& details : executed.workloads) {
    log.workloads.emplace_back(details).firstAttachment += log.attachments.size();
  }
  log.attachments.insert(log.attachments.end(), executed.attachments.begin(), executed.attachments.end());
}

void hooks::onWorkloadSubmitted(Queue& queue, const command_stream::SubmittedWorkload& workload) {
  auto& track = queue.state<QueueTrack>();
  records::Workload record = gpu_queries::measure(queue, workload);
  record.submission = track.submission;
  if (const Details* details = findDetails(workload.parts.front())) {
    record.pass = details->pass;
    record.size = details->size;
    record.bytes = details->bytes;
    record.pixels = details->pixels;
    record.primitives = details->primitives;
  }
  if (record.pass) {
    gatherAttachments(workload.parts, track.attachments);
    record.pass->attachments = track.attachments;
  }
  capture::write(record);
}

}  // namespace strata
