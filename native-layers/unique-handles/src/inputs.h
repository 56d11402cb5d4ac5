#pragma once

#include "copies.h"
#include "handles.h"
#include "vk/struct_ids.h"

namespace strata::wrapping {

/// Fills `unwrapped` with a command's parameters as the driver must get them. Whatever leads to a handle is copied,
/// and all else still points to the program's memory. False if memory ran out.
bool unwrapInputs(const CallContext& call, Copies& copies, StructId type, const void* given, void* unwrapped);

template <typename Parameters>
bool unwrapInputs(const CallContext& call, Copies& copies, const Parameters& given, Parameters& unwrapped) {
  unwrapped = given;
  return unwrapInputs(call, copies, kStructId<Parameters>, &given, &unwrapped);
}

/// What a command returns when it cannot go down, as the driver would take our handles for its own.
template <typename Result>
Result outOfMemory() {
  if constexpr (std::is_same_v<Result, VkResult>) {
    return VK_ERROR_OUT_OF_HOST_MEMORY;
  } else {
    return Result();
  }
}

}  // namespace strata::wrapping
