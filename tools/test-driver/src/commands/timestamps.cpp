#include <algorithm>
#include <cmath>
#include <ctime>

#include "core/devices.h"
#include "queue/query_pool.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

uint64_t hostNs(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<uint64_t>(now.tv_sec) * 1'000'000'000 + static_cast<uint64_t>(now.tv_nsec);
}

uint64_t deviceTicks(const DeviceConfig& config, uint64_t monotonicNs, uint32_t validBits) {
  const long double period = config.properties.limits.timestampPeriod;
  const uint64_t ns = monotonicNs + config.json["clockOffsetNs"].bits;
  const uint64_t ticks = period > 0 ? static_cast<uint64_t>(std::fmod(ns / period, 0x1p64L)) : 0;
  return validBits < 64 ? ticks & ((uint64_t{1} << validBits) - 1) : ticks;
}

void recordTimestamp(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t query) {
  onExecute(commandBuffer, [=](Queue& queue) {
    auto* found = find<QueryPool>(pool);
    if (found == nullptr) return;
    const DeviceConfig& config = configOf(queue.handle);
    const uint32_t validBits = config.queueFamilies[queue.family].timestampValidBits;
    found->queries[query] = {{}, {{0, {}}}, deviceTicks(config, hostNs(CLOCK_MONOTONIC), validBits)};
  });
}

}  // namespace

void impl::vkCmdWriteTimestamp(VkCommandBuffer commandBuffer, VkPipelineStageFlagBits, VkQueryPool pool,
                               uint32_t query) {
  recordTimestamp(commandBuffer, pool, query);
}

void impl::vkCmdWriteTimestamp2(VkCommandBuffer commandBuffer, VkPipelineStageFlags2, VkQueryPool pool,
                                uint32_t query) {
  recordTimestamp(commandBuffer, pool, query);
}

VkResult impl::vkGetCalibratedTimestampsEXT(VkDevice device, uint32_t count, const VkCalibratedTimestampInfoEXT* infos,
                                            uint64_t* out, uint64_t* maxDeviation) {
  const DeviceConfig& config = configOf(device);
  uint32_t validBits = 0;
  for (const auto& family : config.queueFamilies) validBits = std::max(validBits, family.timestampValidBits);
  const uint64_t start = hostNs(CLOCK_MONOTONIC);
  for (uint32_t index = 0; index < count; ++index) {
    const VkTimeDomainEXT domain = infos[index].timeDomain;
    out[index] = domain == VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT ? hostNs(CLOCK_MONOTONIC_RAW) : start;
    if (domain == VK_TIME_DOMAIN_DEVICE_EXT) out[index] = deviceTicks(config, start, validBits);
  }
  *maxDeviation = hostNs(CLOCK_MONOTONIC) - start + 1;
  return VK_SUCCESS;
}

}  // namespace strata::driver
