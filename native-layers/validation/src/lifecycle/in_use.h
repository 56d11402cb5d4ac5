#pragma once

#include "descriptors/large_sets.h"
#include "lifecycle/uses.h"

namespace strata::lifecycle {

[[gnu::cold]] void reportInUse(CallContext& call, const objects::Object& object, PendingUse use);

/// For each object that a call needs to itself, which the parameter walk has at hand. Reports if the command destroys,
/// frees or resets it while pending work uses it.
inline void checkNotInUse(CallContext& call, const objects::Object& object) {
  Device* device = call.deviceIfAny();
  if (device == nullptr) return;
  if (const PendingUse use = findPendingUse(*device, object)) [[unlikely]] {
    reportInUse(call, object, use);
  } else if (const PendingUse through = descriptors::findPendingUseInLargeSet(*device, object)) [[unlikely]] {
    reportInUse(call, object, through);
  }
}

}  // namespace strata::lifecycle
