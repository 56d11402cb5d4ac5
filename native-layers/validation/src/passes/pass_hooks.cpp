// Keeps what the rules on passes ask about. After a call with an error nothing is known, so one mistake has no sequels.
#include "modules/passes.h"
#include "passes/pass_state.h"
#include "pipelines/targets.h"
#include "strata/modules/objects/tracked.h"
#include "vk/chain.h"

namespace strata::passes {
namespace {

constinit std::atomic<uint64_t> passesMade = 0;

template <typename Info>
VkResult notePass(const CallContext& call, VkResult result, const Info* info, const VkRenderPass* made) {
  if (result != VK_SUCCESS || call.hasErrors()) return result;
  auto* pass = objects::findSure(call, *made);
  if (pass == nullptr) return result;
  PassSummary& summary = pass->notes.edit<PassSummary>() = summarize(*info);
  summary.serial = ++passesMade;
  pipelines::noteTargets(*pass, summary);
  return result;
}

PassInstance& instanceOf(const CallContext& call) { return call.commandBuffer().state<PassInstance>(); }

template <typename Begin>
bool hasOneArea(const Begin& begin) {
  const auto* group = findInChain<VkDeviceGroupRenderPassBeginInfo>(begin.pNext);
  return group == nullptr || group->deviceRenderAreaCount == 0;
}

void noteSuited(const objects::Object& framebuffer, const PassSummary* pass) {
  auto* summary = framebuffer.notes.find<FramebufferSummary>();
  if (summary == nullptr || pass == nullptr || summary->suitedPass.load(std::memory_order_relaxed) == pass->serial)
    return;
  summary->suitedPass.store(pass->serial, std::memory_order_relaxed);
}

void beginPass(const CallContext& call, const VkRenderPassBeginInfo* begin) {
  PassInstance& instance = instanceOf(call) = {};
  if (!call.hasErrors()) {
    instance.kind = PassInstance::Kind::kRenderPass;
    instance.renderPass = begin->renderPass;
    if (hasOneArea(*begin)) instance.area = begin->renderArea;
    if (const auto* framebuffer = objects::findSure(call, begin->framebuffer)) {
      instance.layers = framebuffer->info.layers;
      noteSuited(*framebuffer, findSummary(call, begin->renderPass));
    }
  }
  events::onRenderPassBegin(call, begin);
}

PassInstance begun(const CallContext& call, const VkRenderingInfo* info) {
  if (call.hasErrors()) return {};
  return {.kind = PassInstance::Kind::kDynamic,
          .dynamic = {.viewMask = info->viewMask, .colorCount = info->colorAttachmentCount},
          .area = hasOneArea(*info) ? std::optional(info->renderArea) : std::nullopt,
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
    if (auto* summary = objects::editNote<FramebufferSummary>(call, *pFramebuffer))
      summary->signature = pass->signature;
  }
  return result;
}

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  instanceOf(call) = inherited(call, pBeginInfo);
  events::onRecordingBegin(call, pBeginInfo);
  return call.next(commandBuffer, pBeginInfo);
}

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  beginPass(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, contents);
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin,
                                  const VkSubpassBeginInfo* pSubpassBeginInfo) {
  beginPass(call, pRenderPassBegin);
  call.next(commandBuffer, pRenderPassBegin, pSubpassBeginInfo);
}

void hooks::vkCmdBeginRendering(Call<PFN_vkCmdBeginRendering>& call, VkCommandBuffer commandBuffer,
                                const VkRenderingInfo* pRenderingInfo) {
  instanceOf(call) = begun(call, pRenderingInfo);
  call.next(commandBuffer, pRenderingInfo);
}

void hooks::onNextSubpass(AnyCall& call) { ++instanceOf(call.context).subpass; }

}  // namespace strata::passes
