#include "queue_track.h"

#include "capture/queue_facts.h"
#include "capture/queue_label.h"
#include "strata/modules/labels/label_log.h"

namespace strata {
namespace {

QueueTrack::OpenLabel openLabel(const VkDebugUtilsLabelEXT* info) {
  const std::string_view text = info != nullptr ? textOf(info->pLabelName) : "";
  return {std::string(text.substr(0, labels::kMaxLabelBytes)), capture::frame(), capture::nowNs()};
}

void writeLabel(Queue& queue, const QueueTrack::OpenLabel& label, uint64_t endNs) {
  capture::write(records::QueueLabel{.frame = label.frame,
                                     .queue = handleValue(queue.handle),
                                     .label = label.text,
                                     .startNs = label.startNs,
                                     .endNs = endNs,
                                     .depth = queue.state<QueueTrack>().labelDepth});
}

}  // namespace

QueueTrack::QueueTrack(Queue& queue) {
  const VkQueueFlags flags = queue.device.state<gpu_queries::QueryPools>().family(queue.family).properties.queueFlags;
  std::vector<std::string_view> abilities;
  if ((flags & VK_QUEUE_GRAPHICS_BIT) != 0) abilities.emplace_back("graphics");
  if ((flags & VK_QUEUE_COMPUTE_BIT) != 0) abilities.emplace_back("compute");
  if (!abilities.empty() || (flags & VK_QUEUE_TRANSFER_BIT) != 0) abilities.emplace_back("transfer");
  const bool timed = settings(queue.device.instance).gpuTimes;
  capture::write(records::QueueFacts{.handle = handleValue(queue.handle),
                                     .device = handleValue(queue.device.handle),
                                     .family = queue.family,
                                     .index = queue.index,
                                     .abilities = abilities,
                                     .gpuClock = timed ? gpu_queries::clockOf(queue) : records::GpuClock::none});
}

void hooks::vkQueueBeginDebugUtilsLabelEXT(Call<PFN_vkQueueBeginDebugUtilsLabelEXT>& call, VkQueue queue,
                                           const VkDebugUtilsLabelEXT* pLabelInfo) {
  auto& track = call.queue().state<QueueTrack>();
  if (track.labelDepth < labels::kMaxDepth) track.labels.push_back(openLabel(pLabelInfo));
  ++track.labelDepth;
  call.next(queue, pLabelInfo);
}

void hooks::vkQueueEndDebugUtilsLabelEXT(Call<PFN_vkQueueEndDebugUtilsLabelEXT>& call, VkQueue queue) {
  call.next(queue);
  auto& track = call.queue().state<QueueTrack>();
  if (track.labelDepth == 0 || --track.labelDepth >= track.labels.size()) return;
  writeLabel(call.queue(), track.labels.back(), capture::nowNs());
  track.labels.pop_back();
}

void hooks::vkQueueInsertDebugUtilsLabelEXT(Call<PFN_vkQueueInsertDebugUtilsLabelEXT>& call, VkQueue queue,
                                            const VkDebugUtilsLabelEXT* pLabelInfo) {
  const QueueTrack::OpenLabel label = openLabel(pLabelInfo);
  writeLabel(call.queue(), label, label.startNs);
  call.next(queue, pLabelInfo);
}

}  // namespace strata
