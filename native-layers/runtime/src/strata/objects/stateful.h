#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <mutex>
#include <type_traits>
#include <vector>

namespace strata {

/// The untyped core of `Stateful`.
class StateSlots {
 public:
  static constexpr size_t kCapacity = 32;

  StateSlots() = default;
  StateSlots(const StateSlots&) = delete;
  StateSlots& operator=(const StateSlots&) = delete;
  ~StateSlots() { clear(); }

  /// The slot is at most kCapacity, which is always empty.
  void* find(size_t slot) const { return values_[slot].load(std::memory_order_acquire); }
  void* create(size_t slot, void* owner, void* (*construct)(void* owner), void (*destroy)(void* value));
  /// Destroys the states, the last made first.
  void clear();

 private:
  struct Made {
    size_t slot;
    void (*destroy)(void* value);
  };

  std::array<std::atomic<void*>, kCapacity + 1> values_{};
  // Recursive, since one state's constructor may ask for another.
  std::recursive_mutex mutex_;
  std::vector<Made> made_;
};

/// Lets a layer hang its own data on an instance, device, queue or command buffer.
template <typename Owner>
class Stateful {
 public:
  /// This object's one `T`, made on first use (from `Owner&` if it has such a constructor) and destroyed with it.
  template <typename T>
  [[gnu::always_inline]] T& state() {
    void* value = slots_.find(kSlot<T>);
    return value != nullptr ? *static_cast<T*>(value) : makeState<T>();
  }

 protected:
  /// The owner's destructor calls this first, so that states can still use the owner.
  void destroyStates() { slots_.clear(); }

 private:
  template <typename T>
  [[gnu::cold, gnu::noinline]] T& makeState() {
    return *static_cast<T*>(slots_.create(kSlot<T>, static_cast<Owner*>(this), &construct<T>, &destroy<T>));
  }

  template <typename T>
  static void* construct(void* owner) {
    if constexpr (!std::is_aggregate_v<T> && std::is_constructible_v<T, Owner&>) {
      return new T(*static_cast<Owner*>(owner));
    } else {
      return new T();
    }
  }

  template <typename T>
  static void destroy(void* value) {
    delete static_cast<T*>(value);
  }

  static inline size_t slotsTaken_ = 0;
  template <typename T>
  static inline const size_t kSlot = slotsTaken_ < StateSlots::kCapacity ? slotsTaken_++ : StateSlots::kCapacity;

  StateSlots slots_;
};

}  // namespace strata
