#include "strata/modules/objects/deferred.h"

#include <unordered_map>

#include "modules/objects.h"

namespace strata {
namespace {

struct Pending {
  std::mutex mutex;
  std::unordered_map<VkDeferredOperationKHR, std::function<void()>> byOperation;
};

void settle(const CallContext& call, VkDeferredOperationKHR operation, bool complete) {
  auto& pending = call.device().state<Pending>();
  // Held throughout, so that a second thread that learns of the completion cannot get ahead of the first.
  const std::lock_guard lock(pending.mutex);
  const auto entry = pending.byOperation.extract(operation);
  if (entry && complete) entry.mapped()();
}

}  // namespace

void objects::whenComplete(const CallContext& call, VkDeferredOperationKHR operation, std::function<void()> finish) {
  auto& pending = call.device().state<Pending>();
  const std::lock_guard lock(pending.mutex);
  pending.byOperation[operation] = std::move(finish);
}

void objects::abandon(const CallContext& call, VkDeferredOperationKHR operation) { settle(call, operation, false); }

namespace objects {

VkResult hooks::vkDeferredOperationJoinKHR(Call<PFN_vkDeferredOperationJoinKHR>& call, VkDevice device,
                                           VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result == VK_SUCCESS) settle(call, operation, true);
  return result;
}

VkResult hooks::vkGetDeferredOperationResultKHR(Call<PFN_vkGetDeferredOperationResultKHR>& call, VkDevice device,
                                                VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result != VK_NOT_READY && call.wentDown()) settle(call, operation, true);
  return result;
}

}  // namespace objects
}  // namespace strata
