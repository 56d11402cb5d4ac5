#pragma once

#include <span>

#include "strata/dispatch/call_context.h"

namespace strata::creation {

/// `names` are the extensions of the device that the call creates, or else of the instance.
void checkDependencies(CallContext& call, std::span<const char* const> names);

void checkFeatures(CallContext& call, const VkDeviceCreateInfo& info);

/// Says once, on stderr, which of the modes that are asked of Khronos' layer this one does not have.
void warnOfKhronosModes(Instance& instance, const VkInstanceCreateInfo& info);

}  // namespace strata::creation
