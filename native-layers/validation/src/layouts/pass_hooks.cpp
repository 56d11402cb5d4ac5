// The layouts that render passes need and change, and those that dynamic rendering needs.
#include <bit>

#include "layouts/pass_layouts.h"
#include "modules/layouts.h"
#include "vk/chain.h"

namespace strata::layouts {
namespace {

constexpr VkImageAspectFlags kStencil = VK_IMAGE_ASPECT_STENCIL_BIT;
constexpr VkImageAspectFlags kDepthStencil = VK_IMAGE_ASPECT_DEPTH_BIT | kStencil;

OpenPass& openPassOf(const CallContext& call) { return call.commandBuffer().state<OpenPass>(); }

/// Calls `each` for the layers that are rendered: those of the view mask, or else the first so many.
template <typename Each>
inline void forRenderedLayers(Subresources whole, uint32_t views, uint32_t layers, Each each) {
  const VkImageSubresourceRange all = whole.range;
  if (views == 0) {
    whole.range.layerCount = std::min(all.layerCount, layers);
    each(whole);
  }
  for (; views != 0; views &= views - 1) {
    const auto view = static_cast<uint32_t>(std::countr_zero(views));
    whole.range.baseArrayLayer = all.baseArrayLayer + view;
    whole.range.layerCount = 1;
    if (view < all.layerCount) each(whole);
  }
}

template <typename Each>
void forRenderedParts(const OpenPass& open, const PassLayouts& pass, size_t index, AttachmentLayout layout, Each each) {
  if (index >= open.attachments.size()) return;
  forRenderedLayers(open.attachments[index], pass.views, open.layers, [&](Subresources part) {
    const VkImageAspectFlags aspects = part.range.aspectMask;
    if (layout.main != layout.stencil) {
      part.range.aspectMask = aspects & kStencil;
      each(part, layout.stencil);
      part.range.aspectMask = aspects & ~kStencil;
    }
    each(part, layout.main);
  });
}

void setAttachment(Entry& entry, const OpenPass& open, const PassLayouts& pass, size_t index, AttachmentLayout layout) {
  forRenderedParts(open, pass, index, layout,
                   [&](const Subresources& part, VkImageLayout each) { setLayout(entry, part, each); });
}

/// An attachment that the subpass does not use is between layouts. So, for good, are the layers of a view that are not
/// rendered: the specification exempts them from transitions, but programs and drivers differ on that.
void enterSubpass(Entry& entry, const OpenPass& open) {
  noteTransition(entry.call);
  const PassLayouts* pass = open.layouts();
  const PassLayouts::Subpass* subpass = open.current();
  const bool usesAll = subpass != nullptr && pass->views == 0 && subpass->uses.size() == open.attachments.size() &&
                       subpass->uses.size() == pass->attachments.size();
  for (const Subresources& attachment : open.attachments) {
    if (!usesAll || attachment.range.layerCount > open.layers) setLayout(entry, attachment, kUnknownLayout);
  }
  if (subpass == nullptr) return;
  for (const auto& use : subpass->uses) setAttachment(entry, open, *pass, use.attachment, use.layout);
}

std::span<const VkImageView> viewsOf(const VkRenderPassBeginInfo& begin, const VkFramebufferCreateInfo& framebuffer) {
  if ((framebuffer.flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT) == 0) {
    return items(framebuffer.pAttachments, framebuffer.attachmentCount);
  }
  const auto* given = findInChain<VkRenderPassAttachmentBeginInfo>(begin.pNext);
  return given != nullptr ? items(given->pAttachments, given->attachmentCount) : std::span<const VkImageView>();
}

void beginPass(Entry& entry, const VkRenderPassBeginInfo* begin, const char* id) {
  OpenPass& open = openPassOf(entry.call);
  open.close();
  if (begin == nullptr) return;
  const auto* framebuffer = objects::findSure(entry.call, begin->framebuffer);
  if (framebuffer == nullptr) framebuffer = objects::findTracked(objects::storeOf(entry.call), begin->framebuffer);
  if (framebuffer == nullptr) return;
  if (!entry.call.hasErrors() && !framebuffer->ambiguous) {
    open.renderPass = objects::Ref<VkRenderPass>(objects::findSure(entry.call, begin->renderPass));
  }
  open.layers = framebuffer->info.layers;
  for (VkImageView view : viewsOf(*begin, framebuffer->info)) {
    VkImageAspectFlags& aspects = open.attachments.emplace_back(shownBy(entry.call, view)).range.aspectMask;
    if ((aspects & kDepthStencil) != 0) aspects = kDepthStencil;
  }

  const PassLayouts* pass = open.layouts();
  for (size_t index = 0; pass != nullptr && index < pass->attachments.size(); ++index) {
    const AttachmentLayout initial = pass->attachments[index].initial;
    if (initial == AttachmentLayout{VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_UNDEFINED}) continue;
    forRenderedParts(open, *pass, index, initial,
                     [&](const Subresources& part, VkImageLayout layout) { expectLayout(entry, part, layout, id); });
  }
  enterSubpass(entry, open);
}

template <typename PassOn>
void followBegin(CallContext& call, const VkRenderPassBeginInfo* begin, const char* id, PassOn passOn) {
  journal::follow(
      call, [&](Entry& entry) { beginPass(entry, begin, id); }, passOn);
}

void expectAttachment(Entry& entry, const VkRenderingInfo& info, const VkRenderingAttachmentInfo& attachment,
                      VkImageAspectFlags aspect) {
  const auto expect = [&](VkImageView view, VkImageLayout layout) {
    Subresources whole = shownBy(entry.call, view);
    if (aspect != 0) whole.range.aspectMask = aspect;
    forRenderedLayers(whole, info.viewMask, info.layerCount, [&](const Subresources& part) {
      expectLayout(entry, part, layout, "STRATA-layouts-rendering-attachment");
    });
  };
  if (attachment.imageView == VK_NULL_HANDLE) return;
  expect(attachment.imageView, attachment.imageLayout);
  if (attachment.resolveMode != VK_RESOLVE_MODE_NONE)
    expect(attachment.resolveImageView, attachment.resolveImageLayout);
}

template <typename Info>
VkResult noteLayouts(const CallContext& call, VkResult result, const Info* info, const VkRenderPass* made) {
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  if (auto* layouts = objects::editNote<PassLayouts>(call, *made)) *layouts = layoutsOf(*info);
  return result;
}

}  // namespace

VkResult hooks::vkCreateRenderPass(Call<PFN_vkCreateRenderPass>& call, VkDevice device,
                                   const VkRenderPassCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                   VkRenderPass* pRenderPass) {
  return noteLayouts(call, call.next(device, pCreateInfo, pAllocator, pRenderPass), pCreateInfo, pRenderPass);
}

VkResult hooks::vkCreateRenderPass2(Call<PFN_vkCreateRenderPass2>& call, VkDevice device,
                                    const VkRenderPassCreateInfo2* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkRenderPass* pRenderPass) {
  return noteLayouts(call, call.next(device, pCreateInfo, pAllocator, pRenderPass), pCreateInfo, pRenderPass);
}

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  followBegin(call, pRenderPassBegin, "VUID-vkCmdBeginRenderPass-initialLayout-00900",
              [&] { call.next(commandBuffer, pRenderPassBegin, contents); });
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin,
                                  const VkSubpassBeginInfo* pSubpassBeginInfo) {
  followBegin(call, pRenderPassBegin, "VUID-vkCmdBeginRenderPass2-initialLayout-03100",
              [&] { call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo); });
}

