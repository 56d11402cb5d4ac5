#pragma once

#include "objects/infos.h"
#include "strata/modules/objects/recent.h"
#include "strata/modules/objects/state.h"
#include "strata/modules/objects/store.h"

namespace strata::objects {

/// The record of one type of object.
template <typename Handle>
struct Tracked : Object {
  /// A deep copy of its create or allocate info (see vk/deep_copy.h). Code and cache data that it points to directly
  /// are null, and their sizes are kept. It is an AnyInfo where commands make the type from different structs.
  Info<Handle> info{};
  [[no_unique_address]] State<Handle> state{};
};

template <typename Handle>
Tracked<Handle>* findTracked(const Store& store, Handle handle) {
  return static_cast<Tracked<Handle>*>(store.find(handle));
}

/// The same, but null also if the driver has given that handle to several objects.
template <typename Handle>
Tracked<Handle>* findSure(const Store& store, Handle handle) {
  Tracked<Handle>* object = findTracked(store, handle);
  return object != nullptr && !object->ambiguous.load(std::memory_order_relaxed) ? object : nullptr;
}

/// The same in the call's store. Asking again for one object in one call is nearly free.
template <typename Handle>
[[gnu::always_inline]] inline Tracked<Handle>* findSure(const CallContext& call, Handle handle) {
  Object* object = findRecent(call, kKind<Handle>, handleValue(handle));
  if (object == nullptr) object = findAndKeep(call, kKind<Handle>, handleValue(handle));
  return static_cast<Tracked<Handle>*>(object);
}

/// The object's note of this type, or null.
template <typename T, typename Handle>
inline T* findNote(const CallContext& call, Handle handle) {
  const Object* object = findSure(call, handle);
  return object != nullptr ? object->notes.find<T>() : nullptr;
}

/// The object's note of this type, made if need be. Null only if the store is not sure of the object.
template <typename T, typename Handle>
T* editNote(const CallContext& call, Handle handle) {
  Object* object = findSure(call, handle);
  return object != nullptr ? &object->notes.edit<T>() : nullptr;
}

}  // namespace strata::objects
