#pragma once

#include "queues/progress.h"
#include "strata/dispatch/call_context.h"

namespace strata::queues {

/// Runs `change(Progress&)` under its mutex.
template <typename Change>
auto withProgress(const CallContext& call, Change change) {
  auto& progress = call.device().state<Progress>();
  const std::lock_guard lock(progress.mutex);
  return change(progress);
}

/// For the result of a wait or a query: runs `learn(Progress&)` if it is VK_SUCCESS. A lost device has nothing pending.
template <typename Learn>
VkResult learnFrom(const CallContext& call, VkResult result, Learn learn) {
  if (result == VK_SUCCESS) withProgress(call, learn);
  if (result == VK_ERROR_DEVICE_LOST) {
    withProgress(call, [](Progress& progress) { progress.completeAll(Evidence::kPresumed); });
  }
  return result;
}

}  // namespace strata::queues
