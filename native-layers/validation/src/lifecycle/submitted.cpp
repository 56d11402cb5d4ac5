#include "lifecycle/submitted.h"

#include "strata/support/format.h"

namespace strata::lifecycle {
namespace {

/// The command buffers that come before it in the call.
std::vector<VkCommandBuffer> predecessorsOf(const Submitted& submitted) {
  std::vector<VkCommandBuffer> handles;
  for (uint32_t batch = 0; batch <= submitted.batch; ++batch) {
    const auto countOf = [&](const auto& info) {
      if (batch == submitted.batch) return submitted.index;
      if constexpr (requires { info.commandBufferCount; }) {
        return info.commandBufferCount;
      } else {
        return info.commandBufferInfoCount;
      }
    };
    if (submitted.isSubmit2()) {
      const VkSubmitInfo2& info = submitted.batches2[batch];
      for (const auto& each : items(info.pCommandBufferInfos, countOf(info))) handles.push_back(each.commandBuffer);
    } else {
      const VkSubmitInfo& info = submitted.batches[batch];
      for (VkCommandBuffer each : items(info.pCommandBuffers, countOf(info))) handles.push_back(each);
    }
  }
  return handles;
}

}  // namespace

std::string Submitted::path() const {
  return isSubmit2() ? formatText("pSubmits[{}].pCommandBufferInfos[{}].commandBuffer", batch, index)
                     : formatText("pSubmits[{}].pCommandBuffers[{}]", batch, index);
}

void Submitted::attribute(messages::Message& message, Site site) const {
  message.command = site.command;
  message.text += formatText(" (found by {} in {})", call.commandName(), path());
  message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer.handle), "commandBuffer"});

  const auto& onQueue = call.queue().state<labels::QueueLabels>();
  labels::LabelStack recorded = onQueue.carried;
  for (VkCommandBuffer handle : predecessorsOf(*this)) {
    CommandBuffer* earlier = findCommandBuffer(handle);
    if (earlier != nullptr) earlier->state<labels::LabelLog>().replay(recorded, 0, UINT32_MAX);
  }
  buffer.state<labels::LabelLog>().replay(recorded, 0, site.labels);
  std::vector<std::string_view> open;
  onQueue.own.appendTo(open);
  recorded.appendTo(open);
  message.labels.emplace(open.begin(), open.end());
}

}  // namespace strata::lifecycle
