#include "track/recorder.h"
#include "track/tape.h"

namespace strata::recorder {

VkResult hooks::vkCreateCommandPool(Call<PFN_vkCreateCommandPool>& call, VkDevice device,
                                    const VkCommandPoolCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkCommandPool* pCommandPool) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pCommandPool);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pCommandPool == nullptr) return result;
  const bool isProtected = (pCreateInfo->flags & VK_COMMAND_POOL_CREATE_PROTECTED_BIT) != 0;
  recorderOf(call).protectedPools.set(*pCommandPool, isProtected);
  return result;
}

VkResult hooks::vkBeginCommandBuffer(Call<PFN_vkBeginCommandBuffer>& call, VkCommandBuffer commandBuffer,
                                     const VkCommandBufferBeginInfo* pBeginInfo) {
  const VkResult result = call.next(commandBuffer, pBeginInfo);
  if (result == VK_SUCCESS) call.commandBuffer().state<Tape>().begin(pBeginInfo != nullptr ? pBeginInfo->flags : 0);
  return result;
}

VkResult hooks::vkEndCommandBuffer(Call<PFN_vkEndCommandBuffer>& call, VkCommandBuffer commandBuffer) {
  call.commandBuffer().state<Tape>().end();
  return call.next(commandBuffer);
}

void hooks::vkCmdExecuteCommands(Call<PFN_vkCmdExecuteCommands>& call, VkCommandBuffer commandBuffer,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  Tape& tape = call.commandBuffer().state<Tape>();
  const auto handles = items(pCommandBuffers, commandBufferCount);
  Entry& entry = tape.keep(
      call.command(),
      params::vkCmdExecuteCommands{commandBuffer, commandBufferCount, tape.keepArray(handles.data(), handles.size())});
  const auto isKnown = [&](VkCommandBuffer handle) {
    const CommandBuffer* buffer = findCommandBuffer(handle);
    return buffer != nullptr && &buffer->device == &call.device();
  };
  if (handles.empty() || !std::all_of(handles.begin(), handles.end(), isKnown)) {
    tape.before(entry, Role::kPlain);
    return call.next(commandBuffer, commandBufferCount, pCommandBuffers);
  }

  if (settings(call).traceOn) traceCall(call.commandName(), handleValue(commandBuffer));
  const bool oneByOne = tape.marksBetweenSecondaries();
  for (const VkCommandBuffer& handle : handles) {
    const std::shared_ptr<Recording>& secondary = findCommandBuffer(handle)->state<Tape>().recording();
    tape.beforeSecondary(secondary, &handle == handles.data() ? &entry : nullptr);
    if (oneByOne) call.next(commandBuffer, 1, &handle);
    tape.afterSecondary(*secondary);
  }
  if (!oneByOne) call.next(commandBuffer, commandBufferCount, pCommandBuffers);
}

}  // namespace strata::recorder
