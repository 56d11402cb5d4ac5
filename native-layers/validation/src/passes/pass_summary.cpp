#include "passes/pass_summary.h"

#include <algorithm>

#include "strata/modules/rules/format_facts.h"
#include "strata/support/items.h"
#include "vk/chain.h"

namespace strata::passes {
namespace {

enum Role : uint8_t { kInput, kColor, kResolve, kDepthStencil, kDepthResolve };

template <typename... Values>
void mix(uint64_t& hash, Values... values) {
  for (const uint64_t value : {static_cast<uint64_t>(values)...}) {
    hash = (hash + value + 1) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 29;
  }
}

/// The structs of the first form have no chain.
template <typename T, typename Host>
const T* chainedTo(const Host& host) {
  if constexpr (requires { host.pNext; }) return findInChain<T>(host.pNext);
  return nullptr;
}

void addOnce(std::vector<VkImageLayout>& layouts, VkImageLayout layout) {
  if (std::ranges::find(layouts, layout) == layouts.end()) layouts.push_back(layout);
}

template <typename Description>
void addAttachment(PassSummary& pass, const Description& given) {
  AttachmentSummary& attachment = pass.attachments.emplace_back();
  attachment.description = {given.flags,          given.format,        given.samples,
                            given.loadOp,         given.storeOp,       given.stencilLoadOp,
                            given.stencilStoreOp, given.initialLayout, given.finalLayout};
  addOnce(attachment.layouts, given.initialLayout);
  addOnce(attachment.layouts, given.finalLayout);

  const rules::FormatFacts* format = rules::findFormat(given.format);
  const bool hasStencil = format != nullptr && format->stencilBits > 0;
  const bool isStencilOnly = hasStencil && format->depthBits == 0;
  const bool isDepthOnly = format != nullptr && format->depthBits > 0 && !hasStencil;
  const auto* stencil = chainedTo<VkAttachmentDescriptionStencilLayout>(given);
  if (stencil != nullptr && !isDepthOnly) {
    addOnce(attachment.stencilLayouts, stencil->stencilInitialLayout);
    addOnce(attachment.stencilLayouts, stencil->stencilFinalLayout);
  }
  if ((given.loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR && !isStencilOnly) ||
      (given.stencilLoadOp == VK_ATTACHMENT_LOAD_OP_CLEAR && hasStencil)) {
    pass.clearValuesNeeded = static_cast<uint32_t>(pass.attachments.size());
  }
}

/// To the subpass that was added last.
template <typename Reference>
void addUses(PassSummary& pass, Role role, const Reference* references, uint32_t count, bool isOnlySubpass) {
  SubpassSummary& subpass = pass.subpasses.back();
  for (uint32_t slot = 0; references != nullptr && slot < count; ++slot) {
    const Reference& reference = references[slot];
    if (reference.attachment >= pass.attachments.size()) continue;
    AttachmentSummary& attachment = pass.attachments[reference.attachment];
    attachment.views |= subpass.viewMask;
    if (role == kInput) attachment.roles |= VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    if (role == kColor || role == kResolve) attachment.roles |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    if (role == kDepthResolve) attachment.isDepthResolve = true;
    if (role == kDepthStencil) {
      attachment.roles |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
      subpass.depthStencilFormat = attachment.description.format;
    }
    addOnce(attachment.layouts, reference.layout);
    if (const auto* stencil = chainedTo<VkAttachmentReferenceStencilLayout>(reference)) {
      addOnce(attachment.stencilLayouts, stencil->stencilLayout);
    }

    // Passes of one subpass are compatible whatever they resolve.
    if (isOnlySubpass && (role == kResolve || role == kDepthResolve)) continue;
    mix(pass.signature.subpasses, role, slot, attachment.description.format, attachment.description.samples);
  }
}

template <typename Subpass>
void addSubpass(PassSummary& pass, const Subpass& given, uint32_t viewMask, bool isOnly) {
  pass.subpasses.push_back({.viewMask = viewMask, .colorCount = given.colorAttachmentCount});
  mix(pass.signature.subpasses, pass.subpasses.size());
  if (viewMask != 0) {
    pass.isMultiview = true;
    mix(pass.signature.viewMasks, viewMask);
  }
  addUses(pass, kInput, given.pInputAttachments, given.inputAttachmentCount, isOnly);
  addUses(pass, kColor, given.pColorAttachments, given.colorAttachmentCount, isOnly);
  addUses(pass, kResolve, given.pResolveAttachments, given.colorAttachmentCount, isOnly);
  addUses(pass, kDepthStencil, given.pDepthStencilAttachment, 1, isOnly);
  if (const auto* resolve = chainedTo<VkSubpassDescriptionDepthStencilResolve>(given)) {
    addUses(pass, kDepthResolve, resolve->pDepthStencilResolveAttachment, 1, isOnly);
  }
}

template <typename Scopes>
void mixScopes(uint64_t& hash, const Scopes& scopes) {
  mix(hash, scopes.srcStageMask, scopes.dstStageMask, scopes.srcAccessMask, scopes.dstAccessMask);
}

template <typename Info, typename ViewMaskAt>
PassSummary summarizeEither(const Info& info, ViewMaskAt viewMaskAt) {
  PassSummary pass;
  for (const auto& attachment : items(info.pAttachments, info.attachmentCount)) addAttachment(pass, attachment);
  for (const auto& subpass : items(info.pSubpasses, info.subpassCount)) {
    addSubpass(pass, subpass, viewMaskAt(pass.subpasses.size()), info.subpassCount == 1);
  }
  for (const auto& dependency : items(info.pDependencies, info.dependencyCount)) {
    mix(pass.signature.dependencies, dependency.srcSubpass, dependency.dstSubpass, dependency.dependencyFlags);
    if (const auto* barrier = chainedTo<VkMemoryBarrier2>(dependency)) {
      mixScopes(pass.signature.dependencies, *barrier);
    } else {
      mixScopes(pass.signature.dependencies, dependency);
    }
  }
  return pass;
}

}  // namespace

PassSummary summarize(const VkRenderPassCreateInfo& info) {
  const auto* views = findInChain<VkRenderPassMultiviewCreateInfo>(info.pNext);
  return summarizeEither(info, [&](size_t index) {
    return views != nullptr && views->pViewMasks != nullptr && index < views->subpassCount ? views->pViewMasks[index]
                                                                                           : 0;
  });
}

PassSummary summarize(const VkRenderPassCreateInfo2& info) {
  return summarizeEither(info, [&](size_t index) { return info.pSubpasses[index].viewMask; });
}

}  // namespace strata::passes
