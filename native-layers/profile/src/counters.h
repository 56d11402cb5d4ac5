#pragma once

#include <map>

#include "hooks.h"
#include "idle_pipeline.h"

namespace strata {

using gpu_queries::QueryKind;

// A pipeline statistic's bit in the masks of probes is its own flag.
inline constexpr uint32_t kComputeStatistics = VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
inline constexpr uint32_t kGraphicsStatistics = kComputeStatistics - 1;
inline constexpr uint32_t kHardwareCounters = 1U << 31;

/// State of a device: what can be counted on it.
struct Counters {
  /// Each is null where there is nothing to count.
  struct Family {
    /// The next two together.
    const QueryKind* statistics = nullptr;
    const QueryKind* graphics = nullptr;
    const QueryKind* compute = nullptr;
    const QueryKind* hardware = nullptr;
  };

  explicit Counters(Device& owner) : device(owner) {}

  /// Queries of these pipeline statistics, be they the layer's or the program's.
  const QueryKind& statistics(VkQueryPipelineStatisticFlags flags);

  Device& device;
  /// For those that the device has queues of. It does not change once the device is made.
  std::map<uint32_t, Family> families;
  std::optional<IdlePipeline> idlePipeline;
  bool holdsProfilingLock = false;

 private:
  std::mutex mutex_;
  std::map<VkQueryPipelineStatisticFlags, const QueryKind*> byFlags_;
};

/// Those of the counters in the settings that the queue family can count in one pass, or null. It reports the others.
const QueryKind* chooseHardwareCounters(Device& device, uint32_t family);

}  // namespace strata
