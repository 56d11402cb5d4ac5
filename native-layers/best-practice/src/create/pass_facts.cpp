// Render passes of both kinds, and dynamic rendering, in one form.
#include <algorithm>

#include "facts.h"
#include "hooks.h"
#include "strata/modules/rules/format_facts.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

template <typename Info>
void addDependencies(const Info& info, PassFacts& facts) {
  struct Merged {
    Stages sources = 0;
    Stages destinations = 0;
  };
  Merged entry;
  Merged exit;
  for (const auto& each : items(info.pDependencies, info.dependencyCount)) {
    if (each.srcSubpass != VK_SUBPASS_EXTERNAL && each.dstSubpass != VK_SUBPASS_EXTERNAL) continue;
    const VkMemoryBarrier2* barrier = nullptr;
    if constexpr (requires { each.pNext; }) barrier = findInChain<VkMemoryBarrier2>(each.pNext);
    Merged& merged = each.srcSubpass == VK_SUBPASS_EXTERNAL ? entry : exit;
    merged.sources |= sourceStages(barrier != nullptr ? barrier->srcStageMask : each.srcStageMask);
    merged.destinations |= destinationStages(barrier != nullptr ? barrier->dstStageMask : each.dstStageMask);
  }
  facts.entry.add(entry.sources, entry.destinations);
  facts.exit.add(exit.sources, exit.destinations);
}

template <typename Description>
void addSubpass(const Description& given, PassFacts& facts) {
  const auto putOnTile = [&](const auto* references, uint32_t count) {
    for (const auto& each : items(references, count)) {
      if (each.attachment < facts.attachments.size()) facts.attachments[each.attachment].isOnTile = true;
    }
  };
  putOnTile(given.pColorAttachments, given.colorAttachmentCount);
  putOnTile(given.pResolveAttachments, given.colorAttachmentCount);
  putOnTile(given.pDepthStencilAttachment, 1);
  if constexpr (requires { given.viewMask; }) {
    facts.viewMask |= given.viewMask;
    const auto* resolve = findInChain<VkSubpassDescriptionDepthStencilResolve>(given.pNext);
    if (resolve != nullptr) putOnTile(resolve->pDepthStencilResolveAttachment, 1);
  }
  Subpass& subpass = facts.subpasses.emplace_back();
  for (const auto& color : items(given.pColorAttachments, given.colorAttachmentCount)) {
    subpass.colors.push_back(color.attachment);
  }
  if (given.pDepthStencilAttachment != nullptr) subpass.depthStencil = given.pDepthStencilAttachment->attachment;
  facts.hasColor |= !subpass.colors.empty();
  facts.hasDepthStencil |= given.pDepthStencilAttachment != nullptr;
}

template <typename Function, typename Info>
VkResult createPass(Call<Function>& call, VkDevice device, const Info* info, const VkAllocationCallbacks* allocator,
                    VkRenderPass* pass) {
  const VkResult result = call.next(device, info, allocator, pass);
  if (result != VK_SUCCESS || info == nullptr || pass == nullptr) return result;
  auto* facts = objects::editNote<PassFacts>(call, *pass);
  if (facts == nullptr) return result;
  for (const auto& each : items(info->pAttachments, info->attachmentCount)) {
    Attachment& attachment = facts->attachments.emplace_back(Attachment::of(each.format, each.samples));
    attachment.main = {attachment.main.bytes, each.loadOp, each.storeOp};
    attachment.stencil = {attachment.stencil.bytes, each.stencilLoadOp, each.stencilStoreOp};
  }
  for (const auto& subpass : items(info->pSubpasses, info->subpassCount)) addSubpass(subpass, *facts);
  if (const auto* multiview = findInChain<VkRenderPassMultiviewCreateInfo>(info->pNext)) {
    for (const uint32_t mask : items(multiview->pViewMasks, multiview->subpassCount)) facts->viewMask |= mask;
  }
  addDependencies(*info, *facts);
  return result;
}

class RenderingReader {
 public:
  RenderingReader(const objects::Store& store, PassFacts& facts, std::vector<VkImageView>& views)
      : store_(store), facts_(facts), views_(views) {}

