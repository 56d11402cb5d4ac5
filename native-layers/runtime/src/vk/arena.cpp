#include "vk/arena.h"

#include <algorithm>
#include <cstdint>
#include <new>
#include <utility>

namespace strata {

// The memory that is handed out follows this header.
struct alignas(Arena::kAlignment) Arena::Block {
  Block* next;
  size_t size;
};

Arena::~Arena() {
  while (first_ != nullptr) ::operator delete(std::exchange(first_, first_->next));
}

size_t Arena::capacity() const {
  size_t total = 0;
  for (const Block* block = first_; block != nullptr; block = block->next) total += block->size;
  return total;
}

void Arena::advance(size_t size) {
  // Small, because a layer may keep an arena for each object.
  constexpr size_t kFirstBlockSize = 256;
  if (size > PTRDIFF_MAX / 2) throw std::bad_alloc();

  Block** link = current_ != nullptr ? &current_->next : &first_;
  while (*link != nullptr && (*link)->size < size) link = &(*link)->next;
  if (*link == nullptr) {
    // Each new block at least doubles the whole, so blocks stay few whatever the sizes asked for.
    const size_t blockSize = std::max({roundUp(size), capacity(), kFirstBlockSize});
    *link = new (::operator new(sizeof(Block) + blockSize)) Block{nullptr, blockSize};
  }
  current_ = *link;
  next_ = reinterpret_cast<char*>(current_ + 1);
  end_ = next_ + current_->size;
}

void Arena::swap(Arena& other) noexcept {
  std::swap(first_, other.first_);
  std::swap(current_, other.current_);
  std::swap(next_, other.next_);
  std::swap(end_, other.end_);
}

}  // namespace strata
