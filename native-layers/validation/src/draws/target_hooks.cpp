// The attachments that are drawn to. These hooks come after those of src/passes, and read what they noted.
#include "draws/draw_state.h"
#include "modules/draws.h"
#include "passes/pass_state.h"
#include "vk/chain.h"

namespace strata::draws {
namespace {

using pipelines::Targets;

DrawState& enterSubpass(const CallContext& call) {
  DrawState& state = stateOf(call);
  const auto& instance = call.commandBuffer().state<passes::PassInstance>();
  state.targets = instance.kind == passes::PassInstance::Kind::kRenderPass
                      ? pipelines::targetsOf(call, instance.renderPass, instance.subpass)
                      : pipelines::kUnknownTargets;
  for (uint32_t index = 0; index < state.targets.colorCount; ++index) {
    const uint32_t place = state.targets.colorAttachments[index];
    state.colorViews[index] = place < state.attachments.size() ? state.attachments[place] : VK_NULL_HANDLE;
  }
  state.subpassSamples = 0;
  state.changes = kAllChanged;
  return state;
}

void noteRendering(const CallContext& call, DrawState& state, const VkRenderingInfo& info) {
  Targets& targets = state.targets;
  targets = {.kind = Targets::Kind::kDynamic, .viewMask = info.viewMask};
  const objects::Store& store = objects::storeOf(call);
  const auto use = [&](const VkRenderingAttachmentInfo* attachment) {
    if (attachment == nullptr || attachment->imageView == VK_NULL_HANDLE) return VK_FORMAT_UNDEFINED;
    const auto* view = objects::findSure(store, attachment->imageView);
    const auto* image = view != nullptr ? objects::findSure(store, view->info.image) : nullptr;
    if (image == nullptr) {
      targets.kind = Targets::Kind::kUnknown;
      return VK_FORMAT_UNDEFINED;
    }
    targets.samples |= image->info.samples;
    return view->info.format;
  };
  for (const VkRenderingAttachmentInfo& color : items(info.pColorAttachments, info.colorAttachmentCount)) {
    state.colorViews[targets.colorCount % Targets::kMaxColors] = color.imageView;
    state.attachments.push_back(color.imageView);
    targets.addColor(use(&color));
  }
  if (info.pDepthAttachment != nullptr) state.attachments.push_back(info.pDepthAttachment->imageView);
  targets.depthFormat = use(info.pDepthAttachment);
  targets.stencilFormat = use(info.pStencilAttachment);
  if (targets.depthFormat != VK_FORMAT_UNDEFINED) targets.depthLayout = info.pDepthAttachment->imageLayout;
  if (targets.stencilFormat != VK_FORMAT_UNDEFINED) targets.stencilLayout = info.pStencilAttachment->imageLayout;
}

}  // namespace

void hooks::onRecordingBegin(const CallContext& call, const VkCommandBufferBeginInfo* pBeginInfo) {
  DrawState& state = stateOf(call);
  forgetBindings(state);
  state.attachments.clear();
  enterSubpass(call);
  if (call.commandBuffer().state<passes::PassInstance>().kind == passes::PassInstance::Kind::kDynamic) {
    const auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfo>(pBeginInfo->pInheritanceInfo->pNext);
    state.targets = pipelines::targetsOfFormats(*rendering);
    state.colorViews = {};
    if (state.targets.usesColor() || state.targets.usesDepthStencil()) {
      state.targets.samples = rendering->rasterizationSamples;
    }
  }
}

void hooks::onRenderPassBegin(const CallContext& call, const VkRenderPassBeginInfo* begin) {
  std::span<const VkImageView> views;
  const auto* framebuffer = call.hasErrors() ? nullptr : objects::findSure(call, begin->framebuffer);
  if (framebuffer != nullptr && (framebuffer->info.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) == 0) {
    views = items(framebuffer->info.pAttachments, framebuffer->info.attachmentCount);
  } else if (framebuffer != nullptr) {
    const auto* given = findInChain<VkRenderPassAttachmentBeginInfo>(begin->pNext);
    if (given != nullptr) views = items(given->pAttachments, given->attachmentCount);
  }
  stateOf(call).attachments.assign(views.begin(), views.end());
  enterSubpass(call);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  DrawState& state = enterSubpass(call);
  state.attachments.clear();
  if (!call.hasErrors()) noteRendering(call, state, *pRenderingInfo);
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onNextSubpass(AnyCall& call) { enterSubpass(call.context); }

}  // namespace strata::draws
