#include "unique_handles.h"

#include <new>

namespace strata::wrapping {

UniqueHandles::~UniqueHandles() {
  for (const auto& chunk : chunks_) delete[] chunk.load();
  delete byDriverValue_;
}

uint64_t UniqueHandles::add(VkObjectType type, uint64_t driverValue, uint64_t parent) {
  const std::lock_guard lock(mutex_);
  return insert(type, driverValue, parent);
}

uint64_t UniqueHandles::findOrAdd(VkObjectType type, uint64_t driverValue, uint64_t parent) {
  const std::lock_guard lock(mutex_);
  const Slot* owner = find(parent);
  for (uint32_t child = owner != nullptr ? owner->firstChild : 0; child != 0; child = at(child).next) {
    if (at(child).type == type && at(child).driverValue == driverValue) return at(child).handle;
  }
  return insert(type, driverValue, parent);
}

void UniqueHandles::attach(uint64_t handle, std::unique_ptr<Attachment> attachment) {
  const std::lock_guard lock(mutex_);
  if (Slot* slot = find(handle)) slot->attachment = std::move(attachment);
}

void UniqueHandles::release(VkObjectType type, uint64_t handle) {
  const std::lock_guard lock(mutex_);
  const Slot* slot = find(handle);
  if (slot != nullptr && slot->type == type) erase(indexOf(handle));
}

void UniqueHandles::releaseChildren(VkObjectType type, uint64_t handle) {
  const std::lock_guard lock(mutex_);
  const Slot* slot = find(handle);
  while (slot != nullptr && slot->type == type && slot->firstChild != 0) erase(slot->firstChild);
}

uint64_t UniqueHandles::findByDriverValue(VkObjectType type, uint64_t driverValue) {
  const std::lock_guard lock(mutex_);
  if (byDriverValue_ == nullptr) {
    Index all;
    for (uint32_t index = 1; index <= lastTaken_; ++index) {
      const Slot& slot = at(index);
      if (slot.handle != 0) all.emplace(slot.driverValue, slot.type, slot.handle);
    }
    byDriverValue_ = new Index(std::move(all));
  }
  const auto first = byDriverValue_->lower_bound({driverValue, type, 0});
  const auto end = byDriverValue_->upper_bound({driverValue, type, UINT64_MAX});
  return first != end && std::next(first) == end ? std::get<2>(*first) : 0;
}

uint32_t UniqueHandles::takeSlot() {
  if (const uint32_t index = firstFree_) {
    firstFree_ = at(index).next;
    return index;
  }
  const uint32_t index = lastTaken_ + 1;
  if (index == kCapacity) throw std::bad_alloc();
  std::atomic<Slot*>& chunk = chunks_[index / kChunkSize];
  if (chunk.load() == nullptr) chunk.store(new Slot[kChunkSize]());
  at(index).uses = priorUses_;
  return lastTaken_ = index;
}

uint64_t UniqueHandles::insert(VkObjectType type, uint64_t driverValue, uint64_t parent) {
  const uint32_t index = takeSlot();
  Slot& slot = at(index);
  const uint64_t handle = kTag | uint64_t{++slot.uses} << kIndexBits | index;
  if (byDriverValue_ != nullptr) byDriverValue_->emplace(driverValue, type, handle);

  Slot* owner = find(parent);
  slot.type = type;
  slot.parent = owner != nullptr ? indexOf(parent) : 0;
  slot.previous = 0;
  slot.next = owner != nullptr ? owner->firstChild : 0;
  if (slot.next != 0) at(slot.next).previous = index;
  if (owner != nullptr) owner->firstChild = index;
  slot.driverValue.store(driverValue, std::memory_order_release);
  slot.handle.store(handle, std::memory_order_release);
  return handle;
}

void UniqueHandles::erase(uint32_t index) {
  Slot& slot = at(index);
  while (slot.firstChild != 0) erase(slot.firstChild);
  if (byDriverValue_ != nullptr) byDriverValue_->erase({slot.driverValue, slot.type, slot.handle});
  slot.handle.store(0, std::memory_order_release);
  slot.attachment.reset();

  if (slot.next != 0) at(slot.next).previous = slot.previous;
  if (slot.previous != 0) {
    at(slot.previous).next = slot.next;
  } else if (slot.parent != 0) {
    at(slot.parent).firstChild = slot.next;
  }
  // A slot that has run out of values is never used again.
  if (slot.uses == kMaxUses) return;
  slot.next = firstFree_;
  firstFree_ = index;
}

}  // namespace strata::wrapping
