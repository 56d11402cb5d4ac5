// The start of a recording, and the secondaries that it takes in.
#include "recording.h"

#include "strata/modules/messages/open_labels.h"
#include "strata/support/format.h"

namespace strata::practice {
namespace {

void checkSingleUse(CallContext& call, Recording& last, VkCommandBufferUsageFlags flags) {
  const bool wasUnannounced =
      last.tallies.submissions == 1 && ((last.flags | flags) & VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT) == 0;
  last.unannouncedSingleUses = wasUnannounced ? last.unannouncedSingleUses + 1 : 0;
  if (last.unannouncedSingleUses < last.given.habitLength) return;
  rules::advise(call, advice::kMissingOneTimeSubmit, {}, [&](messages::Message& message) {
    message.text = formatText("its last {} recordings were each submitted once", last.unannouncedSingleUses);
  });
}

/// `labelBase` is where the secondary's labels will lie in the primary's log.
void takeIn(Recording& primary, Recording& secondary, uint32_t labelBase) {
  const bool wasExecuted = secondary.wasExecuted.exchange(true, std::memory_order_relaxed);
  for (Step step : secondary.steps) {
    step.labelPosition += labelBase;
    if (auto* cost = std::get_if<RecurringCost>(&step.action)) cost->firstIsCounted &= !wasExecuted;
    auto* write = std::get_if<BufferWrite>(&step.action);
    if (write != nullptr && write->source == BufferWrite::Source::kRecording) write->from.offset += primary.data.size();
    primary.steps.push_back(step);
  }
  primary.data.insert(primary.data.end(), secondary.data.begin(), secondary.data.end());
  primary.tallies.work += secondary.tallies.work;
  primary.tallies.hasUnknownDescriptors |= secondary.tallies.hasUnknownDescriptors;
  if (!primary.pass.isOpen) return;
  primary.pass.hasDraws |= secondary.pass.hasDraws;
  primary.pass.hasIndirectDraws |= secondary.pass.hasIndirectDraws;
  primary.pass.depthDraws.add(secondary.pass.depthDraws);
}

void checkSize(CallContext& call, Recording& primary, const Recording& secondary) {
  const Settings& given = primary.given;
  if (secondary.tallies.work > static_cast<uint64_t>(given.smallCommandBufferWork)) return;
  if (!reaches(call, primary.tallies.smallSecondaries, given.smallSecondaries)) return;
  rules::advise(call, advice::kSmallSecondaries, {}, [&](messages::Message& message) {
    message.text = formatText("{} secondaries so far have at most {} draws, dispatches and transfers each",
                              given.smallSecondaries, given.smallCommandBufferWork);
  });
}

}  // namespace

bool reaches(const CallContext& call, int64_t& count, int64_t threshold) {
  if (count >= threshold) return false;
  const messages::Settings& muting = messages::settings(call);
  if (!muting.mutedLabels.empty() && messages::anyIsMuted(muting, messages::openLabels(call))) return false;
  return ++count == threshold;
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  Recording& recording = recordingOf(call);
  const VkCommandBufferUsageFlags flags = pBeginInfo != nullptr ? pBeginInfo->flags : 0;
  checkSingleUse(call, recording, flags);
  const bool isSecondary = call.commandBuffer().level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
  recording.flags = flags;
  recording.tallies = {};
  recording.pass = {.isOpen = isSecondary && (flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0};
  recording.bound = {};
  recording.usedSets = {};
  recording.steps.clear();
  recording.data.clear();
  recording.clears.clear();
  recording.wasExecuted.store(false, std::memory_order_relaxed);
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Recording& recording = recordingOf(call);
  // The labels module appends the secondaries' logs, in this order, further down.
  uint32_t labelBase = recording.labelLog.position();
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    CommandBuffer* buffer = findCommandBuffer(handle);
    if (buffer == nullptr || handle == commandBuffer) continue;
    auto& secondary = buffer->state<Recording>();
    for (AttachmentClear clear : secondary.clears) {
      clear.followsDraw |= recording.pass.hasDraws;
      judgeClear(call, clear, *buffer);
    }
    checkSize(call, recording, secondary);
    takeIn(recording, secondary, labelBase);
    labelBase += secondary.labelLog.position();
  }
  recording.bound = {};
  recording.usedSets = {};
  call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

void hooks::onAdvised(CallContext& call, const rules::Advice& given, uint64_t cost) {
  if (call.commandBufferIfAny() == nullptr || cost == 0 || given.unit == messages::CostUnit::bytesHeld) return;
  if (rules::applies(call, given)) recordingOf(call).add(call, RecurringCost{&given, cost});
}

}  // namespace strata
