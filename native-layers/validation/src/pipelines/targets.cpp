#include "pipelines/targets.h"

#include <algorithm>

#include "strata/modules/rules/format_facts.h"
#include "vk/chain.h"

namespace strata::pipelines {
namespace {

/// A note of a render pass.
struct SubpassTargets {
  std::vector<Targets> bySubpass;
};

VkImageLayout stencilLayoutOf(const VkAttachmentReference& reference) { return reference.layout; }

VkImageLayout stencilLayoutOf(const VkAttachmentReference2& reference) {
  const auto* stencil = findInChain<VkAttachmentReferenceStencilLayout>(reference.pNext);
  return stencil != nullptr ? stencil->stencilLayout : reference.layout;
}

/// 0 if it may read any.
VkImageAspectFlags inputAspectsOf(const VkRenderPassCreateInfo& info, uint32_t subpass, uint32_t input) {
  VkImageAspectFlags aspects = 0;
  if (const auto* given = findInChain<VkRenderPassInputAttachmentAspectCreateInfo>(info.pNext)) {
    for (const auto& each : items(given->pAspectReferences, given->aspectReferenceCount)) {
      if (each.subpass == subpass && each.inputAttachmentIndex == input) aspects |= each.aspectMask;
    }
  }
  return aspects;
}

VkImageAspectFlags inputAspectsOf(const VkRenderPassCreateInfo2& info, uint32_t subpass, uint32_t input) {
  return info.pSubpasses[subpass].pInputAttachments[input].aspectMask;
}

template <typename Info>
void addInputs(Targets& targets, const Info& info) {
  const auto& subpass = info.pSubpasses[targets.subpass];
  const auto inputs = items(subpass.pInputAttachments, subpass.inputAttachmentCount);
  targets.inputCount = static_cast<uint32_t>(inputs.size());
  for (uint32_t index = 0; index < std::min(targets.inputCount, 64U); ++index) {
    const uint64_t bit = uint64_t{1} << index;
    if (inputs[index].attachment == VK_ATTACHMENT_UNUSED) targets.unusedInputs |= bit;
    const VkImageAspectFlags aspects = inputAspectsOf(info, targets.subpass, index);
    if (aspects == VK_IMAGE_ASPECT_STENCIL_BIT) targets.inputsWithoutDepth |= bit;
    if (aspects == VK_IMAGE_ASPECT_DEPTH_BIT) targets.inputsWithoutStencil |= bit;
  }
}

template <typename Info>
void addAttachments(Targets& targets, const Info* info) {
  if (info == nullptr || targets.subpass >= items(info->pSubpasses, info->subpassCount).size()) return;
  targets.kind = Targets::Kind::kRenderPass;
  const auto attachments = items(info->pAttachments, info->attachmentCount);
  const auto use = [&](uint32_t index) {
    if (index >= attachments.size()) return VK_FORMAT_UNDEFINED;
    targets.samples |= attachments[index].samples;
    return attachments[index].format;
  };
  const auto& subpass = info->pSubpasses[targets.subpass];
  for (const auto& color : items(subpass.pColorAttachments, subpass.colorAttachmentCount)) {
    targets.colorAttachments[targets.colorCount % Targets::kMaxColors] = color.attachment;
    targets.addColor(use(color.attachment));
  }
  if (const auto* reference = subpass.pDepthStencilAttachment) {
    const VkFormat format = use(reference->attachment);
    const rules::FormatFacts* facts = rules::findFormat(format);
    if (facts != nullptr && facts->depthBits > 0) targets.depthFormat = format;
    if (facts != nullptr && facts->stencilBits > 0) targets.stencilFormat = format;
    targets.depthLayout = reference->layout;
    targets.stencilLayout = stencilLayoutOf(*reference);
  }
  addInputs(targets, *info);
}

}  // namespace

bool Targets::usesColor() const {
  return std::ranges::any_of(colorFormats, [](VkFormat format) { return format != VK_FORMAT_UNDEFINED; });
}

void Targets::addColor(VkFormat format) {
  if (colorCount == kMaxColors) {
    kind = Kind::kUnknown;
  } else {
    colorFormats[colorCount++] = format;
  }
}

void noteTargets(objects::Tracked<VkRenderPass>& pass, const passes::PassSummary& summary) {
  auto& all = pass.notes.edit<SubpassTargets>().bySubpass;
  for (uint32_t subpass = 0; subpass < summary.subpasses.size(); ++subpass) {
    all.push_back({.viewMask = summary.subpasses[subpass].viewMask,
                   .signature = summary.signature,
                   .passSerial = summary.serial,
                   .subpass = subpass});
    addAttachments(all.back(), pass.info.as<VkRenderPassCreateInfo>());
    addAttachments(all.back(), pass.info.as<VkRenderPassCreateInfo2>());
  }
}

const Targets& targetsOf(const CallContext& call, VkRenderPass renderPass, uint32_t subpass) {
  const auto* note = objects::findNote<SubpassTargets>(call, renderPass);
  return note != nullptr && subpass < note->bySubpass.size() ? note->bySubpass[subpass] : kUnknownTargets;
}

}  // namespace strata::pipelines
