// How compiled rules reach the object store.
#pragma once

#include "strata/modules/objects/tracked.h"
#include "strata/modules/rules/context.h"

namespace strata::rules {

/// Null, and the rule is in doubt, unless the store is sure of the object.
objects::Object* findObject(Context& c, objects::Kind kind, uint64_t handle);

template <typename Handle>
objects::Tracked<Handle>* findObject(Context& c, Handle handle) {
  return static_cast<objects::Tracked<Handle>*>(findObject(c, objects::kKind<Handle>, handleValue(handle)));
}

/// `found` keeps the object from one use of a rule's variable to the next.
template <typename Struct, typename Handle>
const Struct* infoAs(Context& c, Handle handle, const void*& found) {
  if (found == nullptr) found = findObject(c, handle);
  if (found == nullptr) return nullptr;
  const auto& info = static_cast<const objects::Tracked<Handle>*>(found)->info;
  if constexpr (std::is_same_v<objects::Info<Handle>, objects::AnyInfo>) {
    return info.template as<Struct>();
  } else {
    return &info;
  }
}

template <typename Struct, typename Handle>
const Struct* infoAs(Context& c, Handle handle) {
  const void* found = nullptr;
  return infoAs<Struct>(c, handle, found);
}

}  // namespace strata::rules
