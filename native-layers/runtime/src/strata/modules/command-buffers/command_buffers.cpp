#include "modules/command_buffers.h"

#include <memory>
#include <unordered_map>

namespace strata::command_buffers {
namespace {

/// Takes a command buffer out of the live objects when it is deleted.
struct Unregister {
  void operator()(CommandBuffer* buffer) const {
    // A faulty driver may have given the handle to another buffer since.
    if (findCommandBuffer(buffer->handle) == buffer) liveObjects->commandBuffers.erase(handleValue(buffer->handle));
    delete buffer;
  }
};

struct Pool {
  uint32_t queueFamily = VK_QUEUE_FAMILY_IGNORED;
  std::unordered_map<VkCommandBuffer, std::unique_ptr<CommandBuffer, Unregister>> buffers;
};

/// One lock for the device, which recording never takes. It keeps the layer whole even if the program races on a pool.
struct Pools {
  std::mutex mutex;
  std::unordered_map<VkCommandPool, Pool> byHandle;
};

template <typename Change>
void changePools(CallContext& call, Change change) {
  auto& pools = call.device().state<Pools>();
  const std::lock_guard lock(pools.mutex);
  change(pools.byHandle);
}

}  // namespace

VkResult hooks::vkCreateCommandPool(Call<PFN_vkCreateCommandPool>& call, VkDevice device,
                                    const VkCommandPoolCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                                    VkCommandPool* pCommandPool) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pCommandPool);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pCommandPool == nullptr) return result;
  changePools(call, [&](auto& pools) { pools[*pCommandPool].queueFamily = pCreateInfo->queueFamilyIndex; });
  return result;
}

void hooks::vkDestroyCommandPool(Call<PFN_vkDestroyCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                 const VkAllocationCallbacks* pAllocator) {
  changePools(call, [&](auto& pools) { pools.erase(commandPool); });
  call.next(device, commandPool, pAllocator);
}

VkResult hooks::vkAllocateCommandBuffers(Call<PFN_vkAllocateCommandBuffers>& call, VkDevice device,
                                         const VkCommandBufferAllocateInfo* pAllocateInfo,
                                         VkCommandBuffer* pCommandBuffers) {
  const VkResult result = call.next(device, pAllocateInfo, pCommandBuffers);
  if (result != VK_SUCCESS || pAllocateInfo == nullptr) return result;
  changePools(call, [&](auto& pools) {
    Pool& pool = pools[pAllocateInfo->commandPool];
    for (VkCommandBuffer handle : items(pCommandBuffers, pAllocateInfo->commandBufferCount)) {
      auto& buffer = pool.buffers[handle];
      buffer.reset(new CommandBuffer(call.device(), handle, *pAllocateInfo, pool.queueFamily));
      liveObjects->commandBuffers.insert(handleValue(handle), buffer.get());
    }
  });
  return result;
}

void hooks::vkFreeCommandBuffers(Call<PFN_vkFreeCommandBuffers>& call, VkDevice device, VkCommandPool commandPool,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  changePools(call, [&](auto& pools) {
    for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
      const CommandBuffer* buffer = findCommandBuffer(handle);
      if (buffer != nullptr && &buffer->device == &call.device()) pools[buffer->pool].buffers.erase(handle);
    }
  });
  call.next(device, commandPool, commandBufferCount, pCommandBuffers);
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  changePools(call, [](auto& pools) { pools.clear(); });
  call.next(device, pAllocator);
}

}  // namespace strata::command_buffers
