// The images that each descriptor set holds, and the sets that each pool has given back.
#include <algorithm>

#include <cstring>
#include <map>
#include <unordered_map>

#include "advice.h"
#include "facts.h"
#include "hooks.h"

namespace strata::practice {
namespace {

/// A note on a set layout. Its sets share the value, and may outlive it.
struct LayoutImages {
  std::shared_ptr<const ImageBindings> bindings;
};

/// A note on a pool, which the program must not use from two threads at once.
struct PoolHistory {
  struct OfLayout {
    Ref<VkDescriptorSetLayout> layout;
    uint64_t live = 0;
    bool wasReleased = false;
  };

  /// By record. Records are reused, so this does not grow with the layouts that have come and gone.
  std::unordered_map<const objects::Object*, OfLayout> layouts;
};

void noteAllocation(CallContext& call, VkDescriptorPool pool, VkDescriptorSet handle) {
  auto* set = objects::findSure(objects::storeOf(call), handle);
  auto* layout = set != nullptr ? set->state.layout.get() : nullptr;
  auto* history = objects::editNote<PoolHistory>(call, pool);
  if (layout == nullptr || history == nullptr) return;
  if (const auto* images = layout->notes.find<LayoutImages>()) {
    auto& note = set->notes.edit<SetImages>();
    note.layout = images->bindings;
    if (note.layout->slotCount <= SetImages::kMostSlots) note.slots.resize(note.layout->slotCount);
  }

  PoolHistory::OfLayout& past = history->layouts[layout];
  if (past.layout.get() == nullptr) past = {set->state.layout};
  ++past.live;
  if (!std::exchange(past.wasReleased, false)) return;
  rules::advise(call, advice::kDescriptorSetChurn, {}, [&](messages::Message& message) {
    message.text = "a set with this layout was released from the pool, and could have been reused";
    message.objects.push_back({VK_OBJECT_TYPE_DESCRIPTOR_POOL, handleValue(pool), "descriptorPool"});
    message.objects.push_back({VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, layout->handle(), "layout"});
  });
}

/// Descriptors past a binding's end go on in the next, which has the same type.
std::span<Ref<VkImageView>> slotsOf(SetImages* images, uint32_t binding, uint32_t element, uint32_t count) {
  if (images == nullptr) return {};
  const auto& bindings = images->layout->bindings;
  const auto found = std::ranges::lower_bound(bindings, binding, {}, &ImageBindings::Binding::number);
  if (found == bindings.end() || found->number != binding || found->firstSlot + element >= images->slots.size())
    return {};
  const auto rest = std::span(images->slots).subspan(found->firstSlot + element);
  return rest.first(std::min<size_t>(count, rest.size()));
}

template <typename ViewAt>
void fillSlots(SetImages* images, std::span<Ref<VkImageView>> slots, ViewAt viewAt) {
  if (slots.empty()) return;
  const std::lock_guard lock(images->lock);
  for (uint32_t index = 0; index < slots.size(); ++index) slots[index] = viewAt(index);
  images->playedAt = 0;
}

void writeImages(const CallContext& call, VkDescriptorSet set, const ImageWrite& write) {
  auto* images = objects::findNote<SetImages>(call, set);
  fillSlots(images, slotsOf(images, write.binding, write.element, write.count),
            [&](uint32_t index) { return refTo(call, write.viewAt(index)); });
}

void copyImages(const CallContext& call, const VkCopyDescriptorSet& copy) {
  auto* from = objects::findNote<SetImages>(call, copy.srcSet);
  auto* to = objects::findNote<SetImages>(call, copy.dstSet);
  if (from == nullptr || to == nullptr) return;
  const auto source = slotsOf(from, copy.srcBinding, copy.srcArrayElement, copy.descriptorCount);
  std::unique_lock lock(from->lock);
  const std::vector views(source.begin(), source.end());
  lock.unlock();
  fillSlots(to, slotsOf(to, copy.dstBinding, copy.dstArrayElement, copy.descriptorCount),
            [&](uint32_t index) { return index < views.size() ? views[index] : Ref<VkImageView>(); });
}

}  // namespace

VkImageView ImageWrite::viewAt(uint32_t index) const {
  VkDescriptorImageInfo info{};
  std::memcpy(&info, static_cast<const char*>(first) + index * stride, sizeof info);
  return info.imageView;
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

VkResult hooks::vkCreateDescriptorSetLayout(Call<PFN_vkCreateDescriptorSetLayout>& call, VkDevice device,
                                            const VkDescriptorSetLayoutCreateInfo* pCreateInfo,
                                            const VkAllocationCallbacks* pAllocator,
                                            VkDescriptorSetLayout* pSetLayout) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pSetLayout);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pSetLayout == nullptr) return result;
  std::map<uint32_t, uint32_t> counts;
  for (const auto& each : items(pCreateInfo->pBindings, pCreateInfo->bindingCount)) {
    const bool mayHoldImage = holdsImage(each.descriptorType) || each.descriptorType == VK_DESCRIPTOR_TYPE_MUTABLE_EXT;
    if (mayHoldImage && each.descriptorCount > 0) counts[each.binding] = each.descriptorCount;
  }
  if (counts.empty()) return result;
  auto made = std::make_shared<ImageBindings>();
  for (const auto& [number, count] : counts) {
    made->bindings.push_back({number, made->slotCount});
    made->slotCount += count;
  }
  if (auto* note = objects::editNote<LayoutImages>(call, *pSetLayout)) note->bindings = std::move(made);
  return result;
}