  void read(const VkRenderingInfo& info) {
    views_.clear();
    facts_.attachments.clear();
    facts_.subpasses.resize(1);
    Subpass& subpass = facts_.subpasses.front();
    subpass.colors.clear();
    const auto colors = items(info.pColorAttachments, info.colorAttachmentCount);
    for (const auto& color : colors) subpass.colors.push_back(add(&color, &Attachment::main));
    // VK_ATTACHMENT_UNUSED is the largest number, and both aspects have one view.
    const uint32_t depth = add(info.pDepthAttachment, &Attachment::main);
    subpass.depthStencil = std::min(depth, add(info.pStencilAttachment, &Attachment::stencil));
    for (const auto& color : colors) addResolve(&color, &Attachment::main);
    addResolve(info.pDepthAttachment, &Attachment::main);
    addResolve(info.pStencilAttachment, &Attachment::stencil);
    facts_.hasColor = !colors.empty();
    facts_.hasDepthStencil = subpass.depthStencil != VK_ATTACHMENT_UNUSED;
    facts_.viewMask = info.viewMask;
  }

 private:
  uint32_t add(const VkRenderingAttachmentInfo* info, Attachment::Aspect Attachment::*aspect) {
    const auto* view = info != nullptr ? objects::findSure(store_, info->imageView) : nullptr;
    const auto* image = view != nullptr ? objects::findSure(store_, view->info.image) : nullptr;
    if (image == nullptr) return VK_ATTACHMENT_UNUSED;
    const auto index = static_cast<uint32_t>(std::ranges::find(views_, info->imageView) - views_.begin());
    if (index == views_.size()) {
      views_.push_back(info->imageView);
      facts_.attachments.push_back(Attachment::of(view->info.format, image->info.samples));
    }
    Attachment& attachment = facts_.attachments[index];
    attachment.isOnTile = true;
    (attachment.*aspect).load = info->loadOp;
    (attachment.*aspect).store = info->storeOp;
    return index;
  }

  void addResolve(const VkRenderingAttachmentInfo* info, Attachment::Aspect Attachment::*aspect) {
    if (info == nullptr || info->imageView == VK_NULL_HANDLE || info->resolveMode == VK_RESOLVE_MODE_NONE) return;
    const VkRenderingAttachmentInfo target{.imageView = info->resolveImageView,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                           .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
    add(&target, aspect);
  }

  const objects::Store& store_;
  PassFacts& facts_;
  std::vector<VkImageView>& views_;
};

}  // namespace

Attachment Attachment::of(VkFormat format, VkSampleCountFlagBits samples) {
  constexpr uint32_t kUsualBytes = 4;
  const rules::FormatFacts* facts = rules::findFormat(format);
  const uint32_t count = std::clamp<uint32_t>(samples, 1, VK_SAMPLE_COUNT_64_BIT);
  if (facts == nullptr) return {.main = {kUsualBytes * count}};
  const uint32_t bytes = facts->depthBits + facts->stencilBits > 0 ? facts->depthBits / 8 : facts->blockSize;
  return {.main = {bytes * count}, .stencil = {facts->stencilBits / 8 * count}};
}

void describeRendering(const objects::Store& store, const VkRenderingInfo& info, PassFacts& facts,
                       std::vector<VkImageView>& views) {
  RenderingReader(store, facts, views).read(info);
}

}  // namespace strata::practice

namespace strata {

VkResult hooks::vkCreateRenderPass(Call<PFN_vkCreateRenderPass>& call, VkDevice device,
                                   const VkRenderPassCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                   VkRenderPass* pRenderPass) {
  return practice::createPass(call, device, pCreateInfo, pAllocator, pRenderPass);
}

VkResult hooks::vkCreateRenderPass2(Call<PFN_vkCreateRenderPass2>& call, VkDevice device,
                                    const VkRenderPassCreateInfo2* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkRenderPass* pRenderPass) {
  return practice::createPass(call, device, pCreateInfo, pAllocator, pRenderPass);
}

}  // namespace strata
