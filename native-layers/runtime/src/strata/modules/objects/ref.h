#pragma once

#include "strata/modules/objects/object.h"

namespace strata::objects {

template <typename Handle>
struct Tracked;

/// Points to an object that may be destroyed first. Copying one writes nothing to the object.
template <typename Handle>
class Ref {
 public:
  Ref() = default;
  explicit Ref(Object* object)
      : object_(object), generation_(object != nullptr ? object->generation.load(std::memory_order_relaxed) : 0) {}

  bool wasDestroyed() const {
    return object_ != nullptr && object_->generation.load(std::memory_order_relaxed) != generation_;
  }

  /// Null if it never pointed to an object, or if that has been destroyed.
  Tracked<Handle>* get() const { return wasDestroyed() ? nullptr : static_cast<Tracked<Handle>*>(object_); }

 private:
  Object* object_ = nullptr;
  uint32_t generation_ = 0;
};

}  // namespace strata::objects
