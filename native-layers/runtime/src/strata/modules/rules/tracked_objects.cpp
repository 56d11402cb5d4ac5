#include "strata/modules/rules/tracked_objects.h"

namespace strata {
namespace {

[[gnu::noinline]] objects::Object* findOrDoubt(rules::Context& c, objects::Kind kind, uint64_t handle) {
  objects::Object* object = objects::findAndKeep(c.call, kind, handle);
  return object != nullptr ? object : c.doubt<objects::Object*>();
}

}  // namespace

objects::Object* rules::findObject(Context& c, objects::Kind kind, uint64_t handle) {
  objects::Object* object = objects::findRecent(c.call, kind, handle);
  return object != nullptr ? object : findOrDoubt(c, kind, handle);
}

}  // namespace strata
