// Keeps what the rules on passes ask about. After a call with an error nothing is known, so one mistake has no sequels.
#include "modules/passes.h"
#include "passes/pass_state.h"
#include "strata/modules/objects/tracked.h"
#include "vk/chain.h"

namespace strata::passes {
namespace {

template <typename Info>
VkResult notePass(const CallContext& call, VkResult result, const Info* info, const VkRenderPass* made) {
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  if (auto* summary = objects::editNote<PassSummary>(call, *made)) *summary = summarize(*info);
  return result;
}

PassInstance& instanceOf(const CallContext& call) { return call.commandBuffer().state<PassInstance>(); }

template <typename Begin>
std::optional<VkRect2D> areaOf(const Begin& begin) {
  const auto* group = findInChain<VkDeviceGroupRenderPassBeginInfo>(begin.pNext);
  if (group != nullptr && group->deviceRenderAreaCount > 0) return std::nullopt;
  return begin.renderArea;
}

PassInstance begun(const CallContext& call, const VkRenderPassBeginInfo* begin) {
  if (call.hasErrors()) return {};
  const auto* framebuffer = objects::findTracked(objects::storeOf(call), begin->framebuffer);
  return {.kind = PassInstance::Kind::kRenderPass,
          .renderPass = begin->renderPass,
          .area = areaOf(*begin),
          .layers = framebuffer != nullptr && !framebuffer->ambiguous ? framebuffer->info.layers : 0};
}

PassInstance begun(const CallContext& call, const VkRenderingInfo* info) {
  if (call.hasErrors()) return {};
  return {.kind = PassInstance::Kind::kDynamic,
          .dynamic = {.viewMask = info->viewMask, .colorCount = info->colorAttachmentCount},
          .area = areaOf(*info),
          .layers = info->layerCount};
}

PassInstance inherited(const CallContext& call, const VkCommandBufferBeginInfo* begin) {
  if (call.hasErrors() || call.commandBuffer().level != VK_COMMAND_BUFFER_LEVEL_SECONDARY) return {};
  const VkCommandBufferInheritanceInfo* info = begin->pInheritanceInfo;
  if ((begin->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) == 0 || info == nullptr) return {};
  if (info->renderPass != VK_NULL_HANDLE) {
    return {.kind = PassInstance::Kind::kRenderPass,
            .isInherited = true,
            .renderPass = info->renderPass,
            .subpass = info->subpass};
  }
  const auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfo>(info->pNext);
  if (rendering == nullptr) return {};
  return {.kind = PassInstance::Kind::kDynamic,
          .isInherited = true,
          .dynamic = {.viewMask = rendering->viewMask, .colorCount = rendering->colorAttachmentCount}};
}

}  // namespace

VkResult hooks::vkCreateRenderPass(Call<PFN_vkCreateRenderPass>& call, VkDevice device,
                                   const VkRenderPassCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                   VkRenderPass* pRenderPass) {
  return notePass(call, call.next(device, pCreateInfo, pAllocator, pRenderPass), pCreateInfo, pRenderPass);
}

VkResult hooks::vkCreateRenderPass2(Call<PFN_vkCreateRenderPass2>& call, VkDevice device,
                                    const VkRenderPassCreateInfo2* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkRenderPass* pRenderPass) {
  return notePass(call, call.next(device, pCreateInfo, pAllocator, pRenderPass), pCreateInfo, pRenderPass);
}

VkResult hooks::vkCreateFramebuffer(Call<PFN_vkCreateFramebuffer>& call, VkDevice device,
                                    const VkFramebufferCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkFramebuffer* pFramebuffer) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pFramebuffer);
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  if (const PassSummary* pass = findSummary(call, pCreateInfo->renderPass)) {
    if (auto* signature = objects::editNote<Signature>(call, *pFramebuffer)) *signature = pass->signature;
  }
  return result;
}

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  instanceOf(call) = inherited(call, pBeginInfo);
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  instanceOf(call) = begun(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, contents);
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin,
                                  const VkSubpassBeginInfo* pSubpassBeginInfo) {
  instanceOf(call) = begun(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  instanceOf(call) = begun(call, pRenderingInfo);
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onNextSubpass(AnyCall& call) { ++instanceOf(call.context).subpass; }

}  // namespace strata::passes
