#include "hooks.h"
#include "timeline_waits.h"

namespace strata {
namespace {

bool ordersQueues(const CallContext& call) { return settings(call).serializeQueues || settings(call).waitIdle; }

/// A binary semaphore that each submission takes from the one before it, and hands on.
class Baton {
 public:
  /// Makes the semaphore on first use.
  bool isUsable(const Device& device) {
    const auto info = makeStruct<VkSemaphoreCreateInfo>();
    VkSemaphore made = VK_NULL_HANDLE;
    if (semaphore_ != VK_NULL_HANDLE) return true;
    if (device.next.vkCreateSemaphore(device.handle, &info, nullptr, &made) != VK_SUCCESS) {
      warnOnce("serialize_queues has no effect: the driver gave no semaphore");
      return false;
    }
    semaphore_ = made;
    return true;
  }

  /// A wait holds up all later batches of its queue and a signal follows all earlier ones, so the program's own
  /// batches need no change.
  template <typename Function, typename Batch>
  VkResult submit(Call<Function>& call, VkQueue queue, std::span<const Batch> batches, VkFence fence) {
    std::vector<Batch> all;
    if (isSignalled_) take(all.emplace_back(makeStruct<Batch>()));
    all.insert(all.end(), batches.begin(), batches.end());
    handOn(all.emplace_back(makeStruct<Batch>()));
    const VkResult result = call.next(queue, static_cast<uint32_t>(all.size()), all.data(), fence);
    if (result == VK_SUCCESS) isSignalled_ = true;
    return result;
  }

  void destroy(const Device& device) {
    if (semaphore_ == VK_NULL_HANDLE) return;
    // The program may have waited only for a semaphore of its own batch, which comes before the last signal.
    device.next.vkDeviceWaitIdle(device.handle);
    device.next.vkDestroySemaphore(device.handle, semaphore_, nullptr);
  }

 private:
  static constexpr VkPipelineStageFlags kAllStages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

  void take(VkSubmitInfo& batch) const {
    batch.waitSemaphoreCount = 1;
    batch.pWaitSemaphores = &semaphore_;
    batch.pWaitDstStageMask = &kAllStages;
  }
  void handOn(VkSubmitInfo& batch) const {
    batch.signalSemaphoreCount = 1;
    batch.pSignalSemaphores = &semaphore_;
  }
  void take(VkSubmitInfo2& batch) {
    batch.waitSemaphoreInfoCount = 1;
    batch.pWaitSemaphoreInfos = asSubmitInfo();
  }
  void handOn(VkSubmitInfo2& batch) {
    batch.signalSemaphoreInfoCount = 1;
    batch.pSignalSemaphoreInfos = asSubmitInfo();
  }
  const VkSemaphoreSubmitInfo* asSubmitInfo() {
    submitInfo_.semaphore = semaphore_;
    submitInfo_.stageMask = kAllStages;
    return &submitInfo_;
  }

  VkSemaphore semaphore_ = VK_NULL_HANDLE;
  VkSemaphoreSubmitInfo submitInfo_ = makeStruct<VkSemaphoreSubmitInfo>();
  /// Whether its signal has been submitted.
  bool isSignalled_ = false;
};

/// State of a device.
struct QueueOrder {
  explicit QueueOrder(Device& device) : waits(device) {}

