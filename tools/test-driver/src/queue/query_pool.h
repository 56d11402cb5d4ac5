#pragma once

#include "queue/queue.h"

namespace strata::driver {

struct Query {
  /// The queue's totals when it began.
  Workload start;
  /// What happened inside it, by counter pass. A query of another type has one pass.
  std::map<uint32_t, Workload> passes;
  uint64_t timestamp = 0;
};

struct QueryPool : Object {
  QueryPool(const DeviceConfig& config, const VkQueryPoolCreateInfo& info);

  /// Only those in use, so that the size of a pool costs nothing.
  std::map<uint32_t, Query> queries;

  void reset(uint32_t first, uint32_t count);
  /// Those outside the pool are not waited for.
  bool areAvailable(uint32_t first, uint32_t count) const;
  /// Calls `write(offset, bytes, size)` for each value, as vkGetQueryPoolResults lays them out, up to `limit` bytes.
  void writeResults(uint32_t first, uint32_t count, VkDeviceSize stride, VkQueryResultFlags flags, VkDeviceSize limit,
                    const std::function<void(VkDeviceSize, const void*, size_t)>& write) const;

  /// How many submissions a performance query of these counters takes.
  static uint32_t passCount(const DeviceConfig& config, const VkQueryPoolPerformanceCreateInfoKHR& info);

 private:
  struct Counter {
    uint32_t passIndex;
    uint64_t increment;
    VkPerformanceCounterStorageKHR storage;
  };

  bool isAvailable(uint32_t index) const;
  uint32_t countWithin(uint32_t first, uint32_t count) const;
  std::vector<uint64_t> values(const Query& query) const;

  VkQueryType queryType_;
  uint32_t size_;
  VkQueryPipelineStatisticFlags statistics_;
  std::vector<Counter> counters_;
  uint32_t passCount_ = 1;
};

}  // namespace strata::driver
