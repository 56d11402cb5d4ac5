// What is bound and what is mapped.
#pragma once

#include <array>
#include <deque>

#include "objects/tracked.h"
#include "strata/support/handle_map.h"

namespace strata::resources {

/// A `T` beside some of the object store's records. It goes by the record's address and generation, so creating and
/// destroying an object cost nothing here, and it grows only as the store does.
template <typename T>
class SideTable {
 public:
  /// Takes no lock if the record has ever had an entry.
  const T* find(const objects::Object& object) const {
    const Entry* entry = byRecord_.find(keyOf(object));
    return entry != nullptr && entry->generation == generationOf(object) ? &entry->value : nullptr;
  }

  /// The caller must have the object to itself.
  T& edit(const objects::Object& object) {
    Entry* entry = byRecord_.find(keyOf(object));
    if (entry == nullptr) {
      const std::lock_guard lock(mutex_);
      entry = &entries_.emplace_back();
      byRecord_.insert(keyOf(object), entry);
    }
    if (entry->generation != generationOf(object)) *entry = {generationOf(object), {}};
    return entry->value;
  }

 private:
  struct Entry {
    uint32_t generation = 0;
    T value{};
  };

  static uint64_t keyOf(const objects::Object& object) { return reinterpret_cast<uintptr_t>(&object); }
  static uint32_t generationOf(const objects::Object& object) {
    return object.generation.load(std::memory_order_relaxed);
  }

  HandleMap<Entry> byRecord_;
  std::mutex mutex_;
  std::deque<Entry> entries_;
};

struct Binding {
  /// The aspects that were bound by themselves, or all bits.
  VkImageAspectFlags planes = 0;
  /// Null for a swapchain's memory and for disjoint planes, which are not followed.
  objects::Ref<VkDeviceMemory> memory;
};

inline constexpr VkImageAspectFlags kAllPlanes = ~VkImageAspectFlags{0};

/// State of a device.
struct MemoryState {
  /// Of buffers and images.
  SideTable<Binding> bindings;
  /// The size is resolved, and is 0 once the memory is unmapped.
  SideTable<VkMappedMemoryRange> mappings;
  std::atomic<int64_t> allocationCount = 0;
  std::atomic<int64_t> samplerCount = 0;
};

}  // namespace strata::resources
