#pragma once

#include "descriptors/descriptor.h"
#include "descriptors/layout_summary.h"

namespace strata::descriptors {

/// A binding's first `count` descriptors were valid when the device had lost so many resources. A write keeps them so.
struct Digest {
  Relaxed<uint32_t> count;
  Relaxed<uint64_t> losses;
};

/// The descriptors of a set, or those that a command buffer has pushed. A note of a VkDescriptorSet.
class SetContent {
 public:
  /// The descriptors of a larger set are not followed.
  static constexpr uint64_t kMaxDescriptors = uint64_t{1} << 22;
  /// A binding of more is large: command buffers do not list its resources, which point back to it instead.
  static constexpr uint32_t kMaxListed = 64;

  static bool isLarge(const BindingSummary& binding) { return binding.count > kMaxListed; }

  /// Makes it a new set of that layout, which the caller keeps alive.
  void reset(const CallContext& call, const SetLayoutSummary& shape, uint32_t variable);
  void clear();

  uint32_t countOf(const BindingSummary& binding) const {
    return (binding.flags & VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT) != 0
               ? std::min(variableCount_, binding.count)
               : binding.count;
  }

  /// False after an update that could not be followed.
  bool isKnown() const { return isKnown_.get(); }
  void forget() { isKnown_ = false; }

  // These give the flags that all the bindings which they touch have in common. They take any explicit misuse.
  VkDescriptorBindingFlags write(const CallContext& call, const VkWriteDescriptorSet& write);
  VkDescriptorBindingFlags copy(const CallContext& call, const SetContent& source, const VkCopyDescriptorSet& copy);

  /// Only while it is known.
  const Descriptor& at(const BindingSummary& binding, uint32_t element) const {
    return descriptors_[binding.firstSlot + element];
  }
  std::span<const Descriptor> descriptorsOf(const BindingSummary& binding) const {
    if (!isKnown() || binding.type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) return {};
    return {descriptors_.data() + binding.firstSlot, countOf(binding)};
  }

  /// The first of the binding's first `count` descriptors that is unwritten or lost, or else `count`. It looks at them
  /// only the first time, and after the device has lost a resource that may be among them.
  uint32_t firstInvalid(const BindingSummary& binding, uint32_t count, const Losses& ofDevice) {
    const uint64_t losses =
        (isLarge(binding) ? ofDevice.inLargeBindings : ofDevice.count).load(std::memory_order_relaxed);
    const Digest& digest = digestOf(binding);
    return digest.count.get() >= count && digest.losses.get() == losses ? count : digestAnew(binding, count, losses);
  }

  /// Whether the descriptor refers to the object, and a draw or dispatch has needed it.
  bool wasUsedFor(const objects::Object& object, uint32_t number, uint32_t element);

  /// Null for pushed descriptors.
  const objects::Object* owner = nullptr;
  const SetLayoutSummary* layout = nullptr;
  /// Keeps the layout of an allocated set.
  SharedSetLayout keptLayout;

 private:
  class Cursor;

  Digest& digestOf(const BindingSummary& binding) { return digests_[&binding - layout->bindings.data()]; }
  uint32_t digestAnew(const BindingSummary& binding, uint32_t count, uint64_t losses);
  void put(const CallContext& call, const BindingSummary& binding, uint32_t element, Descriptor descriptor);
  void replaceInLarge(const CallContext& call, const BindingSummary& binding, uint32_t element,
                      const objects::Object* former, objects::Object* shown);
  void noteInLarge(const CallContext& call, const BindingSummary& binding, uint32_t element,
                   objects::Object& shown) const;

  uint32_t variableCount_ = 0;
  Relaxed<bool> isKnown_;
  std::vector<Descriptor> descriptors_;
  std::vector<Digest> digests_;
};

/// With kLost if what it shows has been destroyed.
inline Traits currentTraits(const Descriptor& descriptor) {
  return descriptor.traits | (isLost(descriptor.resource) || descriptor.sampler.wasDestroyed() ? Traits{kLost} : 0);
}

/// Null if not even its layout is known.
inline SetContent* findContent(const CallContext& call, VkDescriptorSet set) {
  return objects::findNote<SetContent>(call, set);
}

}  // namespace strata::descriptors
