#include "strata/modules/gpu-queries/gpu_clock.h"

#include <algorithm>
#include <cmath>

#include "strata/capture/capture.h"
#include "strata/support/enumerate.h"
#include "vk/chain.h"

namespace strata::gpu_queries {
namespace {

/// Clocks drift by some parts in a million, which in this time is about a microsecond.
constexpr uint64_t kCalibrationLifeNs = 100'000'000;

bool canCalibrate(const Device& device) {
  const auto ask = device.instance.next.vkGetPhysicalDeviceCalibrateableTimeDomainsEXT;
  if (!device.has(Extension::EXT_calibrated_timestamps) || ask == nullptr) return false;
  std::vector<VkTimeDomainEXT> domains;
  enumerateAll(domains, [&](uint32_t* count, VkTimeDomainEXT* out) { return ask(device.physicalDevice, count, out); });
  return device.next.vkGetCalibratedTimestampsEXT != nullptr &&
         std::ranges::find(domains, VK_TIME_DOMAIN_DEVICE_EXT) != domains.end();
}

}  // namespace

GpuClock::GpuClock(const Device& device, uint32_t validBits)
    : device_(device),
      periodNs_(device.properties.limits.timestampPeriod),
      unusedBits_(64 - std::clamp(validBits, 1U, 64U)),
      calibrated_(canCalibrate(device)) {}

int64_t GpuClock::ticksBetween(uint64_t from, uint64_t to) const {
  return static_cast<int64_t>((to - from) << unusedBits_) >> unusedBits_;
}

// Reading the device's clock between two readings of ours works whichever host clocks the driver knows.
void GpuClock::calibrate() {
  constexpr int kAttempts = 4;
  auto info = makeStruct<VkCalibratedTimestampInfoEXT>();
  info.timeDomain = VK_TIME_DOMAIN_DEVICE_EXT;
  uint64_t tightestNs = UINT64_MAX;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    uint64_t ticks = 0;
    uint64_t deviation = 0;
    const uint64_t beforeNs = capture::nowNs();
    if (device_.next.vkGetCalibratedTimestampsEXT(device_.handle, 1, &info, &ticks, &deviation) != VK_SUCCESS) return;
    const uint64_t spreadNs = capture::nowNs() - beforeNs;
    if (spreadNs >= tightestNs) continue;
    tightestNs = spreadNs;
    anchor_ = {ticks, beforeNs + spreadNs / 2};
  }
}

std::optional<GpuClock::Interval> GpuClock::convert(uint64_t startTicks, uint64_t endTicks, uint64_t submitNs,
                                                    uint64_t nowNs) {
  const int64_t lengthTicks = ticksBetween(startTicks, endTicks);
  if (lengthTicks < 0) return std::nullopt;
  const auto lengthNs = static_cast<uint64_t>(std::llround(static_cast<double>(lengthTicks) * periodNs_));
  if (calibrated_ && (!anchor_ || nowNs > anchor_->ns + kCalibrationLifeNs)) calibrate();
  if (!anchor_) anchor_ = {startTicks, submitNs};

  // Counting from the submission finds the right lap, however long ago the anchor was.
  const auto sinceAnchorNs = static_cast<double>(static_cast<int64_t>(submitNs - anchor_->ns));
  const uint64_t submitTicks = anchor_->ticks + static_cast<uint64_t>(std::llround(sinceAnchorNs / periodNs_));
  const int64_t delayNs = std::llround(static_cast<double>(ticksBetween(submitTicks, startTicks)) * periodNs_);
  const int64_t longestDelayNs = std::max<int64_t>(static_cast<int64_t>(nowNs - submitNs - lengthNs), 0);
  const int64_t possibleNs = std::clamp<int64_t>(delayNs, 0, longestDelayNs);
  const uint64_t startNs = submitNs + static_cast<uint64_t>(possibleNs);
  // Without calibration, each impossible time improves the estimate.
  if (!calibrated_ && possibleNs != delayNs) anchor_ = {startTicks, startNs};
  return Interval{startNs, lengthNs};
}

}  // namespace strata::gpu_queries
