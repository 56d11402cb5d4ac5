// How the walk over a call's parameters reports the handles that are wrong.
#pragma once

#include "strata/modules/objects/store.h"
#include "strata/support/place.h"

namespace strata::objects {

/// Where a call has a handle, and the IDs of the rules that it must meet there.
struct HandleUse {
  const Place& place;
  std::string_view member;
  uint32_t index;
  /// The `-parameter` ID. When empty, one of the layer's own is used.
  std::string_view validId;
  /// The `-parent` or `-commonparent` ID. When empty, `validId` is used.
  std::string_view parentId;
};

/// For a handle that is not null and that `find` did not find: works out why, and reports it unless a command newer
/// than the registry may have made it.
[[gnu::cold]] void reportNotFound(CallContext& call, Kind kind, uint64_t handle, const HandleUse& use);

/// For a `-parent` rule whose parent is not the call's device or instance, which `find` has settled: a pool, a physical
/// device, a display or a video session. Reports under `use.parentId` unless `child` comes from `parent`.
void checkParent(CallContext& call, const Object& child, const Object& parent, const HandleUse& use);

}  // namespace strata::objects
