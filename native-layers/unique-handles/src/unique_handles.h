#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <set>
#include <tuple>

#include "vk/vulkan.h"

namespace strata::wrapping {

/// What the layer keeps about one object. It is deleted when the object's handle is released.
struct Attachment {
  virtual ~Attachment() = default;
};

/// The handles that the layer gives out. Each is a tag, the number of a slot, and how often that slot has been used.
/// So memory follows the live objects, a lookup is an array access, and no value comes twice.
class UniqueHandles {
 public:
  static constexpr unsigned kIndexBits = 28;
  static constexpr uint32_t kMaxUses = (1U << 28) - 1;

  UniqueHandles() = default;
  /// Lets a test wear slots out: each starts as if it had been used so often.
  explicit UniqueHandles(uint32_t priorUses) : priorUses_(priorUses) {}
  ~UniqueHandles();

  /// The driver's value, or 0 for anything but a live handle. Takes no lock.
  uint64_t unwrap(uint64_t handle) const {
    const Slot* slot = find(handle);
    if (slot == nullptr) return 0;
    const uint64_t value = slot->driverValue.load(std::memory_order_acquire);
    // Another thread may have released the handle and filled the slot again since.
    return slot->handle.load(std::memory_order_relaxed) == handle ? value : 0;
  }

  /// Null unless the handle is a live one of that type. Takes no lock.
  Attachment* attachment(VkObjectType type, uint64_t handle) const {
    const Slot* slot = find(handle);
    return slot != nullptr && slot->type == type ? slot->attachment.get() : nullptr;
  }

  /// A new handle, which is released with `parent` at the latest. Throws std::bad_alloc.
  uint64_t add(VkObjectType type, uint64_t driverValue, uint64_t parent);
  /// Likewise, but gives the handle that this child of `parent` has already, if any.
  uint64_t findOrAdd(VkObjectType type, uint64_t driverValue, uint64_t parent);
  /// Only before the program has seen the handle.
  void attach(uint64_t handle, std::unique_ptr<Attachment> attachment);

  // These do nothing unless the handle is a live one of that type.
  void release(VkObjectType type, uint64_t handle);
  void releaseChildren(VkObjectType type, uint64_t handle);

  /// The handle of the one live object with this value. 0 if there is none, or the driver gave the value to several.
  uint64_t findByDriverValue(VkObjectType type, uint64_t driverValue);

 private:
  /// No pointer has this top byte, so a handle that reaches the driver unwrapped fails at once.
  static constexpr uint64_t kTag = uint64_t{0x5a} << 56;
  static constexpr uint32_t kCapacity = 1U << kIndexBits;
  static constexpr uint32_t kChunkSize = 1U << 12;

  struct Slot {
    /// 0 while the slot is free.
    std::atomic<uint64_t> handle;
    std::atomic<uint64_t> driverValue;
    std::unique_ptr<Attachment> attachment;
    VkObjectType type;
    uint32_t uses;
    // Slot numbers, with 0 for none. `next` also links the free slots.
    uint32_t parent;
    uint32_t firstChild;
    uint32_t previous;
    uint32_t next;
  };

  static uint32_t indexOf(uint64_t handle) { return static_cast<uint32_t>(handle) & (kCapacity - 1); }

  Slot* find(uint64_t handle) const {
    const uint32_t index = indexOf(handle);
    Slot* chunk = chunks_[index / kChunkSize].load(std::memory_order_acquire);
    if (chunk == nullptr || handle == 0) return nullptr;
    Slot* slot = &chunk[index % kChunkSize];
    return slot->handle.load(std::memory_order_acquire) == handle ? slot : nullptr;
  }

  // All of these need the lock.
  Slot& at(uint32_t index) { return chunks_[index / kChunkSize].load(std::memory_order_relaxed)[index % kChunkSize]; }
  uint32_t takeSlot();
  uint64_t insert(VkObjectType type, uint64_t driverValue, uint64_t parent);
  void erase(uint32_t index);

  /// Chunks never move, which is what lets readers go without a lock.
  std::atomic<Slot*> chunks_[kCapacity / kChunkSize]{};

  // All starts as zero, so that the pages of `chunks_` that are never touched cost nothing.
  alignas(64) std::mutex mutex_;
  uint32_t priorUses_ = 0;
  uint32_t firstFree_ = 0;
  uint32_t lastTaken_ = 0;
  /// Driver's value, type and handle. Kept only from the first search on, as most programs never cause one.
  using Index = std::set<std::tuple<uint64_t, VkObjectType, uint64_t>>;
  Index* byDriverValue_ = nullptr;
};

}  // namespace strata::wrapping
