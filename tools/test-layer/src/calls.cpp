#include <stdexcept>

#include "actions.h"

namespace strata {

VkResult hooks::vkCreateFence(Call<PFN_vkCreateFence>& call, VkDevice device, const VkFenceCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkFence* pFence) {
  if (isAsked(call.instance(), Action::throw_before)) throw std::runtime_error("too early");
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pFence);
  if (isAsked(call.instance(), Action::throw_after)) call.commandBuffer();
  return result;
}

VkResult hooks::vkCreateSemaphore(Call<PFN_vkCreateSemaphore>& call, VkDevice device,
                                  const VkSemaphoreCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                  VkSemaphore* pSemaphore) {
  if (isAsked(call.instance(), Action::report)) {
    // An ID that Khronos' layer has too, so that a test can compare the numbers.
    messages::report(call, messages::Severity::error, "VUID-VkSemaphoreCreateInfo-flags-zerobitmask",
                     [&](messages::Message& message) {
                       message.text = "pCreateInfo->flags (" + std::to_string(pCreateInfo->flags) + ") is refused";
                       message.spec = "A sentence of the specification.";
                     });
  }
  return call.next(device, pCreateInfo, pAllocator, pSemaphore);
}

// `reference` chooses the severity.
void hooks::vkCmdSetStencilReference(Call<PFN_vkCmdSetStencilReference>& call, VkCommandBuffer commandBuffer,
                                     VkStencilFaceFlags faceMask, uint32_t reference) {
  if (isAsked(call.instance(), Action::report)) {
    const auto severity = static_cast<messages::Severity>(reference);
    messages::report(call, severity, "TEST-stencil-" + std::to_string(reference), [&](messages::Message& message) {
      message.text = "reference (" + std::to_string(reference) + ") is reported";
      message.objects.push_back({VK_OBJECT_TYPE_COMMAND_POOL, handleValue(call.commandBuffer().pool), "pool"});
      if (severity == messages::Severity::performance) message.code = 31;
    });
  }
  call.next(commandBuffer, faceMask, reference);
}

VkResult hooks::vkQueueWaitIdle(Call<PFN_vkQueueWaitIdle>& call, VkQueue queue) {
  if (isAsked(call.instance(), Action::report)) {
    messages::report(call, messages::Severity::warning, "TEST-queue",
                     [](messages::Message& message) { message.text = "it waits"; });
  }
  return call.next(queue);
}

void hooks::vkSetHdrMetadataEXT(Call<PFN_vkSetHdrMetadataEXT>& call, VkDevice device, uint32_t swapchainCount,
                                const VkSwapchainKHR* pSwapchains, const VkHdrMetadataEXT* pMetadata) {
  if (isAsked(call.instance(), Action::record)) capture::write("hdr", {{"emulated", !call.existsBelow()}});
  call.next(device, swapchainCount, pSwapchains, pMetadata);
}

void hooks::onTrim(AnyCall& call) {
  if (isAsked(call.instance(), Action::record)) capture::write("trim", {{"command", call.commandName()}});
}

void hooks::onEventCall(AnyCall& call) {
  const VkResult result = call.next();
  if (!isAsked(call.instance(), Action::record)) return;
  capture::write("event", {{"command", call.commandName()}, {"result", static_cast<int>(result)}});
}

void hooks::onFrameEnd(Queue& queue, uint64_t frame) {
  if (isAsked(queue.device.instance, Action::record)) capture::write("frame_end", {{"ended", frame}});
}

}  // namespace strata
