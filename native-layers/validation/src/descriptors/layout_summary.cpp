#include "descriptors/layout_summary.h"

#include <algorithm>
#include <bit>

#include "vk/chain.h"

namespace strata::descriptors {
namespace {

template <typename... Values>
uint64_t mixed(uint64_t hash, Values... values) {
  for (const uint64_t value : {static_cast<uint64_t>(values)...}) {
    hash = (std::rotl(hash, 23) ^ value) * 0x9e3779b97f4a7c15 + 1;
  }
  return hash;
}

/// Two samplers that are defined alike make identical layouts, so their handles must not count.
uint64_t withSampler(uint64_t hash, const objects::Tracked<VkSampler>* sampler) {
  if (sampler == nullptr) return hash;
  const VkSamplerCreateInfo& info = sampler->info;
  return mixed(hash, info.flags, info.magFilter, info.minFilter, info.mipmapMode, info.addressModeU, info.addressModeV,
               info.addressModeW, info.anisotropyEnable, info.compareEnable, info.unnormalizedCoordinates);
}

void place(SetLayoutSummary& layout, BindingSummary& binding) {
  binding.firstSlot = layout.slotCount;
  if (binding.count == 0) return;
  if (binding.type != VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK) layout.slotCount += binding.count;
  if (binding.type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC ||
      binding.type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC) {
    layout.dynamicCount += binding.count;
  }
  layout.hash = mixed(layout.hash, binding.number, binding.type, binding.count, binding.stages, binding.flags);
  for (const auto& sampler : binding.immutableSamplers) layout.hash = withSampler(layout.hash, sampler.get());
}

}  // namespace

const BindingSummary* SetLayoutSummary::search(uint32_t number) const {
  const auto found = std::ranges::lower_bound(bindings, number, {}, &BindingSummary::number);
  return found != bindings.end() && found->number == number ? &*found : nullptr;
}

SharedSetLayout summarize(const objects::Store& store, const VkDescriptorSetLayoutCreateInfo& info) {
  const auto* chained = findInChain<VkDescriptorSetLayoutBindingFlagsCreateInfo>(info.pNext);
  std::span<const VkDescriptorBindingFlags> flags;
  if (chained != nullptr) flags = items(chained->pBindingFlags, chained->bindingCount);

  auto layout = std::make_shared<SetLayoutSummary>();
  layout->flags = info.flags;
  layout->hash = mixed(0, info.flags);
  for (const VkDescriptorSetLayoutBinding& given : items(info.pBindings, info.bindingCount)) {
    const size_t index = layout->bindings.size();
    BindingSummary& binding = layout->bindings.emplace_back();
    binding.number = given.binding;
    binding.type = given.descriptorType;
    binding.count = given.descriptorCount;
    binding.stages = given.stageFlags;
    binding.flags = index < flags.size() ? flags[index] : 0;
    for (VkSampler sampler : items(given.pImmutableSamplers, given.descriptorCount)) {
      binding.immutableSamplers.emplace_back(store.find(sampler));
    }
  }
  std::ranges::sort(layout->bindings, {}, &BindingSummary::number);
  for (BindingSummary& binding : layout->bindings) place(*layout, binding);
  return layout;
}

SharedPipelineLayout summarize(const CallContext& call, const VkPipelineLayoutCreateInfo& info) {
  auto layout = std::make_shared<PipelineLayoutSummary>();
  layout->flags = info.flags;
  layout->hasIndependentSets = (info.flags & VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT) != 0;
  for (VkDescriptorSetLayout handle : items(info.pSetLayouts, info.setLayoutCount)) {
    const auto* set = objects::findNote<SharedSetLayout>(call, handle);
    if (set == nullptr && handle != VK_NULL_HANDLE) return nullptr;
    if (set == nullptr) layout->hasIndependentSets = true;
    layout->sets.push_back({set != nullptr ? *set : nullptr});
  }

  // A sum, since the order of the ranges means nothing.
  layout->pushCompatibility = 1;
  for (const VkPushConstantRange& range : items(info.pPushConstantRanges, info.pushConstantRangeCount)) {
    layout->pushConstantRanges.push_back(range);
    layout->pushCompatibility += mixed(0, range.stageFlags, range.offset, range.size, 0);
  }

  uint64_t hash = layout->pushCompatibility;
  for (PipelineLayoutSummary::Set& set : layout->sets) {
    set.compatibility = hash = mixed(hash, set.layout != nullptr ? set.layout->hash : 0);
  }
  return layout;
}

}  // namespace strata::descriptors
