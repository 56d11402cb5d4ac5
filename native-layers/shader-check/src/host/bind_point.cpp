#include "host/bind_point.h"

#include <bit>

#include "probes/buffers.h"

namespace strata::shader_check {

void BindPoint::reset() {
  pipeline_ = nullptr;
  bound_ = disturbed_ = 0;
}

BindPoint::BoundSet& BindPoint::replace(uint32_t index, const Layout::Set& set) {
  const uint32_t bit = 1U << index;
  // Binding over a disturbed set disturbs all above it.
  if ((disturbed_ & bit) != 0) disturbed_ = (disturbed_ | (bound_ & ~(bit - 1))) & ~bit;
  bound_ |= bit;
  if (index >= sets_.size()) sets_.resize(index + 1);
  sets_[index].identity = set.shape->identity;
  sets_[index].compatibility = set.compatibility;
  return sets_[index];
}

void BindPoint::bindSets(const CallContext& call, const Layout& layout, uint32_t first,
                         std::span<const VkDescriptorSet> handles, std::span<const uint32_t> offsets) {
  const size_t end = std::min<size_t>({first + handles.size(), layout.sets.size(), kMostSets});
  for (uint32_t index = first; index < end; ++index) {
    VkDescriptorSet handle = handles[index - first];
    if (handle == VK_NULL_HANDLE || !layout.sets[index].shape) {
      bound_ &= ~(1U << index);
      continue;
    }
    BoundSet& set = replace(index, layout.sets[index]);
    objects::Object* object = objects::findSure(objects::storeOf(call), handle);
    set.handle = handle;
    set.object = objects::Ref<VkDescriptorSet>(object);
    set.contents = object != nullptr ? object->notes.find<SetContents>() : nullptr;
    const auto own = offsets.first(std::min<size_t>(layout.sets[index].shape->dynamicCount, offsets.size()));
    set.offsets.assign(own.begin(), own.end());
    offsets = offsets.subspan(own.size());
  }
}

void BindPoint::push(const CallContext& call, const Layout& layout, uint32_t index, const Update& update) {
  if (index >= std::min<size_t>(layout.sets.size(), kMostSets) || !layout.sets[index].shape) return;
  const Layout::Set& wanted = layout.sets[index];
  if (!isBound(index) || sets_[index].handle != VK_NULL_HANDLE || sets_[index].compatibility != wanted.compatibility) {
    for (uint32_t other = 0; other < sets_.size(); ++other) {
      if (sets_[other].handle == VK_NULL_HANDLE) bound_ &= ~(1U << other);
    }
    BoundSet& set = replace(index, wanted);
    set.handle = VK_NULL_HANDLE;
    set.object = {};
    set.contents = &pushedContents_;
    pushedContents_.start(wanted.shape, 0);
    pushed_.clear();
  }
  pushedContents_.write(call, update);
  const size_t bytes = descriptorBytes(update.type);
  if (bytes == 0) return;
  wanted.shape->walk(update.binding, update.element, update.count,
                     [&](const SetShape::Binding& binding, uint32_t element, uint32_t at) {
                       const auto found = std::ranges::find_if(pushed_, [&](const PushedDescriptor& each) {
                         return each.binding == binding.number && each.element == element;
                       });
                       PushedDescriptor& kept = found != pushed_.end() ? *found : pushed_.emplace_back();
                       kept = {binding.number, element, update.type};
                       std::memcpy(&kept.value, static_cast<const char*>(update.first) + at * update.stride, bytes);
                     });
}

uint32_t BindPoint::answer(const probes::Fact& fact) const {
  if (!isBound(fact.set)) return probes::slot::kUnknown;
  const BoundSet& set = sets_[fact.set];
  return set.contents != nullptr && !set.object.wasDestroyed() ? set.contents->answer(fact) : probes::slot::kUnknown;
}

void BindPoint::noteDisturbed(const Layout& layout) {
  for (uint32_t rest = bound_ & ~disturbed_; rest != 0; rest &= rest - 1) {
    const auto index = static_cast<uint32_t>(std::countr_zero(rest));
    if (index >= layout.sets.size() || layout.sets[index].compatibility != sets_[index].compatibility) {
      disturbed_ |= 1U << index;
    }
  }
}

void BindPoint::restoreSets(const Layout& layout) {
  if (disturbed_ == 0 || layout.twin == VK_NULL_HANDLE) return;
  bool hasBound = false;
  for (uint32_t index = 0; index < layout.sets.size(); ++index) {
    const Layout::Set& wanted = layout.sets[index];
    if (!isBound(index) || (disturbed_ >> index & 1) == 0 || !wanted.shape) continue;
    if (sets_[index].identity != wanted.shape->identity || sets_[index].object.wasDestroyed()) continue;
    const BoundSet& set = replace(index, wanted);
    hasBound = true;
    if (set.handle == VK_NULL_HANDLE) {
      pushAgain(layout.twin, index);
    } else {
      buffer_.device.next.vkCmdBindDescriptorSets(buffer_.handle, point_, layout.twin, index, 1, &set.handle,
                                                  static_cast<uint32_t>(set.offsets.size()), set.offsets.data());
    }
  }
  if (hasBound) noteDisturbed(layout);
}

void BindPoint::pushAgain(VkPipelineLayout layout, uint32_t index) const {
  const DispatchTable& vk = buffer_.device.next;
  auto push = vk.vkCmdPushDescriptorSetKHR;
#ifdef VK_VERSION_1_4
  if (!buffer_.device.programExtensions.contains(Extension::KHR_push_descriptor)) push = vk.vkCmdPushDescriptorSet;
#endif
  for (const PushedDescriptor& each : pushed_) {
    const VkWriteDescriptorSetAccelerationStructureKHR structure{
        kStructureType<VkWriteDescriptorSetAccelerationStructureKHR>, nullptr, 1, &each.value.structure};
    const VkWriteDescriptorSet write{
        .sType = kStructureType<VkWriteDescriptorSet>,
        .pNext = each.type == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR ? &structure : nullptr,
        .dstBinding = each.binding,
        .dstArrayElement = each.element,
        .descriptorCount = 1,
        .descriptorType = each.type,
        .pImageInfo = &each.value.image,
        .pBufferInfo = &each.value.buffer,
        .pTexelBufferView = &each.value.view};
    push(buffer_.handle, point_, layout, index, 1, &write);
  }
}

void BindPoint::bindOwnSet(const Layout& layout, uint32_t index, VkDescriptorSet set, uint32_t offset) {
  // Lavapipe 22.3 crashes on a null layout below the first set that is bound, so the gaps are bound too.
  uint32_t first = index;
  while (layout.hasGaps && first > 0 && (first > layout.sets.size() || !layout.sets[first - 1].shape)) --first;
  VkDescriptorSet sets[kMostSets];
  *std::fill_n(sets, index - first, VK_NULL_HANDLE) = set;
  buffer_.device.next.vkCmdBindDescriptorSets(buffer_.handle, point_, layout.twin, first, index - first + 1, sets, 1,
                                              &offset);
  noteDisturbed(layout);
}

}  // namespace strata::shader_check
