#include "descriptors/set_content.h"

namespace strata::descriptors {
namespace {

constexpr VkDescriptorBindingFlags kAllFlags = ~VkDescriptorBindingFlags{0};

Descriptor showing(const CallContext& call, objects::Object* resource) {
  return {.resource = Link(resource), .traits = resource != nullptr ? describe(call, *resource).traits : 0};
}

Descriptor ofBuffer(const CallContext& call, const VkDescriptorBufferInfo& info) {
  auto* buffer = objects::findSure(call, info.buffer);
  Descriptor descriptor = showing(call, buffer);
  if (buffer == nullptr) return descriptor;
  descriptor.room = info.range == VK_WHOLE_SIZE ? 0 : buffer->info.size - info.offset - info.range;
  if (info.range == VK_WHOLE_SIZE) descriptor.traits |= kWholeSize;
  return descriptor;
}

/// Reads only the members that the type uses. `put` adds the traits of the sampler.
Descriptor written(const CallContext& call, const VkWriteDescriptorSet& write, uint32_t index, bool takesSampler) {
  switch (write.descriptorType) {
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER:
    case VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC:
    case VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC:
      if (write.pBufferInfo == nullptr) break;
      return ofBuffer(call, write.pBufferInfo[index]);
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
      if (write.pTexelBufferView == nullptr) break;
      return showing(call, objects::findSure(call, write.pTexelBufferView[index]));
    case VK_DESCRIPTOR_TYPE_SAMPLER:
      if (write.pImageInfo == nullptr || !takesSampler) break;
      return {.sampler = Link(objects::findSure(call, write.pImageInfo[index].sampler)), .traits = 0};
    case VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER:
    case VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE:
    case VK_DESCRIPTOR_TYPE_STORAGE_IMAGE:
    case VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT: {
      if (write.pImageInfo == nullptr) break;
      const VkDescriptorImageInfo& info = write.pImageInfo[index];
      Descriptor descriptor = showing(call, objects::findSure(call, info.imageView));
      descriptor.layout = info.imageLayout;
      if (takesSampler && write.descriptorType == VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER) {
        descriptor.sampler = Link(objects::findSure(call, info.sampler));
      }
      return descriptor;
    }
    default:
      break;
  }
  return {.traits = 0};
}

}  // namespace

/// Steps through a set's descriptors, from the end of one binding on into the next.
class SetContent::Cursor {
 public:
  Cursor(const SetContent& set, uint32_t number, uint32_t first)
      : binding(set.layout->find(number)), element(first), set_(set) {}

  /// Moves on to the binding that holds `element`. False past the last.
  bool settle() {
    while (binding != nullptr && element >= set_.countOf(*binding)) {
      element -= set_.countOf(*binding);
      binding = binding != &set_.layout->bindings.back() ? binding + 1 : nullptr;
    }
    return binding != nullptr;
  }

  bool isInline() const { return binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK; }

  const BindingSummary* binding;
  uint32_t element;

