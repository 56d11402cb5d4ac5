#pragma once

#include <algorithm>
#include <deque>
#include <mutex>
#include <string>
#include <vector>

#include "strata/objects/device.h"

namespace strata::gpu_queries {

/// Throws if a call for the layer's own work failed.
void require(VkResult result, const char* what);

inline bool isLavapipe(const Device& device) {
  return device.properties.vendorID == VK_VENDOR_ID_MESA && device.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
}

inline constexpr uint32_t kAllCounters = ~uint32_t{0};

/// One value of a query.
struct Counter {
  std::string name;
  /// Its place in the masks of probes. Several can share one.
  uint32_t bit;
  VkPerformanceCounterStorageKHR storage = VK_PERFORMANCE_COUNTER_STORAGE_UINT64_KHR;
};

/// Queries that can stand in for one another.
struct QueryKind {
  enum class Reset : uint8_t {
    /// In the command buffer that uses them, or where that is inside a pass, in one before it.
    inPlace,
    /// On the host, or where that cannot be, in a command buffer before it.
    elsewhere,
    /// For a queue that can neither reset nor copy queries.
    onHost,
  };

  bool hasAvailability() const { return type != VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR; }
  /// The 64-bit words of one query's result.
  uint32_t words() const {
    return (type == VK_QUERY_TYPE_TIMESTAMP ? 1 : static_cast<uint32_t>(counters.size())) + (hasAvailability() ? 1 : 0);
  }

  VkQueryType type;
  Reset reset = Reset::inPlace;
  /// The GPU copies results to memory. Otherwise the host asks for them, and a later submission can overwrite them.
  bool copied = true;
  std::vector<Counter> counters;
  VkQueryPipelineStatisticFlags statistics = 0;
  /// For VK_KHR_performance_query.
  uint32_t family = 0;
  std::vector<uint32_t> counterIndices;
};

/// The queries that a command buffer takes at a time. That is enough for one query over the most views.
inline constexpr uint32_t kChunkQueries = 32;

struct Chunk {
  VkQueryPool pool;
  uint32_t first;
  /// How often queries of it were submitted. The lock of `Flights` guards it.
  uint64_t submissions = 0;
};

/// State of a device: the allocator of the layer's queries.
class QueryPools {
 public:
  struct Family {
    /// Whether it can reset and copy queries, and set events.
    bool runsQueries() const { return (properties.queueFlags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) != 0; }

    VkQueueFamilyProperties properties{};
    /// Null if it has none that the layer can use.
    const QueryKind* timestamps = nullptr;
  };

  explicit QueryPools(Device& device);

  /// An empty one for an index that the device lacks.
  const Family& family(uint32_t index) const { return families_[std::min<size_t>(index, families_.size() - 1)]; }
  /// The result lasts as long as the device.
  const QueryKind& add(QueryKind kind);
  /// Null if no more can be had.
  Chunk* acquire(const QueryKind& kind);
  void release(const QueryKind& kind, Chunk* chunk);
  void destroy();

  /// Set at creation: each GPU of a group would have results of its own.
  bool spansSeveralGpus = false;

 private:
  struct Stock {
    QueryKind kind;
    std::vector<VkQueryPool> pools;
    std::deque<Chunk> chunks;
    std::vector<Chunk*> free;
  };

  Stock& stockOf(const QueryKind& kind);
  void grow(Stock& stock);

  Device& device_;
  std::vector<Family> families_;
  std::mutex mutex_;
  std::deque<Stock> stocks_;
};

}  // namespace strata::gpu_queries
