#pragma once

#include <memory>
#include <vector>

#include "strata/modules/objects/object.h"

namespace strata::objects {

/// A hash table that is threaded through the records themselves. Unlike HandleMap it holds equal keys, and leaves
/// locking to its owner, which can then do all its work under one lock. All but `peek` need that lock.
class Index {
 public:
  Index();

  /// Takes no lock and writes nothing. A writer can lead it astray, so only `find` can confirm a miss.
  Object* peek(uint64_t handle) const {
    const Buckets& buckets = *current_.load(std::memory_order_acquire);
    Object* object = buckets.of(handle).load(std::memory_order_acquire);
    for (int step = 0; object != nullptr && step < kMaxPeekSteps; ++step) {
      if (object->key.load(std::memory_order_acquire) == handle) return object;
      object = object->next.load(std::memory_order_acquire);
    }
    return nullptr;
  }

  /// The first record with this handle, or the first after `previous`.
  Object* find(uint64_t handle, const Object* previous = nullptr) const {
    Object* object = (previous != nullptr ? previous->next : buckets_->of(handle)).load(std::memory_order_relaxed);
    while (object != nullptr && object->handle() != handle) object = object->next.load(std::memory_order_relaxed);
    return object;
  }

  void insert(uint64_t handle, Object& object) {
    if (size_ == limit_) [[unlikely]] {
      grow();
    }
    ++size_;
    object.key.store(handle, std::memory_order_release);
    buckets_->link(object);
  }

  void erase(Object& object) {
    std::atomic<Object*>* link = &buckets_->of(object.handle());
    while (link->load(std::memory_order_relaxed) != &object) link = &link->load(std::memory_order_relaxed)->next;
    link->store(object.next.load(std::memory_order_relaxed), std::memory_order_release);
    object.key.store(0, std::memory_order_relaxed);
    --size_;
  }

  std::vector<Object*> all() const;

 private:
  static constexpr int kMaxPeekSteps = 16;

  struct Buckets {
    explicit Buckets(unsigned bits);

    std::atomic<Object*>& of(uint64_t handle) const { return heads[handle * 0x9e3779b97f4a7c15 >> shift]; }
    size_t count() const { return size_t{1} << (64 - shift); }

    void link(Object& object) const {
      std::atomic<Object*>& head = of(object.handle());
      object.next.store(head.load(std::memory_order_relaxed), std::memory_order_release);
      head.store(&object, std::memory_order_release);
    }

    unsigned shift;
    std::unique_ptr<std::atomic<Object*>[]> heads;
    /// Readers may still be in it.
    std::unique_ptr<Buckets> outgrown;
  };

  void grow();

  std::atomic<const Buckets*> current_;
  // Keeps writers' traffic off the cache line that every reader needs.
  alignas(64) std::unique_ptr<Buckets> buckets_;
  size_t size_ = 0;
  size_t limit_ = 0;
};

}  // namespace strata::objects
