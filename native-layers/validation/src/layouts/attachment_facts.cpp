// The functions that rules/passes/attached.ts declares.
#include "layouts/pass_layouts.h"
#include "passes/pass_state.h"
#include "rules/passes/attached.h"

namespace strata::rules {
namespace {

using layouts::OpenPass;

const OpenPass& openPassIn(Context& c) { return c.call.commandBuffer().state<OpenPass>(); }

const layouts::PassLayouts::Subpass* subpassIn(Context& c) {
  const auto* subpass = openPassIn(c).current();
  return subpass != nullptr ? subpass : c.doubt<const layouts::PassLayouts::Subpass*>();
}

VkImage imageOfAttachment(Context& c, uint32_t attachment) {
  const auto& attachments = openPassIn(c).attachments;
  return attachment < attachments.size() ? attachments[attachment].image : VK_NULL_HANDLE;
}

}  // namespace

VkRenderPass openRenderPass(Context& c) {
  const auto& instance = c.call.commandBuffer().state<passes::PassInstance>();
  return instance.kind == passes::PassInstance::Kind::kRenderPass ? instance.renderPass : c.doubt<VkRenderPass>();
}

uint32_t openSubpass(Context& c) { return c.call.commandBuffer().state<passes::PassInstance>().subpass; }

bool subpassUsesImage(Context& c, VkImage image) {
  const auto* subpass = subpassIn(c);
  return subpass != nullptr && std::ranges::any_of(subpass->uses, [&](const layouts::PassLayouts::Use& use) {
           const VkImage used = imageOfAttachment(c, use.attachment);
           return used == image || used == VK_NULL_HANDLE;
         });
}

VkImage imageToClear(Context& c, const VkClearAttachment& clear) {
  const auto* subpass = subpassIn(c);
  if (subpass == nullptr) return VK_NULL_HANDLE;
  if ((clear.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT) == 0) return imageOfAttachment(c, subpass->depthStencil);
  const bool exists = clear.colorAttachment < subpass->colors.size();
  return exists ? imageOfAttachment(c, subpass->colors[clear.colorAttachment]) : VK_NULL_HANDLE;
}

}  // namespace strata::rules
