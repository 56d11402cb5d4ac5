#pragma once

#include "strata/dispatch/call_context.h"
#include "strata/support/immortal.h"
#include "strata/support/items.h"
#include "unique_handles.h"

namespace strata::wrapping {

/// One for the process, so that no value repeats across instances either.
extern Immortal<UniqueHandles> handles;

template <typename Handle>
Handle unwrap(Handle handle) {
  const uint64_t value = handles->unwrap(handleValue(handle));
  if constexpr (std::is_pointer_v<Handle>) {
    return reinterpret_cast<Handle>(value);
  } else {
    return value;
  }
}

/// For a handle whose type is given at run time. One of a type that the layer does not wrap stays as it is.
uint64_t unwrapAny(VkObjectType type, uint64_t handle);

/// Handles that only serve as parents: of the call's device or else its instance, and of a physical device.
uint64_t ownerOf(const CallContext& call);
uint64_t ownerOf(const CallContext& call, VkPhysicalDevice physicalDevice);

template <typename Handle>
void release(VkObjectType type, const Handle* first, size_t count) {
  for (const Handle handle : items(first, count)) handles->release(type, handleValue(handle));
}

}  // namespace strata::wrapping
