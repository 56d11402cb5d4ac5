#include <bit>

#include "sampler.h"

namespace strata {
namespace {

Sampler& samplerOf(const CallContext& call) { return call.commandBuffer().state<Sampler>(); }

uint32_t viewCount(uint32_t viewMask) { return static_cast<uint32_t>(std::max(std::popcount(viewMask), 1)); }

struct SubpassFacts {
  /// 0 if unknown.
  uint32_t views = 0;
  bool isOnlyOne = false;
};

SubpassFacts factsOf(const CallContext& call, VkRenderPass handle, uint32_t index) {
  const auto* pass = objects::findSure(objects::storeOf(call), handle);
  if (pass == nullptr) return {};
  if (const auto* info = pass->info.as<VkRenderPassCreateInfo2>()) {
    const auto subpasses = items(info->pSubpasses, info->subpassCount);
    return {index < subpasses.size() ? viewCount(subpasses[index].viewMask) : 0, subpasses.size() == 1};
  }
  const auto* info = pass->info.as<VkRenderPassCreateInfo>();
  if (info == nullptr) return {};
  const auto* multiview = findInChain<VkRenderPassMultiviewCreateInfo>(info->pNext);
  const bool masked = multiview != nullptr && index < items(multiview->pViewMasks, multiview->subpassCount).size();
  return {masked ? viewCount(multiview->pViewMasks[index]) : 1, info->subpassCount == 1};
}

VkSubpassContents contentsOf(const VkSubpassBeginInfo* info) {
  return info != nullptr ? info->contents : VK_SUBPASS_CONTENTS_INLINE;
}

/// Around `passOn`, which begins the subpass that the sampler names.
template <typename PassOn>
void beginSubpass(const CallContext& call, VkSubpassContents contents, PassOn passOn) {
  Sampler& sampler = samplerOf(call);
  const SubpassFacts facts = factsOf(call, sampler.renderPass, sampler.subpassIndex);
  sampler.pause();
  sampler.passIsPlain = facts.isOnlyOne && contents == VK_SUBPASS_CONTENTS_INLINE;
  passOn();
  sampler.enterSubpass(facts.views);
}

void nameFirstSubpass(const CallContext& call, const VkRenderPassBeginInfo* info) {
  samplerOf(call).renderPass = info != nullptr ? info->renderPass : VK_NULL_HANDLE;
  samplerOf(call).subpassIndex = 0;
}

uint32_t inheritedViews(const CallContext& call, const VkCommandBufferInheritanceInfo* info) {
  if (info == nullptr) return 0;
  if (info->renderPass != VK_NULL_HANDLE) return factsOf(call, info->renderPass, info->subpass).views;
  const auto* rendering = findInChain<VkCommandBufferInheritanceRenderingInfoKHR>(info->pNext);
  return viewCount(rendering != nullptr ? rendering->viewMask : 0);
}

void noticeQuery(const CallContext& call, VkQueryPool handle, uint32_t query) {
  const auto* pool = objects::findTracked(objects::storeOf(call), handle);
  if (pool == nullptr || pool->info.queryType != VK_QUERY_TYPE_PIPELINE_STATISTICS) return;
  samplerOf(call).beginProgramQuery(pool->info.pipelineStatistics, {handle, query});
}

}  // namespace

void hooks::onWorkloadBegin(CommandBuffer& buffer, uint32_t index) { buffer.state<Sampler>().beginWorkload(index); }
void hooks::onWorkloadEnd(CommandBuffer& buffer, uint32_t index) { buffer.state<Sampler>().endWorkload(index); }

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  if (result != VK_SUCCESS || pBeginInfo == nullptr) return result;
  samplerOf(call).beginRecording(*pBeginInfo);
  if (call.commandBuffer().state<command_stream::Recording>().continuesPass) {
    samplerOf(call).enterSubpass(inheritedViews(call, pBeginInfo->pInheritanceInfo));
  }
  return result;
}

VkResult hooks::vkEndCommandBuffer(Call<PFN_vkEndCommandBuffer>& call, VkCommandBuffer commandBuffer) {
  samplerOf(call).pause();
  return call.next(commandBuffer);
}

