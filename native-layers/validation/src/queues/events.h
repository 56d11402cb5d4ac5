#pragma once

#include "lifecycle/event_command.h"
#include "lifecycle/submitted.h"
#include "queues/point.h"

namespace strata::queues {

/// A note of a VkEvent: how it will be once all that has been submitted has run. Progress's mutex guards it.
struct Event {
  enum class Signal : uint8_t { kNone, kByHost, kBySet, kBySet2, kUnknown };

  Signal signal = Signal::kNone;
  /// Those of the command that set it.
  VkPipelineStageFlags2 stages = 0;
  uint64_t dependency = 0;

  /// The last batches that do each to it.
  Point setter = 0;
  Point resetter = 0;
  Point waiter = 0;
  bool waiterIsForm2 = false;
};

/// Checks and applies a command buffer's, in order.
void submitEvents(const lifecycle::Submitted& submitted, std::span<const lifecycle::EventCommand> commands,
                  Point point);

/// For commands that were applied, and will not run after all.
void forgetEvents(const CallContext& call, std::span<const lifecycle::EventCommand> commands);

}  // namespace strata::queues