  /// Held while a submission goes down, as a binary semaphore's signal must arrive before its wait.
  std::mutex mutex;
  TimelineWaits waits;
  Baton baton;
};

template <typename Function, typename Batch>
VkResult submitInOrder(Call<Function>& call, VkQueue queue, uint32_t count, const Batch* infos, VkFence fence) {
  const auto batches = items(infos, count);
  if (batches.empty() || !ordersQueues(call)) return call.next(queue, count, infos, fence);
  Device& device = call.device();
  auto& order = device.state<QueueOrder>();
  std::unique_lock lock(order.mutex);
  order.waits.add(queue, batches);
  // Whatever waited for blocked work could be what has to unblock it.
  const bool isSafe = order.waits.areAllMet();
  if (!isSafe) {
    warnOnce(
        "a submission waits for a timeline value whose signal is not submitted yet; serialize_queues and wait_idle "
        "are suspended whenever that is so, as they would deadlock");
  }
  const auto passOn = [&] {
    // Sparse batches have no order among themselves, so one before and one after would enclose nothing.
    if constexpr (!std::is_same_v<Batch, VkBindSparseInfo>) {
      if (isSafe && settings(call).serializeQueues && order.baton.isUsable(device)) {
        return order.baton.submit(call, queue, batches, fence);
      }
    }
    return call.next(queue, count, infos, fence);
  };
  const VkResult result = passOn();
  if (result != VK_SUCCESS) order.waits.retract();
  lock.unlock();
  if (result != VK_SUCCESS || !isSafe || !settings(call).waitIdle) return result;
  // Any other error would tell the program that nothing was submitted.
  return device.next.vkQueueWaitIdle(queue) == VK_ERROR_DEVICE_LOST ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

void tellWaits(const CallContext& call, void (TimelineWaits::*tell)(VkSemaphore), VkSemaphore semaphore) {
  if (!ordersQueues(call)) return;
  auto& order = call.device().state<QueueOrder>();
  const std::lock_guard lock(order.mutex);
  (order.waits.*tell)(semaphore);
}

template <typename Function, typename Info>
VkResult importSemaphore(Call<Function>& call, VkDevice device, const Info* info) {
  if (info != nullptr) tellWaits(call, &TimelineWaits::distrust, info->semaphore);
  return call.next(device, info);
}

}  // namespace

VkResult hooks::vkQueueSubmit(Call<PFN_vkQueueSubmit>& call, VkQueue queue, uint32_t count, const VkSubmitInfo* infos,
                              VkFence fence) {
  return submitInOrder(call, queue, count, infos, fence);
}

VkResult hooks::vkQueueSubmit2(Call<PFN_vkQueueSubmit2>& call, VkQueue queue, uint32_t count,
                               const VkSubmitInfo2* infos, VkFence fence) {
  return submitInOrder(call, queue, count, infos, fence);
}

VkResult hooks::vkQueueBindSparse(Call<PFN_vkQueueBindSparse>& call, VkQueue queue, uint32_t count,
                                  const VkBindSparseInfo* infos, VkFence fence) {
  return submitInOrder(call, queue, count, infos, fence);
}

VkResult hooks::vkCreateSemaphore(Call<PFN_vkCreateSemaphore>& call, VkDevice device, const VkSemaphoreCreateInfo* info,
                                  const VkAllocationCallbacks* allocator, VkSemaphore* made) {
  const VkResult result = call.next(device, info, allocator, made);
  if (result != VK_SUCCESS || info == nullptr || made == nullptr) return result;
  const auto* type = findInChain<VkSemaphoreTypeCreateInfo>(info->pNext);
  if (type != nullptr && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE)
    tellWaits(call, &TimelineWaits::track, *made);
  return result;
}

void hooks::vkDestroySemaphore(Call<PFN_vkDestroySemaphore>& call, VkDevice device, VkSemaphore semaphore,
                               const VkAllocationCallbacks* allocator) {
  tellWaits(call, &TimelineWaits::forget, semaphore);
  call.next(device, semaphore, allocator);
}

VkResult hooks::vkImportSemaphoreFdKHR(Call<PFN_vkImportSemaphoreFdKHR>& call, VkDevice device,
                                       const VkImportSemaphoreFdInfoKHR* info) {
  return importSemaphore(call, device, info);
}

VkResult hooks::vkImportSemaphoreWin32HandleKHR(Call<PFN_vkImportSemaphoreWin32HandleKHR>& call, VkDevice device,
                                                const VkImportSemaphoreWin32HandleInfoKHR* info) {
  return importSemaphore(call, device, info);
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* allocator) {
  call.device().state<QueueOrder>().baton.destroy(call.device());
  call.next(device, allocator);
}

}  // namespace strata
