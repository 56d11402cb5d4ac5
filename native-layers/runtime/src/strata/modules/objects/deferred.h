#pragma once

#include <functional>

#include "strata/dispatch/call_context.h"

namespace strata::objects {

/// Runs `finish` when the program learns that the operation is complete. Until then it must keep the deferred call's
/// parameters alive, and only then has the driver written the handles.
void whenComplete(const CallContext& call, VkDeferredOperationKHR operation, std::function<void()> finish);

}  // namespace strata::objects