VkResult hooks::vkAllocateDescriptorSets(Call<PFN_vkAllocateDescriptorSets>& call, VkDevice device,
                                         const VkDescriptorSetAllocateInfo* pAllocateInfo,
                                         VkDescriptorSet* pDescriptorSets) {
  const VkResult result = call.next(device, pAllocateInfo, pDescriptorSets);
  if (result != VK_SUCCESS || pAllocateInfo == nullptr) return result;
  for (VkDescriptorSet set : items(pDescriptorSets, pAllocateInfo->descriptorSetCount)) {
    noteAllocation(call, pAllocateInfo->descriptorPool, set);
  }
  return result;
}

VkResult hooks::vkFreeDescriptorSets(Call<PFN_vkFreeDescriptorSets>& call, VkDevice device,
                                     VkDescriptorPool descriptorPool, uint32_t descriptorSetCount,
                                     const VkDescriptorSet* pDescriptorSets) {
  auto* history = objects::findNote<PoolHistory>(call, descriptorPool);
  for (VkDescriptorSet handle : items(pDescriptorSets, history != nullptr ? descriptorSetCount : 0)) {
    const auto* set = objects::findSure(objects::storeOf(call), handle);
    const auto found = history->layouts.find(set != nullptr ? set->state.layout.get() : nullptr);
    if (found == history->layouts.end()) continue;
    --found->second.live;
    found->second.wasReleased = true;
  }
  return call.next(device, descriptorPool, descriptorSetCount, pDescriptorSets);
}

VkResult hooks::vkResetDescriptorPool(Call<PFN_vkResetDescriptorPool>& call, VkDevice device,
                                      VkDescriptorPool descriptorPool, VkDescriptorPoolResetFlags flags) {
  if (auto* history = objects::findNote<PoolHistory>(call, descriptorPool)) {
    for (auto& [layout, past] : history->layouts) past.wasReleased |= std::exchange(past.live, 0) > 0;
  }
  return call.next(device, descriptorPool, flags);
}

void hooks::vkUpdateDescriptorSets(Call<PFN_vkUpdateDescriptorSets>& call, VkDevice device,
                                   uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites,
                                   uint32_t descriptorCopyCount, const VkCopyDescriptorSet* pDescriptorCopies) {
  for (const VkWriteDescriptorSet& write : items(pDescriptorWrites, descriptorWriteCount)) {
    forEachImageWrite(write, [&](const ImageWrite& images) { writeImages(call, write.dstSet, images); });
  }
  for (const VkCopyDescriptorSet& copy : items(pDescriptorCopies, descriptorCopyCount)) copyImages(call, copy);
  call.next(device, descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
}

void hooks::vkUpdateDescriptorSetWithTemplate(Call<PFN_vkUpdateDescriptorSetWithTemplate>& call, VkDevice device,
                                              VkDescriptorSet descriptorSet,
                                              VkDescriptorUpdateTemplate descriptorUpdateTemplate, const void* pData) {
  forEachImageWrite(call, descriptorUpdateTemplate, pData,
                    [&](const ImageWrite& images) { writeImages(call, descriptorSet, images); });
  call.next(device, descriptorSet, descriptorUpdateTemplate, pData);
}

}  // namespace strata
