// The answers on which it depends whether the specification ignores a pointer or a handle.
#include <algorithm>

#include "strata/modules/objects/pushed_samplers.h"
#include "strata/modules/objects/tracked.h"

namespace strata::objects {
namespace {

template <typename Test>
bool testSubpass(const Tracked<VkRenderPass>* pass, uint32_t index, Test test) {
  const auto inInfo = [&](const auto* info) {
    return info != nullptr && index < items(info->pSubpasses, info->subpassCount).size() &&
           test(info->pSubpasses[index]);
  };
  return pass != nullptr &&
         (inInfo(pass->info.as<VkRenderPassCreateInfo>()) || inInfo(pass->info.as<VkRenderPassCreateInfo2>()));
}

template <typename Reference>
bool anyIsUsed(const Reference* references, uint32_t count) {
  return std::ranges::any_of(items(references, count),
                             [](const Reference& each) { return each.attachment != VK_ATTACHMENT_UNUSED; });
}

bool takesSampler(const Tracked<VkDescriptorSetLayout>* layout, uint32_t binding) {
  if (layout == nullptr || layout->ambiguous) return false;
  return !layout->state.hasImmutableSamplers ||
         std::ranges::any_of(items(layout->info.pBindings, layout->info.bindingCount), [&](const auto& each) {
           return each.binding == binding && each.pImmutableSamplers == nullptr;
         });
}

}  // namespace

bool Store::subpassUsesColor(VkRenderPass renderPass, uint32_t subpass) const {
  return testSubpass(findSure(*this, renderPass), subpass,
                     [](const auto& each) { return anyIsUsed(each.pColorAttachments, each.colorAttachmentCount); });
}

bool Store::subpassUsesDepthStencil(VkRenderPass renderPass, uint32_t subpass) const {
  return testSubpass(findSure(*this, renderPass), subpass,
                     [](const auto& each) { return anyIsUsed(each.pDepthStencilAttachment, 1); });
}

bool Store::setTakesSampler(VkDescriptorSet set, uint32_t binding) const {
  const auto* tracked = findSure(*this, set);
  return tracked != nullptr && (tracked->state.takesEverySampler || takesSampler(tracked->state.layout.get(), binding));
}

bool Store::pushTakesSampler(VkPipelineLayout layout, uint32_t set, uint32_t binding) const {
  const auto* tracked = findSure(*this, layout);
  if (tracked == nullptr) return false;
  if (const auto* pushed = tracked->notes.find<PushedSamplers>(); pushed != nullptr && pushed->set == set) {
    return pushed->takesEverySampler || std::ranges::find(pushed->bindings, binding) != pushed->bindings.end();
  }
  return set < tracked->state.setLayouts.size() && takesSampler(tracked->state.setLayouts[set].get(), binding);
}

bool Store::libraryAllowsVertexInput(VkPipeline library) const {
  const auto* tracked = findSure(*this, library);
  return tracked != nullptr && tracked->state.allowsVertexInput;
}

bool Store::libraryAllowsFragments(VkPipeline library) const {
  const auto* tracked = findSure(*this, library);
  return tracked != nullptr && tracked->state.allowsFragments;
}

}  // namespace strata::objects
