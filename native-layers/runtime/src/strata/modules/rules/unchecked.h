#pragma once

#include <string_view>

#include "strata/dispatch/call_context.h"

namespace strata::rules {

/// Says, once for each instance, that `cause` keeps the rule `id` and its like from being checked.
void noteUnchecked(CallContext& call, std::string_view cause, std::string_view id);

}  // namespace strata::rules
