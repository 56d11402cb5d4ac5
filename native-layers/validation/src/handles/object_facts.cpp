// What rules/handles asks about objects whose type only the call tells.
#include "rules/handles/allocators.h"
#include "rules/handles/private-data.h"
#include "strata/modules/objects/allocators.h"
#include "strata/modules/objects/kind_facts.h"
#include "strata/modules/rules/tracked_objects.h"
#include "vk/reflection.h"

namespace strata::rules {
namespace {

objects::Kind kindOfType(VkObjectType type) {
  for (size_t kind = 0; kind < objects::kKindCount; ++kind) {
    if (objects::kKindFacts[kind].type == type) return static_cast<objects::Kind>(kind);
  }
  return objects::kNoKind;
}

/// It is the parameter before the last, which is the allocator.
const objects::Object* destroyedBy(Context& c) {
  const std::span<const Field> parameters = fields(c.place().parentType);
  const Field& destroyed = parameters[parameters.size() - 2];
  return findObject(c, kindOfType(destroyed.type.handle), loadBits(destroyed, c.place().parent));
}

bool hasAllocator(const objects::Object* object) {
  return object != nullptr && object->notes.find<objects::HasAllocator>() != nullptr;
}

}  // namespace

bool wasMadeWithAllocator(Context& c) {
  return objects::isAnyAllocatorGiven.load(std::memory_order_relaxed) && hasAllocator(destroyedBy(c));
}

bool wasMadeWithoutAllocator(Context& c) { return !hasAllocator(destroyedBy(c)); }

bool isTypeOfDevice(Context& c, VkObjectType type) {
  const objects::Kind kind = kindOfType(type);
  if (kind == objects::kNoKind) return type != VK_OBJECT_TYPE_UNKNOWN && c.doubt<bool>();
  return type == VK_OBJECT_TYPE_DEVICE || !objects::factsOf(kind).ofInstance;
}

bool isObjectOfDevice(Context& c, VkObjectType type, uint64_t handle) {
  if (type == VK_OBJECT_TYPE_DEVICE) return handle == handleValue(c.call.device().handle);
  const objects::Store& store = objects::storeOf(c.call);
  const objects::Kind kind = kindOfType(type);
  return kind == objects::kNoKind || store.mayMissObjects || store.find(kind, handle) != nullptr;
}

}  // namespace strata::rules
