#include "parameters/recording.h"

#include <unordered_map>
#include <unordered_set>

#include "strata/modules/objects/store.h"

namespace strata::parameters {
namespace {

struct QueueFamilies {
  explicit QueueFamilies(Device& device) {
    const auto query = device.instance.next.vkGetPhysicalDeviceQueueFamilyProperties;
    uint32_t count = 0;
    query(device.physicalDevice, &count, nullptr);
    all.resize(count);
    query(device.physicalDevice, &count, all.data());
  }

  std::vector<VkQueueFamilyProperties> all;
};

/// A command buffer takes this lock once when it is first used and once when it is freed.
struct Pools {
  std::mutex mutex;
  std::unordered_map<VkCommandPool, std::unordered_set<Recording*>> members;
};

}  // namespace

VkQueueFlags queueFlagsOf(Device& device, uint32_t family) {
  const auto& families = device.state<QueueFamilies>().all;
  if (family >= families.size()) return ~VkQueueFlags{0};
  const VkQueueFlags flags = families[family].queueFlags;
  // These two include transfer, whether or not the driver says so.
  return (flags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) != 0 ? flags | VK_QUEUE_TRANSFER_BIT : flags;
}

Recording::Recording(CommandBuffer& buffer)
    : queueFlags(queueFlagsOf(buffer.device, buffer.queueFamily)),
      record(buffer.device.state<objects::Store>().find(buffer.handle)),
      buffer_(buffer),
      facts_(buffer.level == VK_COMMAND_BUFFER_LEVEL_PRIMARY ? kPrimary : 0) {
  auto& pools = buffer.device.state<Pools>();
  const std::lock_guard lock(pools.mutex);
  pools.members[buffer.pool].insert(this);
}

Recording::~Recording() {
  auto& pools = buffer_.device.state<Pools>();
  const std::lock_guard lock(pools.mutex);
  const auto pool = pools.members.find(buffer_.pool);
  pool->second.erase(this);
  if (pool->second.empty()) pools.members.erase(pool);
}

void Recording::begin(bool continuesPass) {
  const bool isInside = continuesPass && (facts() & kPrimary) == 0;
  stop();
  change(0, kRecording | kOutsideVideo | (isInside ? kInsidePass : kOutsidePass));
}

void Recording::stopAll(Device& device, VkCommandPool pool) {
  auto& pools = device.state<Pools>();
  const std::lock_guard lock(pools.mutex);
  const auto found = pools.members.find(pool);
  if (found == pools.members.end()) return;
  for (Recording* recording : found->second) recording->stop();
}

}  // namespace strata::parameters
