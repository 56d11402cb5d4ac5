// The functions that rules/passes declares.
#include "passes/pass_state.h"
#include "rules/passes/inside.h"
#include "rules/passes/pass-facts.h"

namespace strata::rules {
namespace {

using passes::PassInstance;

const passes::PassSummary& summaryOf(Context& c, VkRenderPass renderPass) {
  return c.at(passes::findSummary(c.call, renderPass));
}

const passes::AttachmentSummary& attachmentAt(Context& c, VkRenderPass renderPass, uint32_t index) {
  return c.at(std::span(summaryOf(c, renderPass).attachments), index);
}

std::span<const VkImageLayout> layoutsAt(Context& c, VkRenderPass renderPass, uint32_t index, bool stencil) {
  const passes::AttachmentSummary& attachment = attachmentAt(c, renderPass, index);
  return stencil ? attachment.stencilLayouts : attachment.layouts;
}

bool agreeIn(Context& c, VkRenderPass renderPass, VkFramebuffer framebuffer, uint64_t passes::Signature::*part) {
  return summaryOf(c, renderPass).signature.*part == c.at(passes::findSignature(c.call, framebuffer)).*part;
}

const PassInstance& currentInstance(Context& c) {
  const auto& instance = c.call.commandBuffer().state<PassInstance>();
  return instance.kind != PassInstance::Kind::kUnknown ? instance : c.doubt<PassInstance>();
}

const passes::SubpassSummary& currentSubpass(Context& c) {
  const PassInstance& instance = currentInstance(c);
  if (instance.kind != PassInstance::Kind::kRenderPass) return instance.dynamic;
  return c.at(std::span(summaryOf(c, instance.renderPass).subpasses), instance.subpass);
}

}  // namespace

uint32_t attachmentCountOf(Context& c, VkRenderPass renderPass) {
  return static_cast<uint32_t>(summaryOf(c, renderPass).attachments.size());
}

const VkAttachmentDescription* attachmentOf(Context& c, VkRenderPass renderPass, uint32_t index) {
  return &attachmentAt(c, renderPass, index).description;
}

uint32_t rolesOf(Context& c, VkRenderPass renderPass, uint32_t index) {
  return attachmentAt(c, renderPass, index).roles;
}

bool resolvesDepthInto(Context& c, VkRenderPass renderPass, uint32_t index) {
  return attachmentAt(c, renderPass, index).isDepthResolve;
}

uint32_t viewsOf(Context& c, VkRenderPass renderPass, uint32_t index) {
  return attachmentAt(c, renderPass, index).views;
}

bool isMultiview(Context& c, VkRenderPass renderPass) { return summaryOf(c, renderPass).isMultiview; }

uint32_t clearValuesNeededBy(Context& c, VkRenderPass renderPass) { return summaryOf(c, renderPass).clearValuesNeeded; }

uint32_t layoutCountOf(Context& c, VkRenderPass renderPass, uint32_t index, bool stencil) {
  return static_cast<uint32_t>(layoutsAt(c, renderPass, index, stencil).size());
}

VkImageLayout layoutOf(Context& c, VkRenderPass renderPass, uint32_t index, bool stencil, uint32_t nth) {
  return c.at(layoutsAt(c, renderPass, index, stencil), nth);
}

bool isKnownToSuit(Context& c, VkRenderPass renderPass, VkFramebuffer framebuffer) {
  const passes::PassSummary* pass = passes::findSummary(c.call, renderPass);
  const auto* summary = objects::findNote<passes::FramebufferSummary>(c.call, framebuffer);
  return pass != nullptr && summary != nullptr && summary->suitedPass.load(std::memory_order_relaxed) == pass->serial;
}

bool hasSameSubpasses(Context& c, VkRenderPass renderPass, VkFramebuffer framebuffer) {
  return agreeIn(c, renderPass, framebuffer, &passes::Signature::subpasses);
}

bool hasSameViewMasks(Context& c, VkRenderPass renderPass, VkFramebuffer framebuffer) {
  return agreeIn(c, renderPass, framebuffer, &passes::Signature::viewMasks);
}

bool hasSameDependencies(Context& c, VkRenderPass renderPass, VkFramebuffer framebuffer) {
  return agreeIn(c, renderPass, framebuffer, &passes::Signature::dependencies);
}

bool isDynamicRendering(Context& c) { return currentInstance(c).kind == PassInstance::Kind::kDynamic; }

bool isInherited(Context& c) { return currentInstance(c).isInherited; }

uint32_t subpassesLeft(Context& c) {
  const PassInstance& instance = currentInstance(c);
  if (instance.kind != PassInstance::Kind::kRenderPass) return 0;
  const size_t count = summaryOf(c, instance.renderPass).subpasses.size();
  return instance.subpass < count ? static_cast<uint32_t>(count - 1 - instance.subpass) : c.doubt<uint32_t>();
}

uint32_t currentColorAttachmentCount(Context& c) { return currentSubpass(c).colorCount; }

uint32_t currentViewMask(Context& c) { return currentSubpass(c).viewMask; }

VkFormat currentDepthStencilFormat(Context& c) { return currentSubpass(c).depthStencilFormat; }

const VkRect2D* currentRenderArea(Context& c) {
  const std::optional<VkRect2D>& area = currentInstance(c).area;
  return area ? &*area : nullptr;
}

uint32_t currentLayerCount(Context& c) { return currentInstance(c).layers; }

}  // namespace strata::rules
