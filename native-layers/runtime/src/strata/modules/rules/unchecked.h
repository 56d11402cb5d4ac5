#pragma once

#include <string>
#include <string_view>

#include "strata/dispatch/call_context.h"

namespace strata::rules {

/// Names a version above `newest`, or else an extension of the device that the registry lacks. Empty if there is
/// neither.
std::string newerUse(uint32_t version, uint32_t newest, Device* device);

/// Says, once for each instance, that `cause` keeps the rule `id` and its like from being checked.
void noteUnchecked(CallContext& call, std::string_view cause, std::string_view id);

}  // namespace strata::rules