void hooks::onSubpassChange(AnyCall& call) {
  OpenPass& open = openPassOf(call.context);
  ++open.subpass;
  journal::follow(
      call.context, [&](Entry& entry) { enterSubpass(entry, open); }, [&] { call.next(); });
}

void hooks::onRenderPassEnd(AnyCall& call) {
  OpenPass& open = openPassOf(call.context);
  const auto finish = [&](Entry& entry) {
    noteTransition(entry.call);
    const PassLayouts* pass = open.layouts();
    for (size_t index = 0; pass != nullptr && index < pass->attachments.size(); ++index) {
      setAttachment(entry, open, *pass, index, pass->attachments[index].final);
    }
  };
  journal::follow(call.context, finish, [&] { call.next(); });
  open.close();
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  const auto expectAll = [&](Entry& entry) {
    if (call.hasErrors()) return;
    const VkRenderingInfo& info = *pRenderingInfo;
    for (const auto& each : items(info.pColorAttachments, info.colorAttachmentCount)) {
      expectAttachment(entry, info, each, 0);
    }
    for (const auto& each : items(info.pDepthAttachment, 1)) {
      expectAttachment(entry, info, each, VK_IMAGE_ASPECT_DEPTH_BIT);
    }
    for (const auto& each : items(info.pStencilAttachment, 1)) expectAttachment(entry, info, each, kStencil);
  };
  journal::follow(call, expectAll, [&] { call.next(commandBuffer, pRenderingInfo); });
}

}  // namespace strata::layouts
