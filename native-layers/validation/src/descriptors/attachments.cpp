#include "descriptors/attachments.h"

#include "descriptors/bound_sets.h"
#include "draws/draw_state.h"
#include "layouts/subresources.h"
#include "modules/descriptors.h"
#include "passes/pass_state.h"
#include "pipelines/pipeline_summary.h"

namespace strata::descriptors {
namespace {

using passes::PassInstance;

/// Calls `visit(pass, subpass)` with the create info of the open render pass, in either form. False without one.
template <typename Visit>
bool withSubpass(const CallContext& call, Visit visit) {
  const auto& instance = call.commandBuffer().state<PassInstance>();
  if (instance.kind != PassInstance::Kind::kRenderPass) return false;
  const auto* pass = objects::findSure(call, instance.renderPass);
  const auto inForm = [&](const auto* info) {
    if (info == nullptr || instance.subpass >= items(info->pSubpasses, info->subpassCount).size()) return false;
    visit(*info, info->pSubpasses[instance.subpass]);
    return true;
  };
  return pass != nullptr &&
         (inForm(pass->info.as<VkRenderPassCreateInfo>()) || inForm(pass->info.as<VkRenderPassCreateInfo2>()));
}

/// With a null image if it is not known.
layouts::Subresources attachedAt(const CallContext& call, uint32_t index) {
  const std::vector<VkImageView>& views = draws::stateOf(call).attachments;
  return index < views.size() ? layouts::shownBy(call, views[index]) : layouts::Subresources{};
}

bool overlap(const layouts::Subresources& one, const layouts::Subresources& other) {
  const auto meet = [&](uint32_t VkImageSubresourceRange::*first, uint32_t VkImageSubresourceRange::*count) {
    return one.range.*first < other.range.*first + other.range.*count &&
           other.range.*first < one.range.*first + one.range.*count;
  };
  return one.image != VK_NULL_HANDLE && one.image == other.image &&
         meet(&VkImageSubresourceRange::baseMipLevel, &VkImageSubresourceRange::levelCount) &&
         meet(&VkImageSubresourceRange::baseArrayLayer, &VkImageSubresourceRange::layerCount);
}

constexpr uint32_t kDepth = UINT32_MAX;

/// Only what the pipeline's own, static state makes certain.
bool writesAttachment(const CallContext& call, uint32_t color) {
  const auto* pipeline = call.commandBuffer().state<pipelines::BoundPipelines>().graphics.object.get();
  const auto* info = pipeline != nullptr ? pipeline->info.as<VkGraphicsPipelineCreateInfo>() : nullptr;
  if (info == nullptr) return false;
  if (const auto* dynamic = info->pDynamicState) {
    for (const VkDynamicState state : items(dynamic->pDynamicStates, dynamic->dynamicStateCount)) {
      const bool isHarmless = state <= VK_DYNAMIC_STATE_STENCIL_REFERENCE ||
                              state == VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT ||
                              state == VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT;
      if (!isHarmless) return false;
    }
  }
  if (color == kDepth) {
    const auto* depth = info->pDepthStencilState;
    return depth != nullptr && depth->depthTestEnable != VK_FALSE && depth->depthWriteEnable != VK_FALSE;
  }
  const auto* blend = info->pColorBlendState;
  return blend != nullptr && blend->pNext == nullptr &&
         color < items(blend->pAttachments, blend->attachmentCount).size() &&
         blend->pAttachments[color].colorWriteMask != 0;
}

}  // namespace

Overlap overlapOf(const CallContext& call, VkImageView view) {
  const layouts::Subresources shown = layouts::shownBy(call, view);
  const auto* image = objects::findSure(call, shown.image);
  // The slices of a 3D image are not told apart.
  if (image == nullptr || image->info.imageType == VK_IMAGE_TYPE_3D) return {};
  Overlap found;
  const auto compare = [&](uint32_t attachment, uint32_t color) {
    if (color == kDepth && (shown.range.aspectMask & VK_IMAGE_ASPECT_DEPTH_BIT) == 0) return;
    if (!overlap(shown, attachedAt(call, attachment))) return;
    found = {true, found.isWritten || writesAttachment(call, color)};
  };
  withSubpass(call, [&](const auto&, const auto& subpass) {
    const auto colors = items(subpass.pColorAttachments, subpass.colorAttachmentCount);
    for (uint32_t color = 0; color < colors.size(); ++color) compare(colors[color].attachment, color);
    if (subpass.pDepthStencilAttachment != nullptr) compare(subpass.pDepthStencilAttachment->attachment, kDepth);
  });
  if (const auto& instance = call.commandBuffer().state<PassInstance>();
      instance.kind == PassInstance::Kind::kDynamic) {
    for (uint32_t color = 0; color < instance.dynamic.colorCount; ++color) compare(color, color);
    compare(instance.dynamic.colorCount, kDepth);
  }
  return found;
}

bool showsInput(const CallContext& call, VkImageView view, std::optional<uint32_t> index) {
  const auto* tracked = objects::findSure(call, view);
  bool shows = true;
  withSubpass(call, [&](const auto& pass, const auto& subpass) {
    const auto inputs = items(subpass.pInputAttachments, subpass.inputAttachmentCount);
    if (!index || *index >= inputs.size() || tracked == nullptr) return;
    const uint32_t attachment = inputs[*index].attachment;
    if (attachment >= items(pass.pAttachments, pass.attachmentCount).size()) return;
    const layouts::Subresources attached = attachedAt(call, attachment);
    shows = tracked->info.format == pass.pAttachments[attachment].format &&
            (attached.image == VK_NULL_HANDLE || overlap(attached, layouts::shownBy(call, view)));
  });
  return shows;
}

void hooks::onSubpass(AnyCall& call) { ++call.commandBuffer().state<Bindings>().era; }

}  // namespace strata::descriptors
