#include "core/devices.h"

#include "queue/queue.h"

namespace strata::driver {

void addVersionsUpTo(uint32_t apiVersion, NameSet& names) {
  for (uint32_t minor = 0; minor <= VK_API_VERSION_MINOR(apiVersion); ++minor) {
    names.insert("VK_VERSION_1_" + std::to_string(minor));
  }
}

void Device::lose() {
  lost = true;
  for (Queue* queue : queues) queue->abandon();
}

bool Device::isIdle() const {
  bool idle = true;
  for (const Queue* queue : queues) idle = idle && queue->pending.empty();
  return idle;
}

VkResult waitOnDevice(VkDevice device, uint64_t timeoutNs, const std::function<bool()>& done) {
  const auto isGone = [device] { return find<Device>(device) == nullptr || find<Device>(device)->lost; };
  if (!waitUntil(timeoutNs, [&] { return isGone() || done(); })) return VK_TIMEOUT;
  return isGone() ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

}  // namespace strata::driver
