#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

namespace strata {

/// The untyped core of `HandleMap`: open addressing, with no tombstones, so that churn never grows it.
class HandleTable {
 public:
  HandleTable() = default;
  HandleTable(const HandleTable&) = delete;
  HandleTable& operator=(const HandleTable&) = delete;
  ~HandleTable();

  void* find(uint64_t key) const {
    const Block* block = block_.load(std::memory_order_acquire);
    for (size_t index = block != nullptr ? block->home(key) : 0; block != nullptr; index = block->after(index)) {
      const Slot& slot = block->slots[index];
      const uint64_t found = slot.key.load(std::memory_order_acquire);
      if (found == kEmpty) break;
      if (found != key) continue;
      void* value = slot.value.load(std::memory_order_acquire);
      // A writer changes the key before the value, so an unchanged key vouches for the value.
      if (slot.key.load(std::memory_order_relaxed) == key && key != kMoving) return value;
      break;
    }
    // An erase may have moved the entry behind our probe, so only the lock can confirm a miss.
    return findLocked(key);
  }

  void* insert(uint64_t key, void* value);
  void* erase(uint64_t key);
  std::vector<void*> values() const;

 private:
  static constexpr uint64_t kEmpty = 0;
  static constexpr uint64_t kMoving = ~uint64_t{0};

  struct Slot {
    std::atomic<uint64_t> key;
    std::atomic<void*> value;
  };

  struct Block {
    Slot* slots;
    size_t mask;
    unsigned shift;
    /// Readers may still be in an outgrown block, so it lives as long as the table.
    Block* outgrown;

    size_t home(uint64_t key) const { return key * 0x9e3779b97f4a7c15 >> shift; }
    size_t after(size_t index) const { return (index + 1) & mask; }
    /// The slot that holds the key, or the empty one where it belongs.
    size_t probe(uint64_t key) const;
  };

  void* findLocked(uint64_t key) const;
  Block* grow();

  std::atomic<Block*> block_ = nullptr;
  // Keeps writers' traffic off the cache line that every reader needs.
  alignas(64) mutable std::mutex mutex_;
  size_t size_ = 0;
  /// The value of the one key that slots use as a marker.
  void* valueOfMoving_ = nullptr;
};

/// Handle values to objects that it does not own. Finding a present key takes no lock and writes nothing.
template <typename T>
class HandleMap {
 public:
  T* find(uint64_t handle) const { return static_cast<T*>(table_.find(handle)); }
  /// Returns the object that it replaced, if any. A null handle is not stored.
  T* insert(uint64_t handle, T* object) { return static_cast<T*>(table_.insert(handle, object)); }
  /// Returns the object that it removed, if any.
  T* erase(uint64_t handle) { return static_cast<T*>(table_.erase(handle)); }

  std::vector<T*> values() const {
    std::vector<T*> objects;
    for (void* value : table_.values()) objects.push_back(static_cast<T*>(value));
    return objects;
  }

 private:
  HandleTable table_;
};

}  // namespace strata
