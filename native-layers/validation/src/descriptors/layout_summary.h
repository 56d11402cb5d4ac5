// What set layouts and pipeline layouts were. Summaries never change, and outlive their objects where they are shared.
#pragma once

#include <memory>
#include <vector>

#include "strata/modules/objects/tracked.h"

namespace strata::descriptors {

struct BindingSummary {
  uint32_t number = 0;
  VkDescriptorType type{};
  /// In bytes for an inline uniform block, and an upper bound where the count is variable. It may be 0.
  uint32_t count = 0;
  VkShaderStageFlags stages = 0;
  VkDescriptorBindingFlags flags = 0;
  /// Where its descriptors start among those of the set. Inline uniform blocks have none there.
  uint64_t firstSlot = 0;
  std::vector<objects::Ref<VkSampler>> immutableSamplers;
};

struct SetLayoutSummary {
  /// Null if there is no binding of that number.
  const BindingSummary* find(uint32_t number) const {
    return number < bindings.size() && bindings[number].number == number ? &bindings[number] : search(number);
  }

  VkDescriptorSetLayoutCreateFlags flags = 0;
  /// In the order of their numbers.
  std::vector<BindingSummary> bindings;
  uint64_t slotCount = 0;
  uint64_t dynamicCount = 0;
  /// Equal for layouts that are defined identically. A collision can only hide an error.
  uint64_t hash = 0;

 private:
  [[gnu::noinline]] const BindingSummary* search(uint32_t number) const;
};

using SharedSetLayout = std::shared_ptr<const SetLayoutSummary>;

struct PipelineLayoutSummary {
  struct Set {
    /// Null where the program gave VK_NULL_HANDLE, as it may for pipeline libraries.
    SharedSetLayout layout;
    /// Equal for pipeline layouts that are compatible for this set.
    uint64_t compatibility = 0;
  };

  /// Null if there is no such set or binding.
  const BindingSummary* find(uint32_t set, uint32_t binding) const {
    return set < sets.size() && sets[set].layout != nullptr ? sets[set].layout->find(binding) : nullptr;
  }

  VkPipelineLayoutCreateFlags flags = 0;
  std::vector<Set> sets;
  std::vector<VkPushConstantRange> pushConstantRanges;
  /// Equal for pipeline layouts that are compatible for push constants.
  uint64_t pushCompatibility = 0;
  /// It has VK_PIPELINE_LAYOUT_CREATE_INDEPENDENT_SETS_BIT_EXT or a null set, so each set is compared by itself.
  bool hasIndependentSets = false;
};

using SharedPipelineLayout = std::shared_ptr<const PipelineLayoutSummary>;

// SharedSetLayout is a note of a VkDescriptorSetLayout, and SharedPipelineLayout one of a VkPipelineLayout and of each
// VkPipeline that was made with it. To keep a summary, copy that note. There is none after a call with an error.

/// Null if it is not known.
inline const SetLayoutSummary* findSetLayout(const CallContext& call, VkDescriptorSetLayout layout) {
  const auto* note = objects::findNote<SharedSetLayout>(call, layout);
  return note != nullptr ? note->get() : nullptr;
}

/// Of a VkPipelineLayout or a VkPipeline. Null if it is not known.
template <typename Handle>
const PipelineLayoutSummary* findPipelineLayout(const CallContext& call, Handle handle) {
  const auto* note = objects::findNote<SharedPipelineLayout>(call, handle);
  return note != nullptr ? note->get() : nullptr;
}

/// `info` is the store's copy, in which what the specification ignores is null.
SharedSetLayout summarize(const objects::Store& store, const VkDescriptorSetLayoutCreateInfo& info);
/// Null if one of its set layouts is not known.
SharedPipelineLayout summarize(const CallContext& call, const VkPipelineLayoutCreateInfo& info);

}  // namespace strata::descriptors
