#pragma once

#include "strata/dispatch/call_context.h"
#include "strata/modules/labels/label_log.h"
#include "strata/objects/live_objects.h"

namespace strata::lifecycle {

/// A recorded command, kept so that a later message can name it and its labels.
struct Site {
  Command command{};
  /// A position in the command buffer's LabelLog.
  uint32_t labels = 0;

  /// A secondary's site as one of its primary. `forEachSecondary` gives the offset.
  Site shifted(uint32_t offset) const { return {command, labels + offset}; }
};

/// Of the command that is being recorded.
inline Site siteOf(const CallContext& call) {
  return {call.command(), call.commandBuffer().state<labels::LabelLog>().position()};
}

/// For a hook on vkCmdExecuteCommands, before `next`. Calls `visit(CommandBuffer& secondary, uint32_t offset)` in
/// order.
template <typename Visit>
void forEachSecondary(const CallContext& call, uint32_t count, const VkCommandBuffer* handles, Visit visit) {
  uint32_t offset = siteOf(call).labels;
  for (VkCommandBuffer handle : items(handles, count)) {
    CommandBuffer* secondary = findCommandBuffer(handle);
    if (secondary == nullptr || secondary == &call.commandBuffer()) continue;
    if (&secondary->device == &call.device()) visit(*secondary, offset);
    offset += secondary->state<labels::LabelLog>().position();
  }
}

}  // namespace strata::lifecycle
