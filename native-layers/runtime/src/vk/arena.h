#pragma once

#include <cstddef>

namespace strata {

// A bump allocator for data that dies all at once. It runs no destructors, and is for one thread at a time.
class Arena {
 public:
  // Enough for every type of the API.
  static constexpr size_t kAlignment = 8;

  Arena() = default;
  Arena(Arena&& other) noexcept { swap(other); }
  Arena& operator=(Arena&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Arena();

  // Uninitialized memory, valid until reset(). Throws std::bad_alloc.
  void* allocate(size_t size) {
    // What is left is a multiple of the alignment, so a size that fits still fits when it is rounded up.
    if (size > static_cast<size_t>(end_ - next_)) advance(size);
    char* memory = next_;
    next_ += roundUp(size);
    return memory;
  }

  // Takes back all that was handed out and keeps the memory, so that the same work again allocates nothing.
  void reset() {
    current_ = nullptr;
    next_ = end_ = nullptr;
  }

  // The bytes held, whether in use or not.
  size_t capacity() const;

 private:
  struct Block;

  static constexpr size_t roundUp(size_t size) { return (size + kAlignment - 1) & ~(kAlignment - 1); }

  // Moves on to a block that has room for `size` bytes.
  void advance(size_t size);
  void swap(Arena& other) noexcept;

  Block* first_ = nullptr;
  Block* current_ = nullptr;
  char* next_ = nullptr;
  char* end_ = nullptr;
};

}  // namespace strata
