#include "strata/modules/messages/open_labels.h"

#include <algorithm>

#include "strata/support/text.h"

namespace strata::messages {

std::vector<std::string_view> openLabels(const CallContext& call) {
  std::vector<std::string_view> open;
  if (CommandBuffer* buffer = call.commandBufferIfAny()) {
    const auto& log = buffer->state<labels::LabelLog>();
    auto& recorded = buffer->state<RecordedLabels>();
    // The log may still be that of the last recording.
    if (call.command() == Command::vkBeginCommandBuffer) return open;
    log.replay(recorded.open, recorded.position, log.position());
    recorded.position = log.position();
    recorded.open.appendTo(open);
  } else if (Queue* queue = call.queueIfAny()) {
    queue->state<labels::QueueLabels>().own.appendTo(open);
    queue->state<labels::QueueLabels>().carried.appendTo(open);
  }
  return open;
}

bool anyIsMuted(const Settings& given, std::span<const std::string_view> labels) {
  return std::ranges::any_of(given.mutedLabels, [&](const std::string& pattern) {
    return std::ranges::any_of(labels, [&](std::string_view label) { return matchesPattern(pattern, label); });
  });
}

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  auto& recorded = call.commandBuffer().state<RecordedLabels>();
  if (recorded.position != 0) recorded = {};
  return result;
}

}  // namespace strata::messages
