#include "track/courier.h"

#include "strata/modules/frames/own_calls.h"
#include "vk/chain.h"

namespace strata::recorder {

VkCommandBuffer Courier::allocate() {
  if (pool_ == VK_NULL_HANDLE) {
    const VkCommandPoolCreateInfo info{kStructureType<VkCommandPoolCreateInfo>, nullptr,
                                       VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, family_};
    VkCommandPool pool = VK_NULL_HANDLE;
    if (device_.next.vkCreateCommandPool(device_.handle, &info, nullptr, &pool) != VK_SUCCESS) return VK_NULL_HANDLE;
    pool_ = pool;
  }
  const VkCommandBufferAllocateInfo info{kStructureType<VkCommandBufferAllocateInfo>, nullptr, pool_,
                                         VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
  VkCommandBuffer buffer = VK_NULL_HANDLE;
  return device_.allocateCommandBuffers(info, &buffer) == VK_SUCCESS ? buffer : VK_NULL_HANDLE;
}

VkCommandBuffer Courier::begin(uint64_t serial) {
  const bool reuses = !buffers_.empty() && buffers_.front().serial <= completed_;
  VkCommandBuffer buffer = reuses ? buffers_.front().handle : allocate();
  if (buffer == VK_NULL_HANDLE) return VK_NULL_HANDLE;
  if (reuses) buffers_.pop_front();
  buffers_.push_back({buffer, serial});
  ++unfenced_;
  auto info = makeStruct<VkCommandBufferBeginInfo>();
  info.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
  const frames::OwnCalls own;
  return device_.next.vkBeginCommandBuffer(buffer, &info) == VK_SUCCESS ? buffer : VK_NULL_HANDLE;
}

VkFence Courier::takeFence() {
  const std::lock_guard lock(fenceMutex_);
  VkFence fence = VK_NULL_HANDLE;
  if (idleFences_.empty()) {
    const auto info = makeStruct<VkFenceCreateInfo>();
    return device_.next.vkCreateFence(device_.handle, &info, nullptr, &fence) == VK_SUCCESS ? fence : VK_NULL_HANDLE;
  }
  fence = idleFences_.back();
  if (device_.next.vkResetFences(device_.handle, 1, &fence) != VK_SUCCESS) return VK_NULL_HANDLE;
  idleFences_.pop_back();
  return fence;
}

void Courier::noteFence(VkFence fence, uint64_t serial, VkResult result) {
  const std::lock_guard lock(fenceMutex_);
  if (result != VK_SUCCESS) return idleFences_.push_back(fence);
  fences_.push_back({fence, serial});
  unfenced_ = 0;
}

VkResult Courier::sendFence(VkFence fence, uint64_t serial) {
  const VkResult result = device_.next.vkQueueSubmit(queue_, 0, nullptr, fence);
  noteFence(fence, serial, result);
  return result;
}

void Courier::poll(uint64_t serial) {
  const std::unique_lock lock(fenceMutex_, std::try_to_lock);
  while (lock && !fences_.empty() && fences_.front().serial <= serial) {
    if (device_.next.vkGetFenceStatus(device_.handle, fences_.front().handle) != VK_SUCCESS) return;
    completed_ = fences_.front().serial;
    idleFences_.push_back(fences_.front().handle);
    fences_.pop_front();
  }
}

bool Courier::destroy() {
  constexpr uint64_t kPatienceNs = 2'000'000'000;
  // The program has waited for its own work, but cannot know of a fence that went after it.
  if (!buffers_.empty() || !fences_.empty()) {
    VkFence last = takeFence();
    if (last != VK_NULL_HANDLE && sendFence(last, UINT64_MAX) == VK_SUCCESS &&
        device_.next.vkWaitForFences(device_.handle, 1, &last, VK_TRUE, kPatienceNs) == VK_TIMEOUT) {
      return false;
    }
  }
  for (const Sent<VkFence>& sent : fences_) idleFences_.push_back(sent.handle);
  for (VkFence fence : idleFences_) device_.next.vkDestroyFence(device_.handle, fence, nullptr);
  if (pool_ != VK_NULL_HANDLE) device_.next.vkDestroyCommandPool(device_.handle, pool_, nullptr);
  return true;
}

}  // namespace strata::recorder