 private:
  const SetContent& set_;
};

void SetContent::reset(const CallContext& call, const SetLayoutSummary& shape, uint32_t variable) {
  layout = &shape;
  variableCount_ = variable;
  uint64_t size = shape.slotCount;
  if (size != 0 && shape.bindings.back().type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) {
    size -= shape.bindings.back().count - countOf(shape.bindings.back());
  }
  isKnown_ = false;
  if (size > kMaxDescriptors) return;
  descriptors_.assign(size, Descriptor{});
  digests_.assign(shape.bindings.size(), Digest{});
  isKnown_ = true;
  for (const BindingSummary& binding : shape.bindings) {
    if (binding.type != VK_DESCRIPTOR_TYPE_SAMPLER || binding.immutableSamplers.empty()) continue;
    for (uint32_t element = 0; element < countOf(binding); ++element) put(call, binding, element, {.traits = 0});
  }
}

void SetContent::clear() {
  // The record will serve another set, which may be small.
  constexpr size_t kMaxIdle = 256;
  if (descriptors_.capacity() > kMaxIdle) descriptors_ = std::vector<Descriptor>();
  isKnown_ = false;
  layout = nullptr;
  keptLayout = nullptr;
}

[[gnu::noinline]] void SetContent::noteInLarge(const CallContext& call, const BindingSummary& binding, uint32_t element,
                                               objects::Object& shown) const {
  Resource& resource = describe(call, shown);
  resource.largeSet = owner;
  resource.largeBinding = binding.number;
  resource.largeElement = element;
}

inline void SetContent::replaceInLarge(const CallContext& call, const BindingSummary& binding, uint32_t element,
                                       const objects::Object* former, objects::Object* shown) {
  if (shown != nullptr && binding.flags == 0) noteInLarge(call, binding, element, *shown);
  if (former == shown) return;
  countLargeUse(shown, 1);
  countLargeUse(former, -1);
  // What backs it may have gone while no large binding held it.
  if (isLost(Link(shown))) digestOf(binding).count = 0;
}

inline void SetContent::put(const CallContext& call, const BindingSummary& binding, uint32_t element,
                            Descriptor descriptor) {
  if (!binding.immutableSamplers.empty()) descriptor.sampler = Link(binding.immutableSamplers[element].get());
  if (objects::Object* sampler = descriptor.sampler.get()) descriptor.traits |= describe(call, *sampler).traits;
  Descriptor& place = descriptors_[binding.firstSlot + element];
  if (isLarge(binding)) [[unlikely]] {
    replaceInLarge(call, binding, element, place.resource.get(), descriptor.resource.get());
    replaceInLarge(call, binding, element, place.sampler.get(), descriptor.sampler.get());
  }
  place = descriptor;
  // Only a copy brings those.
  if ((descriptor.traits & kInvalid) != 0) digestOf(binding).count = 0;
}

[[gnu::flatten]] VkDescriptorBindingFlags SetContent::write(const CallContext& call,
                                                            const VkWriteDescriptorSet& write) {
  VkDescriptorBindingFlags flags = kAllFlags;
  Cursor to(*this, write.dstBinding, write.dstArrayElement);
  for (uint32_t index = 0; index < write.descriptorCount && to.settle(); ++index, ++to.element) {
    flags &= to.binding->flags;
    if (to.isInline() || !isKnown()) break;
    const bool isSameType = to.binding->type == write.descriptorType;
    put(call, *to.binding, to.element,
        isSameType ? written(call, write, index, to.binding->immutableSamplers.empty()) : Descriptor{.traits = 0});
  }
  return flags;
}

VkDescriptorBindingFlags SetContent::copy(const CallContext& call, const SetContent& source,
                                          const VkCopyDescriptorSet& copy) {
  if (!source.isKnown()) forget();
  VkDescriptorBindingFlags flags = kAllFlags;
  Cursor from(source, copy.srcBinding, copy.srcArrayElement);
  Cursor to(*this, copy.dstBinding, copy.dstArrayElement);
  for (uint32_t left = copy.descriptorCount; left > 0 && from.settle() && to.settle(); --left) {
    flags &= to.binding->flags;
    if (from.isInline() || to.isInline() || !isKnown()) break;
    Descriptor descriptor = source.at(*from.binding, from.element++);
    if (from.binding->type != to.binding->type) descriptor = {.traits = 0};
    if (!to.binding->immutableSamplers.empty()) descriptor.sampler = {};
    descriptor.traits = currentTraits(descriptor) & ~(kLinear | kMinMax | kUnnormalized);
    put(call, *to.binding, to.element++, descriptor);
  }
  return flags;
}

bool SetContent::wasUsedFor(const objects::Object& object, uint32_t number, uint32_t element) {
  const BindingSummary* binding = isKnown() ? layout->find(number) : nullptr;
  if (binding == nullptr || binding->flags != 0 || element >= digestOf(*binding).count.get()) return false;
  const Descriptor& descriptor = at(*binding, element);
  return descriptor.resource.get() == &object || descriptor.sampler.get() == &object;
}

uint32_t SetContent::digestAnew(const BindingSummary& binding, uint32_t count, uint64_t losses) {
  uint32_t valid = 0;
  while (valid < count && (currentTraits(at(binding, valid)) & kInvalid) == 0) ++valid;
  digestOf(binding) = {valid, losses};
  return valid;
}

}  // namespace strata::descriptors
