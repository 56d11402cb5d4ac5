#pragma once

#include "strata/dispatch/call_context.h"

namespace strata::lifecycle {

/// The parameter walk calls it for an action or synchronization command after `Recording::watch`. So the few that
/// matter are seen without a hook on them all.
void onWatchedAction(CallContext& call);

}  // namespace strata::lifecycle
