#include "layouts/pass_layouts.h"

#include "vk/chain.h"

namespace strata::layouts {
namespace {

constexpr AttachmentLayout kUnknownLayouts{kUnknownLayout, kUnknownLayout};

/// The structs of the first form have no chain.
template <typename T, typename Host>
const T* linkOf(const Host& host) {
  if constexpr (requires { host.pNext; }) return findInChain<T>(host.pNext);
  return nullptr;
}

template <typename Description>
PassLayouts::Attachment endsOf(const Description& given) {
  // Attachments that alias change each other's layouts.
  if ((given.flags & VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT) != 0) return {kUnknownLayouts, kUnknownLayouts};
  const auto* stencil = linkOf<VkAttachmentDescriptionStencilLayout>(given);
  return {{given.initialLayout, stencil != nullptr ? stencil->stencilInitialLayout : given.initialLayout},
          {given.finalLayout, stencil != nullptr ? stencil->stencilFinalLayout : given.finalLayout}};
}

template <typename Reference>
void addUses(PassLayouts& pass, std::span<const Reference> references) {
  std::vector<PassLayouts::Use>& uses = pass.subpasses.back().uses;
  for (const Reference& reference : references) {
    if (reference.attachment >= pass.attachments.size()) continue;
    const auto* stencil = linkOf<VkAttachmentReferenceStencilLayout>(reference);
    AttachmentLayout layout{reference.layout, stencil != nullptr ? stencil->stencilLayout : reference.layout};
    if (pass.attachments[reference.attachment].final == kUnknownLayouts) layout = kUnknownLayouts;
    const auto earlier = std::ranges::find(uses, reference.attachment, &PassLayouts::Use::attachment);
    if (earlier == uses.end()) {
      uses.push_back({reference.attachment, layout});
    } else if (earlier->layout != layout) {
      earlier->layout = kUnknownLayouts;
    }
  }
}

template <typename Info>
PassLayouts layoutsOfEither(const Info& info) {
  PassLayouts pass;
  for (const auto& each : items(info.pAttachments, info.attachmentCount)) pass.attachments.push_back(endsOf(each));
  for (const auto& subpass : items(info.pSubpasses, info.subpassCount)) {
    PassLayouts::Subpass& added = pass.subpasses.emplace_back();
    for (const auto& color : items(subpass.pColorAttachments, subpass.colorAttachmentCount)) {
      added.colors.push_back(color.attachment);
    }
    if (subpass.pDepthStencilAttachment != nullptr) added.depthStencil = subpass.pDepthStencilAttachment->attachment;
    addUses(pass, items(subpass.pInputAttachments, subpass.inputAttachmentCount));
    addUses(pass, items(subpass.pColorAttachments, subpass.colorAttachmentCount));
    addUses(pass, items(subpass.pResolveAttachments, subpass.colorAttachmentCount));
    addUses(pass, items(subpass.pDepthStencilAttachment, 1));
    if (const auto* resolve = linkOf<VkSubpassDescriptionDepthStencilResolve>(subpass)) {
      addUses(pass, items(resolve->pDepthStencilResolveAttachment, 1));
    }
  }
  return pass;
}

}  // namespace

PassLayouts layoutsOf(const VkRenderPassCreateInfo& info) {
  PassLayouts pass = layoutsOfEither(info);
  if (const auto* multiview = findInChain<VkRenderPassMultiviewCreateInfo>(info.pNext)) {
    for (const uint32_t mask : items(multiview->pViewMasks, multiview->subpassCount)) pass.views |= mask;
  }
  return pass;
}

PassLayouts layoutsOf(const VkRenderPassCreateInfo2& info) {
  PassLayouts pass = layoutsOfEither(info);
  for (const auto& subpass : items(info.pSubpasses, info.subpassCount)) pass.views |= subpass.viewMask;
  return pass;
}

}  // namespace strata::layouts
