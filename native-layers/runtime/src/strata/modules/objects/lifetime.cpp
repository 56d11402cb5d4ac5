#include "strata/modules/objects/lifetime.h"

#include "modules/objects.h"
#include "strata/modules/objects/allocators.h"

namespace strata::objects {

Object& detail::takeRecord(const Store& store, Kind kind, const Origin& origin) {
  Object& object = store.table(kind).take();
  object.parent = origin.parent;
  object.parentKind = origin.parentKind;
  object.retrieved = origin.retrieved;
  object.synchronizesItself = false;
  object.pool = factsOf(origin.parentKind).pooled == kind ? store.find(origin.parentKind, origin.parent) : nullptr;
  if (origin.hasAllocator) [[unlikely]] {
    object.notes.edit<HasAllocator>();
    isAnyAllocatorGiven.store(true, std::memory_order_relaxed);
  }
  return object;
}

void remove(const CallContext& call, Kind kind, uint64_t handle, uint64_t parent) {
  if (handle == 0) return;
  const Store& store = storeOf(call);
  if (const Kind pooled = factsOf(kind).pooled; pooled != kNoKind) {
    Object* pool = store.find(kind, handle);
    if (pool != nullptr && store.table(kind).isLastCopy(*pool)) store.table(pooled).removeAllIn(*pool, call.command());
  }
  store.table(kind).remove(handle, parent, call.command());
}

VkResult hooks::vkResetDescriptorPool(Call<PFN_vkResetDescriptorPool>& call, VkDevice device,
                                      VkDescriptorPool descriptorPool, VkDescriptorPoolResetFlags flags) {
  const Store& store = storeOf(call);
  if (Object* pool = store.find(descriptorPool)) store.table(Kind::VkDescriptorSet).removeAllIn(*pool, call.command());
  return call.next(device, descriptorPool, flags);
}

}  // namespace strata::objects
