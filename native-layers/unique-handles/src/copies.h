#pragma once

#include <cstring>

#include "vk/arena.h"

namespace strata::wrapping {

/// Memory for the unwrapped copies of one call. It comes from the stack, and then from an arena that the thread keeps.
class Copies {
 public:
  /// With `lasting`, all comes from that arena instead, and outlives the call.
  explicit Copies(Arena* lasting = nullptr) : arena_(lasting), left_(lasting != nullptr ? 0 : sizeof stack_) {}
  Copies(const Copies&) = delete;
  Copies& operator=(const Copies&) = delete;
  ~Copies() {
    if (isBorrowed_) giveBack();
  }

  /// Throws std::bad_alloc.
  char* allocate(size_t size) {
    if (size >= left_) return allocateFromArena(size);
    left_ = (left_ - size) & ~(Arena::kAlignment - 1);
    return stack_ + left_;
  }

  char* copy(const char* source, size_t size) { return static_cast<char*>(std::memcpy(allocate(size), source, size)); }

  template <typename T>
  T* allocateArray(size_t count) {
    return reinterpret_cast<T*>(allocate(count * sizeof(T)));
  }

  /// For a struct newer than the registry, whose size is unknown: whatever is readable behind it comes along.
  char* copyUnknownStruct(const char* source);

 private:
  char* allocateFromArena(size_t size);
  void giveBack();

  Arena* arena_;
  size_t left_;
  bool isBorrowed_ = false;
  alignas(Arena::kAlignment) char stack_[1024];
};

}  // namespace strata::wrapping
