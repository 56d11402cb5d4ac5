#pragma once

#include "hooks.h"

namespace strata {

/// Samples the `count` frames after the one in progress, whatever the settings say. Any thread can call it at any time.
void sampleNextFrames(uint64_t count);

/// State of an instance: which frames are sampled.
class Schedule {
 public:
  explicit Schedule(Instance& instance);

  /// The first sampled frame from this one on, as far as is known now, or `kNever`.
  uint64_t nextFrom(uint64_t frame) const;
  bool samples(uint64_t frame) const { return nextFrom(frame) == frame; }

  static constexpr uint64_t kNever = UINT64_MAX;
  /// False if the user wants totals for frames that run as they would without the layer.
  const bool samplesWorkloads;

 private:
  /// 0 unless frames are periodic.
  uint64_t period_ = 0;
  uint64_t earliest_ = 0;
  /// Sorted.
  std::vector<uint64_t> listed_;
};

}  // namespace strata