void hooks::vkCmdBeginRenderPass(Call<PFN_vkCmdBeginRenderPass>& call, VkCommandBuffer commandBuffer,
                                 const VkRenderPassBeginInfo* pRenderPassBegin, VkSubpassContents contents) {
  nameFirstSubpass(call, pRenderPassBegin);
  beginSubpass(call, contents, [&] { call.next(commandBuffer, pRenderPassBegin, contents); });
}

void hooks::vkCmdBeginRenderPass2(Call<PFN_vkCmdBeginRenderPass2>& call, VkCommandBuffer commandBuffer,
                                  const VkRenderPassBeginInfo* pRenderPassBegin, const VkSubpassBeginInfo* pBegin) {
  nameFirstSubpass(call, pRenderPassBegin);
  beginSubpass(call, contentsOf(pBegin), [&] { call.next(commandBuffer, pRenderPassBegin, pBegin); });
}

void hooks::vkCmdNextSubpass(Call<PFN_vkCmdNextSubpass>& call, VkCommandBuffer commandBuffer,
                             VkSubpassContents contents) {
  ++samplerOf(call).subpassIndex;
  beginSubpass(call, contents, [&] { call.next(commandBuffer, contents); });
}

void hooks::vkCmdNextSubpass2(Call<PFN_vkCmdNextSubpass2>& call, VkCommandBuffer commandBuffer,
                              const VkSubpassBeginInfo* pBegin, const VkSubpassEndInfo* pEnd) {
  ++samplerOf(call).subpassIndex;
  beginSubpass(call, contentsOf(pBegin), [&] { call.next(commandBuffer, pBegin, pEnd); });
}

void hooks::vkCmdBeginRenderingKHR(Call<PFN_vkCmdBeginRenderingKHR>& call, VkCommandBuffer commandBuffer,
                                   const VkRenderingInfoKHR* pRenderingInfo) {
  const auto info = pRenderingInfo != nullptr ? *pRenderingInfo : VkRenderingInfoKHR{};
  Sampler& sampler = samplerOf(call);
  sampler.passIsPlain = (info.flags & VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT_KHR) == 0;
  call.next(commandBuffer, pRenderingInfo);
  sampler.enterSubpass(viewCount(info.viewMask));
}

void hooks::onPassEnding(AnyCall& call) { samplerOf(call.context).pause(); }
void hooks::onUncountableDraw(AnyCall& call) { samplerOf(call.context).giveUpPass(); }
void hooks::onAwaitedDraw(CommandBuffer& buffer) { buffer.state<Sampler>().beginStretch(); }

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer, uint32_t count,
                                 const VkCommandBuffer* pCommandBuffers) {
  samplerOf(call).pause();
  call.next(commandBuffer, count, pCommandBuffers);
  samplerOf(call).resume();
}

void hooks::vkCmdBeginQuery(Call<PFN_vkCmdBeginQuery>& call, VkCommandBuffer commandBuffer, VkQueryPool pool,
                            uint32_t query, VkQueryControlFlags flags) {
  noticeQuery(call, pool, query);
  call.next(commandBuffer, pool, query, flags);
}

void hooks::vkCmdBeginQueryIndexedEXT(Call<PFN_vkCmdBeginQueryIndexedEXT>& call, VkCommandBuffer commandBuffer,
                                      VkQueryPool pool, uint32_t query, VkQueryControlFlags flags, uint32_t index) {
  noticeQuery(call, pool, query);
  call.next(commandBuffer, pool, query, flags, index);
}

void hooks::vkCmdEndQuery(Call<PFN_vkCmdEndQuery>& call, VkCommandBuffer commandBuffer, VkQueryPool pool,
                          uint32_t query) {
  call.next(commandBuffer, pool, query);
  samplerOf(call).endProgramQuery({pool, query});
}

void hooks::vkCmdEndQueryIndexedEXT(Call<PFN_vkCmdEndQueryIndexedEXT>& call, VkCommandBuffer commandBuffer,
                                    VkQueryPool pool, uint32_t query, uint32_t index) {
  call.next(commandBuffer, pool, query, index);
  samplerOf(call).endProgramQuery({pool, query});
}

}  // namespace strata
