// Commands that need objects to themselves which are not among their parameters.
#include "modules/threading.h"
#include "strata/modules/objects/store.h"
#include "strata/modules/objects/table.h"
#include "threading/claims.h"

namespace strata::threading {
namespace {

void claimQueues(Claims& claims, const CallContext& call) {
  for (objects::Object* queue : objects::storeOf(call).table(objects::Kind::VkQueue).all()) {
    claims.use(*queue, Access::kWriteUnlessExempt);
  }
}

/// The sets are about to leave the store, after which any use of them is reported, so they need no claim.
void awaitSets(CallContext& call, VkDescriptorPool descriptorPool) {
  const objects::Store& store = objects::storeOf(call);
  const objects::Object* pool = store.find(descriptorPool);
  if (pool == nullptr || pool->ambiguous) return;
  Claims claims(call);
  for (objects::Object* set : store.table(objects::Kind::VkDescriptorSet).claimedIn(*pool)) claims.read(*set);
}

}  // namespace

VkResult hooks::vkDeviceWaitIdle(Call<PFN_vkDeviceWaitIdle>& call, VkDevice device) {
  Claims claims(call);
  claimQueues(claims, call);
  return call.next(device);
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  Claims claims(call);
  claimQueues(claims, call);
  call.next(device, pAllocator);
}

VkResult hooks::vkResetDescriptorPool(Call<PFN_vkResetDescriptorPool>& call, VkDevice device,
                                      VkDescriptorPool descriptorPool, VkDescriptorPoolResetFlags flags) {
  awaitSets(call, descriptorPool);
  return call.next(device, descriptorPool, flags);
}

void hooks::vkDestroyDescriptorPool(Call<PFN_vkDestroyDescriptorPool>& call, VkDevice device,
                                    VkDescriptorPool descriptorPool, const VkAllocationCallbacks* pAllocator) {
  awaitSets(call, descriptorPool);
  call.next(device, descriptorPool, pAllocator);
}

}  // namespace strata::threading
