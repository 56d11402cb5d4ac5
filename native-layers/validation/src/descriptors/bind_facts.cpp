// The functions that rules/descriptors/binds.ts declares.
#include "descriptors/set_content.h"
#include "parameters/recording.h"
#include "rules/descriptors/binds.h"
#include "vk/parameters.h"

namespace strata::rules {
namespace {

struct Dynamic {
  VkDescriptorType type{};
  descriptors::Descriptor descriptor;
};

const descriptors::SetContent* contentOf(Context& c, VkDescriptorSet set) {
  const descriptors::SetContent* content = descriptors::findContent(c.call, set);
  return content != nullptr ? content : c.doubt<const descriptors::SetContent*>();
}

Dynamic dynamicAt(Context& c, VkDescriptorSet set, uint32_t index) {
  const descriptors::SetContent* content = contentOf(c, set);
  if (content == nullptr) return {};
  for (const descriptors::BindingSummary& binding : content->layout->bindings) {
    if (binding.type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC &&
        binding.type != VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC) {
      continue;
    }
    if (index < binding.count) {
      // Another thread may be writing a descriptor with one of the flags.
      const auto known = binding.flags == 0 ? content->descriptorsOf(binding) : std::span<descriptors::Descriptor>();
      return {binding.type, index < known.size() ? known[index] : descriptors::Descriptor{}};
    }
    index -= binding.count;
  }
  return {};
}

bool matches(const descriptors::SetLayoutSummary& own, const descriptors::PipelineLayoutSummary::Set& wanted) {
  return wanted.layout == nullptr || wanted.layout->hash == own.hash;
}

}  // namespace

bool isPlainBind(Context& c) {
  const auto& bind = *static_cast<const params::vkCmdBindDescriptorSets*>(c.place().parent);
  const VkQueueFlags needed =
      bind.pipelineBindPoint == VK_PIPELINE_BIND_POINT_GRAPHICS ? VK_QUEUE_GRAPHICS_BIT : VK_QUEUE_COMPUTE_BIT;
  const auto* layout = descriptors::findPipelineLayout(c.call, bind.layout);
  if (bind.dynamicOffsetCount != 0 || layout == nullptr ||
      uint64_t{bind.firstSet} + bind.descriptorSetCount > layout->sets.size() ||
      (c.call.commandBuffer().state<parameters::Recording>().queueFlags & needed) == 0) {
    return false;
  }
  for (uint32_t index = 0; index < bind.descriptorSetCount; ++index) {
    const descriptors::SetContent* content = descriptors::findContent(c.call, bind.pDescriptorSets[index]);
    if (content == nullptr || content->layout->dynamicCount != 0 ||
        !matches(*content->layout, layout->sets[bind.firstSet + index])) {
      return false;
    }
  }
  return true;
}

bool matchesLayout(Context& c, VkDescriptorSet set, VkPipelineLayout layout, uint32_t index) {
  const descriptors::SetContent* content = contentOf(c, set);
  const auto* summary = descriptors::findPipelineLayout(c.call, layout);
  return content == nullptr || summary == nullptr || index >= summary->sets.size() ||
         matches(*content->layout, summary->sets[index]);
}

uint32_t dynamicCountOf(Context& c, VkDescriptorSet set) {
  const descriptors::SetContent* content = contentOf(c, set);
  return content != nullptr ? static_cast<uint32_t>(content->layout->dynamicCount) : 0;
}

bool isUniformAt(Context& c, VkDescriptorSet set, uint32_t dynamic) {
  return dynamicAt(c, set, dynamic).type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
}

bool hasWholeSizeAt(Context& c, VkDescriptorSet set, uint32_t dynamic) {
  return (dynamicAt(c, set, dynamic).descriptor.traits & descriptors::kWholeSize) != 0;
}

uint64_t roomBehind(Context& c, VkDescriptorSet set, uint32_t dynamic) {
  return dynamicAt(c, set, dynamic).descriptor.room;
}

}  // namespace strata::rules
