#include "modules/submit_guard.h"

#include <algorithm>
#include <condition_variable>

#include "strata/support/batches.h"

namespace strata::submit_guard {
namespace {

class Hold;

/// State of a device.
struct Holds {
  std::mutex mutex;
  std::condition_variable released;
  std::vector<const Hold*> all;
};

/// State of a command buffer, so that recording one that is not held takes no lock.
struct HoldCount {
  std::atomic<uint32_t> value = 0;
};

/// The objects of one call on a queue, until it returns.
class Hold {
 public:
  template <typename Batch>
  Hold(Device& device, std::span<const Batch> batches, VkFence fence) : holds_(device.state<Holds>()) {
    add(fence);
    for (const Batch& batch : batches) addBatch(batch);
    const std::lock_guard lock(holds_.mutex);
    holds_.all.push_back(this);
    for (HoldCount* count : counts_) ++count->value;
  }
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;
  ~Hold() {
    const std::lock_guard lock(holds_.mutex);
    for (HoldCount* count : counts_) --count->value;
    std::erase(holds_.all, this);
    holds_.released.notify_all();
  }

  bool has(uint64_t handle) const { return std::ranges::find(handles_, handle) != handles_.end(); }

 private:
  template <typename Handle>
  void add(Handle handle) {
    if (handle != VK_NULL_HANDLE) handles_.push_back(handleValue(handle));
  }

  template <typename Batch>
  void addBatch(const Batch& batch) {
    if constexpr (std::is_same_v<Batch, VkSubmitInfo2KHR>) {
      for (const auto& info : items(batch.pWaitSemaphoreInfos, batch.waitSemaphoreInfoCount)) add(info.semaphore);
      for (const auto& info : items(batch.pSignalSemaphoreInfos, batch.signalSemaphoreInfoCount)) add(info.semaphore);
    } else {
      for (VkSemaphore semaphore : items(batch.pWaitSemaphores, batch.waitSemaphoreCount)) add(semaphore);
      for (VkSemaphore semaphore : items(batch.pSignalSemaphores, batch.signalSemaphoreCount)) add(semaphore);
    }
    if constexpr (!std::is_same_v<Batch, VkBindSparseInfo>) {
      forEachCommandBuffer(batch, [this](CommandBuffer& buffer) {
        add(buffer.handle);
        add(buffer.pool);
        counts_.push_back(&buffer.state<HoldCount>());
      });
    }
  }

  Holds& holds_;
  std::vector<uint64_t> handles_;
  std::vector<HoldCount*> counts_;
};

template <typename Handle>
void awaitRelease(Device& device, Handle handle) {
  auto& holds = device.state<Holds>();
  const auto isHeldBy = [value = handleValue(handle)](const Hold* hold) { return hold->has(value); };
  std::unique_lock lock(holds.mutex);
  holds.released.wait(lock, [&] { return std::ranges::none_of(holds.all, isHeldBy); });
}

void awaitRelease(CommandBuffer& buffer) {
  if (buffer.state<HoldCount>().value.load(std::memory_order_acquire) > 0) awaitRelease(buffer.device, buffer.handle);
}

template <typename Function, typename Batch>
VkResult submit(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* batches, VkFence fence) {
  const Hold hold(call.device(), items(batches, count), fence);
  return call.next(queue, count, batches, fence);
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t submitCount,
                              const VkSubmitInfo* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueSubmit2KHR(Call<PFN_vkQueueSubmit2KHR>& call, VkQueue queue, uint32_t submitCount,
                                  const VkSubmitInfo2KHR* pSubmits, VkFence fence) {
  return submit(call, queue, submitCount, pSubmits, fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t bindInfoCount,
                                  const VkBindSparseInfo* pBindInfo, VkFence fence) {
  return submit(call, queue, bindInfoCount, pBindInfo, fence);
}

void hooks::onReuse(AnyCall& call) { awaitRelease(call.commandBuffer()); }

void hooks::vkFreeCommandBuffers(Call<PFN_vkFreeCommandBuffers>& call, VkDevice device, VkCommandPool commandPool,
                                 uint32_t commandBufferCount, const VkCommandBuffer* pCommandBuffers) {
  for (VkCommandBuffer handle : items(pCommandBuffers, commandBufferCount)) {
    if (CommandBuffer* buffer = findCommandBuffer(handle)) awaitRelease(*buffer);
  }
  call.next(device, commandPool, commandBufferCount, pCommandBuffers);
}

VkResult hooks::vkResetCommandPool(Call<PFN_vkResetCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                   VkCommandPoolResetFlags flags) {
  awaitRelease(call.device(), commandPool);
  return call.next(device, commandPool, flags);
}

void hooks::vkDestroyCommandPool(Call<PFN_vkDestroyCommandPool>& call, VkDevice device, VkCommandPool commandPool,
                                 const VkAllocationCallbacks* pAllocator) {
  awaitRelease(call.device(), commandPool);
  call.next(device, commandPool, pAllocator);
}

void hooks::vkDestroySemaphore(Call<PFN_vkDestroySemaphore>& call, VkDevice device, VkSemaphore semaphore,
                               const VkAllocationCallbacks* pAllocator) {
  awaitRelease(call.device(), semaphore);
  call.next(device, semaphore, pAllocator);
}

void hooks::vkDestroyFence(Call<PFN_vkDestroyFence>& call, VkDevice device, VkFence fence,
                           const VkAllocationCallbacks* pAllocator) {
  awaitRelease(call.device(), fence);
  call.next(device, fence, pAllocator);
}

}  // namespace strata::submit_guard
