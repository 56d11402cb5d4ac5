#include "journal/site.h"

#include "strata/support/items.h"

namespace strata::journal {
namespace {

void replayAll(CommandBuffer& buffer, labels::LabelStack& stack) {
  const auto& log = buffer.state<labels::LabelLog>();
  log.replay(stack, 0, log.position());
}

void place(messages::Message& message, const CallContext& call, CommandBuffer& buffer, Site site,
           labels::LabelStack& stack) {
  buffer.state<labels::LabelLog>().replay(stack, 0, site.labels);
  std::vector<std::string_view> open;
  if (Queue* queue = call.queueIfAny()) queue->state<labels::QueueLabels>().own.appendTo(open);
  stack.appendTo(open);
  message.labels.emplace(open.begin(), open.end());
  message.command = site.command;
  message.text += std::string(" (found at ") + call.commandName() + ")";
  message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(buffer.handle), "recorded in"});
}

}  // namespace

void placeInSecondary(messages::Message& message, const CallContext& call, CommandBuffer& secondary, Site site) {
  labels::LabelStack stack;
  replayAll(call.commandBuffer(), stack);
  place(message, call, secondary, site, stack);
}

void placeInSubmit(messages::Message& message, const CallContext& call, std::span<CommandBuffer* const> before,
                   CommandBuffer& buffer, Site site) {
  labels::LabelStack stack = call.queue().state<labels::QueueLabels>().carried;
  for (CommandBuffer* earlier : before) replayAll(*earlier, stack);
  place(message, call, buffer, site, stack);
}

}  // namespace strata::journal
