#pragma once

#include "strata/dispatch/call.h"

namespace strata {

namespace entry {

// Each gives the call its objects and the function below. It is false for a handle that the layer does not know.
bool bind(CallContext& call, VkInstance handle);
bool bind(CallContext& call, VkPhysicalDevice handle);
bool bind(CallContext& call, VkDevice handle);
bool bind(CallContext& call, VkQueue handle);
bool bind(CallContext& call, VkCommandBuffer handle);
inline bool bind(CallContext& call, const VkInstanceCreateInfo* info) { return true; }

}  // namespace entry

/// The function that the layer hands out for a hooked command.
template <Command kCommand, const auto& kHooks, typename Result, typename First, typename... Rest>
VKAPI_ATTR Result VKAPI_CALL enter(First first, Rest... rest) {
  Call<Result(VKAPI_PTR*)(First, Rest...)> call(kCommand, kHooks);
  if (!entry::bind(call, first)) [[unlikely]] {
    call.skipHooks();
  }
  return call.next(first, rest...);
}

/// `enter` for one command, with its signature deduced from `Function`.
template <typename Function, Command kCommand, const auto& kHooks>
inline constexpr Function kEntry = &enter<kCommand, kHooks>;

}  // namespace strata
