#pragma once

#include <optional>

#include "strata/objects/device.h"

namespace strata::gpu_queries {

/// Turns one queue's timestamps into times on the capture's clock.
class GpuClock {
 public:
  struct Interval {
    uint64_t startNs;
    uint64_t lengthNs;
  };

  GpuClock(const Device& device, uint32_t validBits);

  bool isCalibrated() const { return calibrated_; }
  /// For work that was submitted at `submitNs`, and had ended by `nowNs`. Null if the end is before the start.
  std::optional<Interval> convert(uint64_t startTicks, uint64_t endTicks, uint64_t submitNs, uint64_t nowNs);

 private:
  /// One moment on both clocks.
  struct Anchor {
    uint64_t ticks;
    uint64_t ns;
  };

  void calibrate();
  /// The shorter way round a counter that wraps.
  int64_t ticksBetween(uint64_t from, uint64_t to) const;

  const Device& device_;
  const double periodNs_;
  const unsigned unusedBits_;
  const bool calibrated_;
  std::optional<Anchor> anchor_;
};

}  // namespace strata::gpu_queries
