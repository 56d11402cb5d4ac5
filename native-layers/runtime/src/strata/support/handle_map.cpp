#include "strata/support/handle_map.h"

#include <memory>
#include <utility>

namespace strata {

using std::memory_order_relaxed;
using std::memory_order_release;

HandleTable::~HandleTable() {
  for (Block* block = block_.load(); block != nullptr;) {
    delete[] block->slots;
    delete std::exchange(block, block->outgrown);
  }
}

size_t HandleTable::Block::probe(uint64_t key) const {
  for (size_t index = home(key);; index = after(index)) {
    const uint64_t found = slots[index].key.load(memory_order_relaxed);
    if (found == key || found == kEmpty) return index;
  }
}

void* HandleTable::findLocked(uint64_t key) const {
  if (key == kEmpty) return nullptr;
  const std::lock_guard lock(mutex_);
  if (key == kMoving) return valueOfMoving_;
  const Block* block = block_.load(memory_order_relaxed);
  if (block == nullptr) return nullptr;
  const Slot& slot = block->slots[block->probe(key)];
  return slot.key.load(memory_order_relaxed) == key ? slot.value.load(memory_order_relaxed) : nullptr;
}

HandleTable::Block* HandleTable::grow() {
  Block* old = block_.load(memory_order_relaxed);
  const unsigned shift = old != nullptr ? old->shift - 1 : 64 - 4;
  const size_t capacity = size_t{1} << (64 - shift);
  auto slots = std::make_unique<Slot[]>(capacity);
  auto* block = new Block{nullptr, capacity - 1, shift, old};
  block->slots = slots.release();
  for (size_t index = 0; old != nullptr && index <= old->mask; ++index) {
    const uint64_t key = old->slots[index].key.load(memory_order_relaxed);
    if (key == kEmpty) continue;
    Slot& slot = block->slots[block->probe(key)];
    slot.value.store(old->slots[index].value.load(memory_order_relaxed), memory_order_relaxed);
    slot.key.store(key, memory_order_relaxed);
  }
  block_.store(block, memory_order_release);
  return block;
}

void* HandleTable::insert(uint64_t key, void* value) {
  if (key == kEmpty) return nullptr;
  const std::lock_guard lock(mutex_);
  if (key == kMoving) return std::exchange(valueOfMoving_, value);
  Block* block = block_.load(memory_order_relaxed);
  if (block == nullptr || size_ * 2 > block->mask) block = grow();
  Slot& slot = block->slots[block->probe(key)];
  const bool present = slot.key.load(memory_order_relaxed) == key;
  void* replaced = present ? slot.value.load(memory_order_relaxed) : nullptr;
  slot.value.store(value, memory_order_release);
  slot.key.store(key, memory_order_release);
  if (!present) ++size_;
  return replaced;
}

void* HandleTable::erase(uint64_t key) {
  if (key == kEmpty) return nullptr;
  const std::lock_guard lock(mutex_);
  if (key == kMoving) return std::exchange(valueOfMoving_, nullptr);
  Block* block = block_.load(memory_order_relaxed);
  if (block == nullptr) return nullptr;
  Slot* slots = block->slots;
  size_t hole = block->probe(key);
  if (slots[hole].key.load(memory_order_relaxed) != key) return nullptr;
  void* removed = slots[hole].value.load(memory_order_relaxed);

  // Entries that probed past the hole move back into it.
  for (size_t index = block->after(hole);; index = block->after(index)) {
    const uint64_t follower = slots[index].key.load(memory_order_relaxed);
    if (follower == kEmpty) break;
    if (((index - block->home(follower)) & block->mask) < ((index - hole) & block->mask)) continue;
    slots[hole].key.store(kMoving, memory_order_relaxed);
    slots[hole].value.store(slots[index].value.load(memory_order_relaxed), memory_order_release);
    slots[hole].key.store(follower, memory_order_release);
    hole = index;
  }
  slots[hole].key.store(kEmpty, memory_order_release);
  --size_;
  return removed;
}

std::vector<void*> HandleTable::values() const {
  const std::lock_guard lock(mutex_);
  std::vector<void*> all;
  if (valueOfMoving_ != nullptr) all.push_back(valueOfMoving_);
  const Block* block = block_.load(memory_order_relaxed);
  for (size_t index = 0; block != nullptr && index <= block->mask; ++index) {
    const Slot& slot = block->slots[index];
    if (slot.key.load(memory_order_relaxed) != kEmpty) all.push_back(slot.value.load(memory_order_relaxed));
  }
  return all;
}

}  // namespace strata
