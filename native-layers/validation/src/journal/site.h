#pragma once

#include "strata/modules/labels/label_log.h"
#include "strata/modules/messages/message.h"

namespace strata::journal {

/// Where in a recording a command is.
struct Site {
  Command command;
  /// A position in the command buffer's log of labels.
  uint32_t labels;
};

inline Site siteOf(const CallContext& call) {
  return {call.command(), call.commandBuffer().state<labels::LabelLog>().position()};
}

/// Makes a message of vkCmdExecuteCommands speak of a command in one of its secondaries.
void placeInSecondary(messages::Message& message, const CallContext& call, CommandBuffer& secondary, Site site);

/// The same for a submit. `before` are the command buffers that the call submits ahead of this one.
void placeInSubmit(messages::Message& message, const CallContext& call, std::span<CommandBuffer* const> before,
                   CommandBuffer& buffer, Site site);

}  // namespace strata::journal
