#include "details.h"
#include "strata/modules/rules/format_facts.h"
#include "vk/names.h"

namespace strata {
namespace {

using records::AttachmentRole;

records::LoadOp loadOf(VkAttachmentLoadOp operation) {
  if (operation == VK_ATTACHMENT_LOAD_OP_LOAD) return records::LoadOp::load;
  if (operation == VK_ATTACHMENT_LOAD_OP_CLEAR) return records::LoadOp::clear;
  return operation == VK_ATTACHMENT_LOAD_OP_DONT_CARE ? records::LoadOp::dont_care : records::LoadOp::none;
}

records::StoreOp storeOf(VkAttachmentStoreOp operation) {
  if (operation == VK_ATTACHMENT_STORE_OP_STORE) return records::StoreOp::store;
  return operation == VK_ATTACHMENT_STORE_OP_DONT_CARE ? records::StoreOp::dont_care : records::StoreOp::none;
}

/// Describes the pass that the call has just begun.
class PassDescriber {
 public:
  PassDescriber(const CallContext& call, const VkRect2D& area)
      : call_(call), attachments_(call.commandBuffer().state<DetailLog>().attachments), details_(newDetails(call)) {
    details_.pass = {.width = area.extent.width, .height = area.extent.height, .subpasses = 1};
    details_.firstAttachment = attachments_.size();
  }

  template <typename Info>
  void addAll(const Info& pass) {
    details_.pass->subpasses = pass.subpassCount;
    uint32_t index = 0;
    for (const auto& each : items(pass.pAttachments, pass.attachmentCount)) {
      const AttachmentRole role = roleOf(pass, index);
      const rules::FormatFacts* facts = rules::findFormat(each.format);
      const bool hasStencil = facts != nullptr && facts->stencilBits > 0;
      if (!hasStencil || facts->depthBits > 0) add(role, index, each.format, each.samples, each.loadOp, each.storeOp);
      if (hasStencil) {
        add(role == AttachmentRole::depth ? AttachmentRole::stencil : role, index, each.format, each.samples,
            each.stencilLoadOp, each.stencilStoreOp);
      }
      ++index;
    }
  }

  void add(AttachmentRole role, uint32_t index, const VkRenderingAttachmentInfoKHR* info) {
    if (info == nullptr || info->imageView == VK_NULL_HANDLE) return;
    addView(role, index, info->imageView, info->loadOp, info->storeOp);
    if (info->resolveMode == VK_RESOLVE_MODE_NONE || info->resolveImageView == VK_NULL_HANDLE) return;
    addView(AttachmentRole::resolve, index, info->resolveImageView, VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            VK_ATTACHMENT_STORE_OP_STORE);
  }

 private:
  template <typename Info>
  static AttachmentRole roleOf(const Info& pass, uint32_t index) {
    const auto among = [index](const auto* references, uint32_t count) {
      return std::ranges::any_of(items(references, count), [&](const auto& each) { return each.attachment == index; });
    };
    for (const auto& subpass : items(pass.pSubpasses, pass.subpassCount)) {
      if (among(subpass.pColorAttachments, subpass.colorAttachmentCount)) return AttachmentRole::color;
      if (among(subpass.pDepthStencilAttachment, 1)) return AttachmentRole::depth;
      if (among(subpass.pResolveAttachments, subpass.colorAttachmentCount)) return AttachmentRole::resolve;
      if constexpr (requires { subpass.pNext; }) {
        const auto* resolve = findInChain<VkSubpassDescriptionDepthStencilResolve>(subpass.pNext);
        if (resolve != nullptr && among(resolve->pDepthStencilResolveAttachment, 1)) return AttachmentRole::resolve;
      }
      if (among(subpass.pInputAttachments, subpass.inputAttachmentCount)) return AttachmentRole::input;
    }
    return AttachmentRole::other;
  }

  void addView(AttachmentRole role, uint32_t index, VkImageView handle, VkAttachmentLoadOp load,
               VkAttachmentStoreOp store) {
    const VkImageViewCreateInfo* view = findInfo(call_, handle);
    const VkImageCreateInfo* image = view != nullptr ? findInfo(call_, view->image) : nullptr;
    add(role, index, view != nullptr ? view->format : VK_FORMAT_UNDEFINED,
        image != nullptr ? VkFlags{image->samples} : 0, load, store);
  }

  void add(AttachmentRole role, uint32_t index, VkFormat format, uint32_t samples, VkAttachmentLoadOp load,
           VkAttachmentStoreOp store) {
    attachments_.push_back({role, index, textOf(enumName(format)), samples, loadOf(load), storeOf(store)});
    ++details_.attachmentCount;
  }

  const CallContext& call_;
  std::vector<records::Attachment>& attachments_;
  Details& details_;
};

void describePass(const CallContext& call, const VkRenderPassBeginInfo* begin) {
  if (begin == nullptr) return;
  PassDescriber describer(call, begin->renderArea);
  const objects::AnyInfo* info = findInfo(call, begin->renderPass);
  if (info == nullptr) return;
  if (const auto* first = info->as<VkRenderPassCreateInfo>()) describer.addAll(*first);
  if (const auto* second = info->as<VkRenderPassCreateInfo2>()) describer.addAll(*second);
}

}  // namespace

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  call.next(commandBuffer, pRenderPassBegin, contents);
  describePass(call, pRenderPassBegin);
}

void hooks::vkCmdBeginRenderPass2KHR(Call<PFN_vkCmdBeginRenderPass2KHR>& call, VkCommandBuffer commandBuffer,
                                     const VkRenderPassBeginInfo* pRenderPassBegin,
                                     const VkSubpassBeginInfo* pSubpassBeginInfo) {
  call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
  describePass(call, pRenderPassBegin);
}

void hooks::vkCmdBeginRenderingKHR(Call<PFN_vkCmdBeginRenderingKHR>& call, VkCommandBuffer commandBuffer,
                                   const VkRenderingInfoKHR* pRenderingInfo) {
  call.next(commandBuffer, pRenderingInfo);
  if (pRenderingInfo == nullptr) return;
  PassDescriber describer(call, pRenderingInfo->renderArea);
  uint32_t index = 0;
  for (const auto& color : items(pRenderingInfo->pColorAttachments, pRenderingInfo->colorAttachmentCount)) {
    describer.add(AttachmentRole::color, index++, &color);
  }
  describer.add(AttachmentRole::depth, 0, pRenderingInfo->pDepthAttachment);
  describer.add(AttachmentRole::stencil, 0, pRenderingInfo->pStencilAttachment);
}

}  // namespace strata
