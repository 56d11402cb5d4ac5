// What a shader uses, against its pipeline's layout.
#include <algorithm>

#include "descriptors/layout_summary.h"
#include "pipelines/drafts.h"
#include "report/detail.h"
#include "rules/pipelines/linking.h"
#include "strata/support/format.h"

namespace strata::rules {
namespace {

using spirv::ResourceKind;

/// The types of descriptor that can back a variable, the plainest first. Empty where any may.
std::span<const VkDescriptorType> typesFor(ResourceKind kind) {
  struct Row {
    ResourceKind kind;
    size_t count;
    VkDescriptorType types[3];
  };
  static constexpr Row kRows[] = {
      {ResourceKind::kUniformBuffer,
       3,
       {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
        VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK}},
      {ResourceKind::kStorageBuffer, 2, {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC}},
      {ResourceKind::kSampler, 2, {VK_DESCRIPTOR_TYPE_SAMPLER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER}},
      {ResourceKind::kSampledImage, 2, {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER}},
      {ResourceKind::kCombinedImageSampler, 1, {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER}},
      {ResourceKind::kStorageImage, 1, {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE}},
      {ResourceKind::kUniformTexelBuffer, 1, {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER}},
      {ResourceKind::kStorageTexelBuffer, 1, {VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER}},
      {ResourceKind::kInputAttachment, 1, {VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT}},
  };
  for (const Row& row : kRows) {
    if (row.kind == kind) return {row.types, row.count};
  }
  return {};
}

/// What is wrong with one variable, or nothing.
std::string misfitOf(const spirv::Resource& resource, VkShaderStageFlagBits stage,
                     const descriptors::BindingSummary* binding) {
  if (binding == nullptr || binding->count == 0) return "the layout has no descriptor there";
  if ((binding->stages & stage) == 0) {
    return formatText("the layout gives it only to {}", flagsText<EnumId::VkShaderStageFlagBits>(binding->stages));
  }
  const auto types = typesFor(resource.kind);
  // Those of extensions, such as mutable descriptors, can stand for others.
  const bool isCoreType =
      binding->type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT || binding->type == VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;
  if (isCoreType && !types.empty() && std::ranges::count(types, binding->type) == 0) {
    return formatText("it needs {}, and the layout has {}", enumText(types[0]), enumText(binding->type));
  }
  if (resource.count <= binding->count) return {};
  return formatText("it is an array of {}, and the layout has {}", resource.count, binding->count);
}

const spirv::Reflection* reflectionOf(Context& c, VkShaderStageFlagBits stage) {
  const pipelines::PipelineSummary* draft = pipelines::draftAt(c.call, c.place());
  const shaders::Stage* code = draft != nullptr ? draft->codeOf(stage) : nullptr;
  return code != nullptr ? &code->reflection : nullptr;
}

}  // namespace

bool resourcesFitLayout(Context& c, VkPipelineLayout layout, VkShaderStageFlagBits stage) {
  const auto* summary = descriptors::findPipelineLayout(c.call, layout);
  const spirv::Reflection* reflection = reflectionOf(c, stage);
  if (summary == nullptr || reflection == nullptr) return true;
  for (const spirv::Resource& resource : reflection->resources) {
    const std::string misfit = misfitOf(resource, stage, summary->find(resource.set, resource.binding));
    if (misfit.empty()) continue;
    return report::explain(formatText("it uses set {}, binding {}, but {}", resource.set, resource.binding, misfit));
  }
  return true;
}

bool pushConstantsFitLayout(Context& c, VkPipelineLayout layout, VkShaderStageFlagBits stage) {
  const auto* summary = descriptors::findPipelineLayout(c.call, layout);
  const spirv::Reflection* reflection = reflectionOf(c, stage);
  if (summary == nullptr || reflection == nullptr) return true;
  for (const spirv::ByteRange& used : reflection->pushConstants) {
    const uint64_t end = uint64_t{used.offset} + used.size;
    const auto holds = [&](const VkPushConstantRange& range) {
      return (range.stageFlags & stage) != 0 && range.offset <= used.offset &&
             end <= uint64_t{range.offset} + range.size;
    };
    if (std::ranges::any_of(summary->pushConstantRanges, holds)) continue;
    return report::explain(formatText(
        "it uses bytes {} to {} of the push constants, which no range gives to that stage", used.offset, end - 1));
  }
  return true;
}

uint64_t resourcesOfStage(Context& c, VkPipelineLayout layout, VkShaderStageFlagBits stage) {
  uint64_t count = 0;
  for (const auto& set : c.at(descriptors::findPipelineLayout(c.call, layout)).sets) {
    // Those sets have limits of their own.
    if (set.layout == nullptr || (set.layout->flags & VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT) != 0)
      continue;
    for (const descriptors::BindingSummary& binding : set.layout->bindings) {
      const bool counts =
          binding.type != VK_DESCRIPTOR_TYPE_SAMPLER && binding.type <= VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
      if (counts && (binding.stages & stage) != 0) count += binding.count;
    }
  }
  return count;
}

}  // namespace strata::rules
