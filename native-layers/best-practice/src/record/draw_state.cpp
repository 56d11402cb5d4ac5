// The state of a draw, from its pipeline and from commands.
#include "recording.h"

namespace strata::practice {
namespace {

void setDrawState(const CallContext& call, uint64_t bits, bool value) {
  Bindings& bound = recordingOf(call).bound;
  bound.dynamicState = value ? bound.dynamicState | bits : bound.dynamicState & ~bits;
  bound.updateDrawState();
}

}  // namespace

void Bindings::updateDrawState() {
  const PipelineFacts& facts = graphics.facts;
  const uint64_t state = (facts.state & ~facts.dynamic) | (dynamicState & facts.dynamic);
  const bool writesColor = (state & kWriteMasks & state >> kMostColorAttachments) != 0;
  const bool testsEqual = (state & kDepthTest) != 0 && (state & kPassesEqualDepth) != 0;
  role = graphics.pipeline == VK_NULL_HANDLE ? kNoRole : !writesColor ? kDepthOnly : testsEqual ? kDepthEqual : kNoRole;
  indices.restarts = (state & kPrimitiveRestart) != 0;
}

}  // namespace strata::practice

namespace strata {

using namespace practice;

void hooks::vkCmdSetDepthTestEnable(Call<PFN_vkCmdSetDepthTestEnable>& call, VkCommandBuffer commandBuffer,
                                    VkBool32 depthTestEnable) {
  setDrawState(call, kDepthTest, depthTestEnable != VK_FALSE);
  call.next(commandBuffer, depthTestEnable);
}

void hooks::vkCmdSetDepthCompareOp(Call<PFN_vkCmdSetDepthCompareOp>& call, VkCommandBuffer commandBuffer,
                                   VkCompareOp depthCompareOp) {
  setDrawState(call, kPassesEqualDepth, passesEqualDepth(depthCompareOp));
  call.next(commandBuffer, depthCompareOp);
}

void hooks::vkCmdSetPrimitiveRestartEnable(Call<PFN_vkCmdSetPrimitiveRestartEnable>& call,
                                           VkCommandBuffer commandBuffer, VkBool32 primitiveRestartEnable) {
  setDrawState(call, kPrimitiveRestart, primitiveRestartEnable != VK_FALSE);
  call.next(commandBuffer, primitiveRestartEnable);
}

void hooks::vkCmdSetColorWriteEnableEXT(Call<PFN_vkCmdSetColorWriteEnableEXT>& call, VkCommandBuffer commandBuffer,
                                        uint32_t attachmentCount, const VkBool32* pColorWriteEnables) {
  uint64_t bit = 1ULL << kMostColorAttachments;
  for (const VkBool32 isOn : items(pColorWriteEnables, attachmentCount)) {
    setDrawState(call, std::exchange(bit, bit << 1) & kWriteEnables, isOn != VK_FALSE);
  }
  call.next(commandBuffer, attachmentCount, pColorWriteEnables);
}

void hooks::vkCmdSetColorWriteMaskEXT(Call<PFN_vkCmdSetColorWriteMaskEXT>& call, VkCommandBuffer commandBuffer,
                                      uint32_t firstAttachment, uint32_t attachmentCount,
                                      const VkColorComponentFlags* pColorWriteMasks) {
  uint64_t bit = 1ULL << std::min(firstAttachment, kMostColorAttachments);
  for (const VkColorComponentFlags mask : items(pColorWriteMasks, attachmentCount)) {
    setDrawState(call, std::exchange(bit, bit << 1) & kWriteMasks, mask != 0);
  }
  call.next(commandBuffer, firstAttachment, attachmentCount, pColorWriteMasks);
}

}  // namespace strata
