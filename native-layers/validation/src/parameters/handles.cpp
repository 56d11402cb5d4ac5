// Finds each handle in the object store, and claims it.
#include "parameters/walk.h"
#include "strata/support/format.h"
#include "vk/names.h"
#include "vk/reflection.h"

namespace strata::parameters {

void Walk::checkHandle(const Spot& spot, uint64_t handle) {
  const auto& [place, check, field, index] = spot;
  const auto sibling = [&spot](size_t number) -> const Field& { return fields(spot.place.parentType)[number]; };
  const VkObjectType type = check.test == Test::kHandle
                                ? field.type.handle
                                : static_cast<VkObjectType>(loadBits(sibling(field.type.typeField), place.parent));
  if (handle == 0) {
    if (check.has(Check::kMayBeZero) || check.site == 0) return;
    fail(idOf(check.site),
         [&] { return formatText("{} must be a {}, not VK_NULL_HANDLE", spot.path(), handleTypeName(type)); });
    return;
  }

  const objects::Kind kind = objects::kindOf(type);
  // For these two the loader shows a layer other handles than it shows the program, and does not always translate.
  const bool isWrapped = type == VK_OBJECT_TYPE_INSTANCE || type == VK_OBJECT_TYPE_PHYSICAL_DEVICE;
  if (kind == objects::kNoKind || (check.test == Test::kAnyHandle && isWrapped)) return;
  const auto use = [&spot] {
    return objects::HandleUse{spot.place, fieldName(spot.place.parentType, spot.check.field), spot.index,
                              idOf(spot.check.site), idOf(spot.check.otherSite)};
  };
  objects::Object* object = store_.find(kind, handle);
  if (object == nullptr) {
    ++faults_;
    objects::reportNotFound(call, kind, handle, use());
    return;
  }
  objects::keepRecent(call, kind, object);
  claims_.use(*object, check.access);
  if (lifecycle::isUsedByRecording(kind)) noteUse(*object);
  if (check.access == threading::Access::kWrite) lifecycle::checkNotInUse(call, *object);
  if (check.operand != 0) {
    const Field& holder = sibling(check.operand - 1);
    const objects::Object* parent = store_.find(objects::kindOf(holder.type.handle), loadBits(holder, place.parent));
    if (parent != nullptr && object->parent != parent->handle()) objects::checkParent(call, *object, *parent, use());
  }
}

}  // namespace strata::parameters
