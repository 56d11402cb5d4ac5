#include "modules/queue_locks.h"

#include <algorithm>

#include "strata/modules/queue-locks/queue_flags.h"

namespace strata::queue_locks {
namespace {

/// State of a device.
struct SharedQueues {
  bool any = false;
};

/// State of a queue.
struct Turn {
  std::mutex mutex;
};

}  // namespace

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  call.device().state<SharedQueues>().any =
      std::ranges::any_of(items(pCreateInfo->pQueueCreateInfos, pCreateInfo->queueCreateInfoCount),
                          [](const auto& info) { return (info.flags & kInternallySynchronizedQueue) != 0; });
  return result;
}

void hooks::onQueueCall(AnyCall& call) {
  if (!call.device().state<SharedQueues>().any) return;
  const std::lock_guard lock(call.queue().state<Turn>().mutex);
  call.next();
}

}  // namespace strata::queue_locks
