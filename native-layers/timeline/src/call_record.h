#pragma once

#include "hooks.h"
#include "platform/process.h"

namespace strata {

/// A record of the call, which is about to go down.
template <typename Record>
Record beginRecord(const CallContext& call) {
  return {.frame = capture::frame(),
          .command = call.commandName(),
          .thread = platform::threadId(),
          .startNs = capture::nowNs()};
}

}  // namespace strata
