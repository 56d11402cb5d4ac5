#include "core/devices.h"
#include "queue/queue.h"
#include "test_driver/implemented.h"
#include "vk/chain.h"

namespace strata::driver {
namespace {

bool isSignaled(VkFence fence) { return find<Fence>(fence) == nullptr || find<Fence>(fence)->signaled; }

VkResult setEvent(VkEvent event, bool set) {
  if (auto* found = find<Event>(event)) found->set = set;
  return VK_SUCCESS;
}

void recordSetEvent(VkCommandBuffer commandBuffer, VkEvent event, bool set) {
  onExecute(commandBuffer, [=](Queue&) { setEvent(event, set); });
}

void recordWaitEvents(VkCommandBuffer commandBuffer, std::span<const VkEvent> given) {
  onExecuteUntilTrue(commandBuffer, [events = std::vector(given.begin(), given.end())](Queue&) {
    bool all = true;
    for (VkEvent event : events) all = all && (find<Event>(event) == nullptr || find<Event>(event)->set);
    return all;
  });
}

}  // namespace

VkResult impl::vkCreateFence(VkDevice device, const VkFenceCreateInfo* info, const VkAllocationCallbacks*,
                             VkFence* out) {
  auto fence = std::make_unique<Fence>();
  fence->signaled = (info->flags & VK_FENCE_CREATE_SIGNALED_BIT) != 0;
  return publish(std::move(fence), &own<Device>(device), out);
}

VkResult impl::vkResetFences(VkDevice, uint32_t count, const VkFence* fences) {
  for (VkFence fence : items(fences, count)) {
    if (auto* found = find<Fence>(fence)) found->signaled = false;
  }
  return VK_SUCCESS;
}

VkResult impl::vkGetFenceStatus(VkDevice, VkFence fence) { return isSignaled(fence) ? VK_SUCCESS : VK_NOT_READY; }

VkResult impl::vkWaitForFences(VkDevice device, uint32_t count, const VkFence* fences, VkBool32 all, uint64_t timeout) {
  return waitOnDevice(device, timeout, [=] {
    uint32_t signaled = 0;
    for (VkFence fence : items(fences, count)) signaled += isSignaled(fence) ? 1 : 0;
    return signaled == count || (all == VK_FALSE && signaled > 0);
  });
}

VkResult impl::vkCreateSemaphore(VkDevice device, const VkSemaphoreCreateInfo* info, const VkAllocationCallbacks*,
                                 VkSemaphore* out) {
  auto semaphore = std::make_unique<Semaphore>();
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(info->pNext);
  semaphore->timeline = type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
  if (semaphore->timeline) semaphore->value = type->initialValue;
  return publish(std::move(semaphore), &own<Device>(device), out);
}

VkResult impl::vkGetSemaphoreCounterValue(VkDevice, VkSemaphore semaphore, uint64_t* out) {
  const auto* found = find<Semaphore>(semaphore);
  *out = found != nullptr ? found->value : 0;
  return VK_SUCCESS;
}

VkResult impl::vkSignalSemaphore(VkDevice, const VkSemaphoreSignalInfo* info) {
  SemaphorePoint{info->semaphore, info->value}.signal();
  return VK_SUCCESS;
}

VkResult impl::vkWaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo* info, uint64_t timeout) {
  const uint32_t count = info->pSemaphores != nullptr && info->pValues != nullptr ? info->semaphoreCount : 0;
  return waitOnDevice(device, timeout, [=] {
    uint32_t reached = 0;
    for (uint32_t index = 0; index < count; ++index) {
      reached += SemaphorePoint{info->pSemaphores[index], info->pValues[index]}.isReached() ? 1 : 0;
    }
    return reached == count || ((info->flags & VK_SEMAPHORE_WAIT_ANY_BIT) != 0 && reached > 0);
  });
}

VkResult impl::vkCreateEvent(VkDevice device, const VkEventCreateInfo*, const VkAllocationCallbacks*, VkEvent* out) {
  return publish(std::make_unique<Event>(), &own<Device>(device), out);
}

VkResult impl::vkGetEventStatus(VkDevice, VkEvent event) {
  const auto* found = find<Event>(event);
  return found != nullptr && found->set ? VK_EVENT_SET : VK_EVENT_RESET;
}

VkResult impl::vkSetEvent(VkDevice, VkEvent event) { return setEvent(event, true); }

VkResult impl::vkResetEvent(VkDevice, VkEvent event) { return setEvent(event, false); }

void impl::vkCmdSetEvent(VkCommandBuffer commandBuffer, VkEvent event, VkPipelineStageFlags) {
  recordSetEvent(commandBuffer, event, true);
}

void impl::vkCmdSetEvent2(VkCommandBuffer commandBuffer, VkEvent event, const VkDependencyInfo*) {
  recordSetEvent(commandBuffer, event, true);
}

void impl::vkCmdResetEvent(VkCommandBuffer commandBuffer, VkEvent event, VkPipelineStageFlags) {
  recordSetEvent(commandBuffer, event, false);
}

void impl::vkCmdResetEvent2(VkCommandBuffer commandBuffer, VkEvent event, VkPipelineStageFlags2) {
  recordSetEvent(commandBuffer, event, false);
}

void impl::vkCmdWaitEvents(VkCommandBuffer commandBuffer, uint32_t count, const VkEvent* events, VkPipelineStageFlags,
                           VkPipelineStageFlags, uint32_t, const VkMemoryBarrier*, uint32_t,
                           const VkBufferMemoryBarrier*, uint32_t, const VkImageMemoryBarrier*) {
  recordWaitEvents(commandBuffer, items(events, count));
}

void impl::vkCmdWaitEvents2(VkCommandBuffer commandBuffer, uint32_t count, const VkEvent* events,
                            const VkDependencyInfo*) {
  recordWaitEvents(commandBuffer, items(events, count));
}

}  // namespace strata::driver
