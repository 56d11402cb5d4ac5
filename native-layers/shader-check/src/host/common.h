#pragma once

#define XXH_INLINE_ALL
#define XXH_NO_XXH3
#include <xxhash.h>

#include <memory>
#include <mutex>

#include "hooks.h"
#include "strata/modules/objects/tracked.h"

namespace strata::shader_check {

/// A note that others may keep after its object is gone.
template <typename T>
struct Shared {
  std::shared_ptr<const T> value;
};

/// Objects that the driver gave one handle are alike, so they share the value.
template <typename T, typename Handle>
const std::shared_ptr<const T>& sharedOf(const CallContext& call, Handle handle) {
  static constinit const std::shared_ptr<const T> kNone;
  const objects::Object* object = objects::storeOf(call).find(handle);
  const auto* note = object != nullptr ? object->notes.find<Shared<T>>() : nullptr;
  return note != nullptr ? note->value : kNone;
}

template <typename T, typename Handle>
void share(const CallContext& call, Handle handle, std::shared_ptr<const T> value) {
  objects::Object* object = objects::storeOf(call).find(handle);
  if (object != nullptr && object->notes.find<Shared<T>>() == nullptr) {
    object->notes.edit<Shared<T>>().value = std::move(value);
  }
}

inline uint64_t mix(uint64_t hash, std::initializer_list<uint64_t> numbers) {
  return XXH64(numbers.begin(), numbers.size() * sizeof(uint64_t), hash);
}

}  // namespace strata::shader_check
