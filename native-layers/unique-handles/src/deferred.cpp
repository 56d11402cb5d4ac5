#include "deferred.h"

#include "hooks.h"

#ifdef VK_KHR_deferred_host_operations
namespace strata {
namespace wrapping {

DeferredOperation* DeferredOperation::find(VkDeferredOperationKHR handle) {
  return static_cast<DeferredOperation*>(
      handles->attachment(VK_OBJECT_TYPE_DEFERRED_OPERATION_KHR, handleValue(handle)));
}

Arena* DeferredOperation::arenaOf(VkDeferredOperationKHR handle) {
  DeferredOperation* operation = find(handle);
  return operation != nullptr ? &operation->arena_ : nullptr;
}

VkResult DeferredOperation::finish(VkDeferredOperationKHR handle, VkResult result, const Outputs* outputs) {
  DeferredOperation* operation = find(handle);
  const bool isDeferred = operation != nullptr && result == VK_OPERATION_DEFERRED_KHR;
  if (!isDeferred && outputs != nullptr) result = outputs->wrap(result);
  if (operation == nullptr) return result;

  const std::lock_guard lock(operation->mutex_);
  if (isDeferred) {
    operation->isPending_ = true;
    operation->outputs_ = outputs != nullptr ? std::optional(*outputs) : std::nullopt;
  } else if (!operation->isPending_) {
    operation->arena_.reset();
  }
  return result;
}

void DeferredOperation::settle(const Device& device, VkDeferredOperationKHR handle) {
  const std::lock_guard lock(mutex_);
  if (!isPending_) return;
  const VkResult result = device.next.vkGetDeferredOperationResultKHR(device.handle, unwrap(handle));
  if (result == VK_NOT_READY) return;
  if (outputs_) outputs_->wrap(result);
  isPending_ = false;
  arena_.reset();
}

}  // namespace wrapping

namespace {

void settle(const CallContext& call, VkDeferredOperationKHR handle) {
  if (auto* operation = wrapping::DeferredOperation::find(handle)) operation->settle(call.device(), handle);
}

}  // namespace

VkResult hooks::vkCreateDeferredOperationKHR(Call<PFN_vkCreateDeferredOperationKHR>& call, VkDevice device,
                                             const VkAllocationCallbacks* pAllocator,
                                             VkDeferredOperationKHR* pDeferredOperation) {
  auto operation = std::make_unique<wrapping::DeferredOperation>();
  const VkResult result = call.next(device, pAllocator, pDeferredOperation);
  if (result != VK_SUCCESS || pDeferredOperation == nullptr) return result;
  wrapping::handles->attach(handleValue(*pDeferredOperation), std::move(operation));
  return result;
}

// These are the three ways in which a program can learn that an operation is complete.

VkResult hooks::vkDeferredOperationJoinKHR(Call<PFN_vkDeferredOperationJoinKHR>& call, VkDevice device,
                                           VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result == VK_SUCCESS || result == VK_THREAD_DONE_KHR) settle(call, operation);
  return result;
}

VkResult hooks::vkGetDeferredOperationResultKHR(Call<PFN_vkGetDeferredOperationResultKHR>& call, VkDevice device,
                                                VkDeferredOperationKHR operation) {
  const VkResult result = call.next(device, operation);
  if (result != VK_NOT_READY) settle(call, operation);
  return result;
}

uint32_t hooks::vkGetDeferredOperationMaxConcurrencyKHR(Call<PFN_vkGetDeferredOperationMaxConcurrencyKHR>& call,
                                                        VkDevice device, VkDeferredOperationKHR operation) {
  const uint32_t concurrency = call.next(device, operation);
  if (concurrency == 0) settle(call, operation);
  return concurrency;
}

}  // namespace strata
#endif
