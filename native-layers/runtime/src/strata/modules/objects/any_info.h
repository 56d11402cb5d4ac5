#pragma once

#include "vk/struct_ids.h"

namespace strata::objects {

/// The info of an object that is made without one.
struct NoInfo {};

/// The info of an object that can be made from several structs, such as a pipeline or a render pass.
struct AnyInfo {
  /// Null if it was made from another struct.
  template <typename T>
  const T* as() const {
    return type == kStructId<T> ? static_cast<const T*>(value) : nullptr;
  }

  StructId type{};
  const void* value = nullptr;
};

}  // namespace strata::objects
