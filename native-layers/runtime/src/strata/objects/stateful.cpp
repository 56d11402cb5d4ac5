#include "strata/objects/stateful.h"

#include <stdexcept>
#include <string>

namespace strata {

void* StateSlots::create(size_t slot, void* owner, void* (*construct)(void*), void (*destroy)(void*)) {
  if (slot >= kCapacity) {
    throw std::length_error("a layer can keep " + std::to_string(kCapacity) +
                            " types of state on one kind of object; merge some into one struct");
  }
  const std::lock_guard lock(mutex_);
  if (void* existing = find(slot)) return existing;
  void* value = construct(owner);
  made_.push_back({slot, destroy});
  values_[slot].store(value, std::memory_order_release);
  return value;
}

void StateSlots::clear() {
  while (!made_.empty()) {
    const Made last = made_.back();
    made_.pop_back();
    last.destroy(values_[last.slot].exchange(nullptr));
  }
}

}  // namespace strata
