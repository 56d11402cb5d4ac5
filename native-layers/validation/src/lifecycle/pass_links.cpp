#include "lifecycle/pass_links.h"

#include "passes/pass_state.h"
#include "vk/chain.h"

namespace strata::lifecycle {

void RenderingFormats::set(const VkCommandBufferInheritanceRenderingInfo& inherited) {
  const auto colors = items(inherited.pColorAttachmentFormats, inherited.colorAttachmentCount);
  colors_.assign(colors.begin(), colors.end());
  info_ = inherited;
  info_.pNext = nullptr;
  info_.pColorAttachmentFormats = colors_.data();
  isKnown_ = colors.size() == inherited.colorAttachmentCount;
}

void RenderingFormats::set(const CallContext& call, const VkRenderingInfo& begun) {
  isKnown_ = true;
  const auto formatOf = [&](const VkRenderingAttachmentInfo* attachment) {
    if (attachment == nullptr || attachment->imageView == VK_NULL_HANDLE) return VK_FORMAT_UNDEFINED;
    const auto* view = objects::findSure(call, attachment->imageView);
    if (view == nullptr) isKnown_ = false;
    return view != nullptr ? view->info.format : VK_FORMAT_UNDEFINED;
  };
  colors_.clear();
  for (const auto& color : items(begun.pColorAttachments, begun.colorAttachmentCount)) {
    colors_.push_back(formatOf(&color));
  }
  info_ = {.flags = begun.flags,
           .viewMask = begun.viewMask,
           .colorAttachmentCount = static_cast<uint32_t>(colors_.size()),
           .pColorAttachmentFormats = colors_.data(),
           .depthAttachmentFormat = formatOf(begun.pDepthAttachment),
           .stencilAttachmentFormat = formatOf(begun.pStencilAttachment)};
}

void Inheritance::set(const CallContext& call, const VkCommandBufferBeginInfo* begin) {
  info.reset();
  signature.reset();
  formats.forget();
  if (call.hasErrors() || call.commandBuffer().level != VK_COMMAND_BUFFER_LEVEL_SECONDARY) return;
  if (begin->pInheritanceInfo == nullptr) return;
  VkCommandBufferInheritanceInfo& kept = info.emplace(*begin->pInheritanceInfo);
  kept.pNext = nullptr;
  if ((begin->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) == 0) kept.renderPass = VK_NULL_HANDLE;
  if (kept.renderPass != VK_NULL_HANDLE) {
    if (const auto* pass = passes::findSummary(call, kept.renderPass)) signature = pass->signature;
    return;
  }
  kept.framebuffer = VK_NULL_HANDLE;
  if ((begin->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) == 0) return;
  const auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfo>(begin->pInheritanceInfo->pNext);
  if (rendering != nullptr) formats.set(*rendering);
}

void Suspensions::clear() {
  steps_.clear();
  suspendsOrResumes_ = endsSuspended_ = false;
}

void Suspensions::add(Step step) {
  if (step.kind == Step::Kind::kResume || step.kind == Step::Kind::kSuspend) {
    suspendsOrResumes_ = true;
    endsSuspended_ = step.kind == Step::Kind::kSuspend;
  } else if (!steps_.empty() && steps_.back().kind != Step::Kind::kSuspend) {
    return;
  }
  steps_.push_back(step);
}

}  // namespace strata::lifecycle
