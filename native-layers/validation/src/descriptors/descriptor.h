// One descriptor, and what the layer works out about a resource when it is first written to one.
#pragma once

#include <mutex>

#include "strata/modules/objects/tracked.h"

namespace strata::descriptors {

/// For what several threads may touch at once, where a lost update can at worst hide an error or cost time.
template <typename T>
class Relaxed {
 public:
  Relaxed(T value = {}) : value_(value) {}  // NOLINT(google-explicit-constructor): it stands in for a T.
  Relaxed(const Relaxed& other) : value_(other.get()) {}
  Relaxed& operator=(const Relaxed& other) {
    value_.store(other.get(), std::memory_order_relaxed);
    return *this;
  }

  T get() const { return value_.load(std::memory_order_relaxed); }

 private:
  std::atomic<T> value_;
};

/// What a shader might object to in a descriptor. A pipeline has a mask of those that it cannot use, so a draw compares
/// one word for each access.
using Traits = uint32_t;

enum Trait : Traits {
  /// A bit for each VkImageViewType.
  kViewTypes = 0x7f,
  kFloat = 1U << 7,
  kSint = 1U << 8,
  kUint = 1U << 9,
  kSingleSampled = 1U << 10,
  kMultisampled = 1U << 11,
  kLacksLinear = 1U << 12,
  kLacksAtomics = 1U << 13,
  kLacksComparison = 1U << 14,
  kLacksFormatlessRead = 1U << 15,
  kLacksFormatlessWrite = 1U << 16,
  /// Shifted left by n - 2, for each n from 2 up to the format's number of components.
  kSecondComponent = 1U << 17,
  kComponents = 7U << 17,
  kProtected = 1U << 20,
  kUnprotected = 1U << 21,
  kConverts = 1U << 22,
  kAttachable = 1U << 23,
  kLacksMinMax = 1U << 24,
  // Of a sampler.
  kLinear = 1U << 25,
  /// It takes the minimum or maximum where it would otherwise be kLinear.
  kMinMax = 1U << 26,
  kUnnormalized = 1U << 27,
  // Of the descriptor itself.
  kUnwritten = 1U << 28,
  kLost = 1U << 29,
  kWholeSize = 1U << 30,
  kInvalid = kUnwritten | kLost,
};

/// An objects::Ref to any kind of object.
class Link {
 public:
  Link() = default;
  explicit Link(objects::Object* object)
      : object_(object), generation_(object != nullptr ? object->generation.load(std::memory_order_relaxed) : 0) {}

  bool wasDestroyed() const {
    return object_ != nullptr && object_->generation.load(std::memory_order_relaxed) != generation_;
  }
  objects::Object* get() const { return wasDestroyed() ? nullptr : object_; }
  bool operator==(const Link&) const = default;

 private:
  objects::Object* object_ = nullptr;
  uint32_t generation_ = 0;
};

struct Descriptor {
  /// Its buffer, buffer view or image view. Empty for a null descriptor, and where the store is not sure of it.
  Link resource;
  Link sampler;
  /// The bytes of a buffer that lie behind the range.
  uint64_t room = UINT64_MAX;
  VkImageLayout layout{};
  Traits traits = kUnwritten;
};

/// State of a device.
struct Losses {
  /// Of the objects that some descriptor has reached, how many have been destroyed.
  std::atomic<uint64_t> count = 0;
  /// Of those, how many a large binding may still have held.
  std::atomic<uint64_t> inLargeBindings = 0;
  /// Held while a Resource is filled in.
  std::mutex describing;
};

/// A note of each object that a descriptor has reached: a sampler, a view, a buffer, an image or their memory.
struct Resource {
  void clear() {
    largeSet = nullptr;
    const bool isHeld = largeUses.exchange(0) != 0;
    Losses* owner = losses.exchange(nullptr);
    if (owner == nullptr) return;
    ++owner->count;
    if (isHeld) ++owner->inLargeBindings;
  }

  /// Set last.
  std::atomic<Losses*> losses = nullptr;
  Traits traits = 0;
  /// A view's image or buffer, or the memory of either.
  Link backing;
  /// The descriptors of large bindings that show it, and the resources in those that it backs. A set or resource that
  /// goes leaves it too high, which only costs time.
  std::atomic<int64_t> largeUses = 0;
  /// The last place in a large binding that it was written to. The set may have gone or changed since.
  Relaxed<const objects::Object*> largeSet;
  Relaxed<uint32_t> largeBinding;
  Relaxed<uint32_t> largeElement;
};

[[gnu::cold, gnu::noinline]] Resource& describeAnew(const CallContext& call, objects::Object& object);

inline Resource& describe(const CallContext& call, objects::Object& object) {
  Resource* known = object.notes.find<Resource>();
  return known != nullptr && known->losses.load(std::memory_order_acquire) != nullptr ? *known
                                                                                      : describeAnew(call, object);
}

/// `step` is 1 or -1. The object is null, or has been described.
[[gnu::noinline]] void countLargeUse(const objects::Object* object, int step);

/// Whether the object or anything that backs it has been destroyed.
[[gnu::noinline]] bool isLost(const Link& link);

/// The features of a view's format. All of them where they are not known.
uint64_t featuresOf(const CallContext& call, const objects::Object& view);

}  // namespace strata::descriptors
