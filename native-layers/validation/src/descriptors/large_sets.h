#pragma once

#include "descriptors/descriptor.h"
#include "lifecycle/uses.h"

namespace strata::descriptors {

lifecycle::PendingUse findPendingUseThrough(Device& device, const objects::Object& object, const Resource& resource);

/// Pending work that reaches the object through a large binding, and therefore does not list it.
inline lifecycle::PendingUse findPendingUseInLargeSet(Device& device, const objects::Object& object) {
  const Resource* resource = object.notes.find<Resource>();
  return resource != nullptr ? findPendingUseThrough(device, object, *resource) : lifecycle::PendingUse{};
}

}  // namespace strata::descriptors
