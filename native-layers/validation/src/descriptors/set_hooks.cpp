// Follows what is written to sets.
#include "descriptors/large_sets.h"
#include "descriptors/updates.h"
#include "modules/descriptors.h"
#include "vk/chain.h"

namespace strata::descriptors {
namespace {

/// `update(content)` gives the flags of the bindings that it changed.
template <typename Update>
[[gnu::always_inline]] inline void change(const CallContext& call, VkDescriptorSet handle, Update update) {
  objects::Object* set = objects::findSure(call, handle);
  SetContent* content = set != nullptr ? set->notes.find<SetContent>() : nullptr;
  if (content == nullptr) return;
  if (call.hasErrors()) return content->forget();
  if ((update(*content) & kUpdatableWhileBound) == 0) lifecycle::invalidateUsers(call, *set);
}

}  // namespace

[[gnu::flatten]] void noteWrites(const CallContext& call, std::span<const VkWriteDescriptorSet> writes) {
  for (const VkWriteDescriptorSet& write : writes) {
    change(call, write.dstSet, [&](SetContent& content) { return content.write(call, write); });
  }
}

lifecycle::PendingUse findPendingUseThrough(Device& device, const objects::Object& object, const Resource& resource) {
  const objects::Object* set = resource.largeSet.get();
  // Only while the set is pending can no other thread be changing it.
  const lifecycle::PendingUse use = set != nullptr ? lifecycle::findPendingUse(device, *set) : lifecycle::PendingUse{};
  SetContent* content = use ? set->notes.find<SetContent>() : nullptr;
  const bool isUsed =
      content != nullptr && content->wasUsedFor(object, resource.largeBinding.get(), resource.largeElement.get());
  return isUsed ? use : lifecycle::PendingUse{};
}

VkResult hooks::vkAllocateDescriptorSets(Call<PFN_vkAllocateDescriptorSets>& call, VkDevice device,
                                         const VkDescriptorSetAllocateInfo* pAllocateInfo,
                                         VkDescriptorSet* pDescriptorSets) {
  const VkResult result = call.next(device, pAllocateInfo, pDescriptorSets);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  const auto* chained = findInChain<VkDescriptorSetVariableDescriptorCountAllocateInfo>(pAllocateInfo->pNext);
  std::span<const uint32_t> counts;
  if (chained != nullptr) counts = items(chained->pDescriptorCounts, chained->descriptorSetCount);
  for (uint32_t index = 0; index < pAllocateInfo->descriptorSetCount; ++index) {
    const auto* layout = objects::findNote<SharedSetLayout>(call, pAllocateInfo->pSetLayouts[index]);
    objects::Object* set = objects::findSure(call, pDescriptorSets[index]);
    if (layout == nullptr || set == nullptr) continue;
    auto& content = set->notes.edit<SetContent>();
    content.owner = set;
    content.keptLayout = *layout;
    content.reset(call, **layout, index < counts.size() ? counts[index] : 0);
  }
  return result;
}

void hooks::vkUpdateDescriptorSets(Call<PFN_vkUpdateDescriptorSets>& call, VkDevice device,
                                   uint32_t descriptorWriteCount, const VkWriteDescriptorSet* pDescriptorWrites,
                                   uint32_t descriptorCopyCount, const VkCopyDescriptorSet* pDescriptorCopies) {
  call.next(device, descriptorWriteCount, pDescriptorWrites, descriptorCopyCount, pDescriptorCopies);
  if (!call.wentDown()) return;
  noteWrites(call, items(pDescriptorWrites, descriptorWriteCount));
  for (const VkCopyDescriptorSet& copy : items(pDescriptorCopies, descriptorCopyCount)) {
    change(call, copy.dstSet, [&](SetContent& content) {
      const SetContent* source = findContent(call, copy.srcSet);
      if (source != nullptr) return content.copy(call, *source, copy);
      content.forget();
      return kUpdatableWhileBound;
    });
  }
}

}  // namespace strata::descriptors
