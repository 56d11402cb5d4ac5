#include "strata/modules/rules/tracked_objects.h"

namespace strata {

objects::Object* rules::findObject(Context& c, objects::Kind kind, uint64_t handle) {
  objects::Object* object = objects::storeOf(c.call).find(kind, handle);
  return object != nullptr && !object->ambiguous ? object : c.doubt<objects::Object*>();
}

}  // namespace strata
