#pragma once

#include "objects/infos.h"
#include "objects/state.h"
#include "objects/store.h"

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

}  // namespace strata::objects
