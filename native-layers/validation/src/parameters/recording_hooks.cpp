// Keeps each command buffer's Recording. A call that was vetoed does not come here.
#include "modules/recording.h"
#include "parameters/recording.h"
#include "strata/dispatch/command_table.h"

namespace strata::recording {
namespace {

using parameters::Recording;

Recording& recordingOf(const CallContext& call) { return call.commandBuffer().state<Recording>(); }

/// Whether the device has a command that ends dynamic rendering and, being newer than the registry, passes unseen.
struct UnseenEnd {
  explicit UnseenEnd(Device& device) {
    for (const char* name : {"vkCmdEndRendering2EXT", "vkCmdEndRendering2KHR"}) {
      exists |= !findCommand(name) && device.link.getDeviceProcAddr(device.handle, name) != nullptr;
    }
  }

  bool exists = false;
};

}  // namespace

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  if (result != VK_SUCCESS) return result;
  recordingOf(call).begin(pBeginInfo != nullptr &&
                          (pBeginInfo->flags & VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT) != 0);
  return result;
}

VkResult hooks::vkResetCommandPool(Call<PFN_vkResetCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                   VkCommandPoolResetFlags flags) {
  Recording::stopAll(call.device(), commandPool);
  return call.next(device, commandPool, flags);
}

void hooks::onRecordingEnd(AnyCall& call) { recordingOf(call.context).stop(); }

void hooks::onPassBegin(AnyCall& call) {
  recordingOf(call.context).change(Recording::kOutsidePass, Recording::kInsidePass);
  events::onPassOpened(call.context);
}

void hooks::onRenderingBegin(AnyCall& call) {
  const bool mayEndUnseen = call.device().state<UnseenEnd>().exists;
  recordingOf(call.context).change(mayEndUnseen ? 0 : Recording::kOutsidePass, Recording::kInsidePass);
  events::onPassOpened(call.context);
}

void hooks::onPassEnd(AnyCall& call) {
  recordingOf(call.context).change(Recording::kInsidePass, Recording::kOutsidePass);
  events::onPassClosed(call.context);
}

void hooks::onVideoBegin(AnyCall& call) {
  recordingOf(call.context).change(Recording::kOutsideVideo, Recording::kInsideVideo);
}

void hooks::onVideoEnd(AnyCall& call) {
  recordingOf(call.context).change(Recording::kInsideVideo, Recording::kOutsideVideo);
}

}  // namespace strata::recording
