#include "strata/modules/objects/deferred.h"

#include <mutex>
#include <utility>

#include "modules/objects.h"
#include "strata/modules/objects/store.h"

namespace strata {
namespace {

/// A note of an operation, so that it goes when that is destroyed.
struct Pending {
  std::mutex mutex;
  std::function<void()> finish;
};

void settle(const CallContext& call, VkDeferredOperationKHR operation) {
  const objects::Object* object = objects::storeOf(call).find(operation);
  Pending* pending = object != nullptr ? object->notes.find<Pending>() : nullptr;
  if (pending == nullptr) return;
  // Held throughout, so that a second thread that learns of the completion cannot get ahead of the first.
  const std::lock_guard lock(pending->mutex);
  if (const std::function<void()> finish = std::exchange(pending->finish, nullptr)) finish();
}

}  // namespace

void objects::whenComplete(const CallContext& call, VkDeferredOperationKHR operation, std::function<void()> finish) {
  Object* object = storeOf(call).find(operation);
  if (object == nullptr) return;
  auto& pending = object->notes.edit<Pending>();
  const std::lock_guard lock(pending.mutex);
  pending.finish = std::move(finish);
}

namespace objects {

VkResult hooks::vkDeferredOperationJoinKHR(Call<PFN_vkDeferredOperationJoinKHR>& call, VkDevice device,
                                           VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result == VK_SUCCESS) settle(call, operation);
  return result;
}

VkResult hooks::vkGetDeferredOperationResultKHR(Call<PFN_vkGetDeferredOperationResultKHR>& call, VkDevice device,
                                                VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result != VK_NOT_READY && call.wentDown()) settle(call, operation);
  return result;
}

}  // namespace objects
}  // namespace strata
