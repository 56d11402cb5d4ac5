#include "queue/query_pool.h"

#include <algorithm>
#include <bit>
#include <set>

#include "vk/chain.h"

namespace strata::driver {
namespace {

std::set<uint64_t> passesOf(const DeviceConfig& config, const VkQueryPoolPerformanceCreateInfoKHR& info) {
  const std::vector<Value>& counters = config.json["counters"].items;
  std::set<uint64_t> passes;
  for (const uint32_t index : items(info.pCounterIndices, info.counterIndexCount)) {
    if (index < counters.size()) passes.insert(counters[index]["pass"].bits);
  }
  return passes;
}

/// Every draw is of triangles, and every workgroup has one invocation.
uint64_t statistic(uint32_t bit, const Workload& work) {
  switch (bit) {
    case VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT:
    case VK_QUERY_PIPELINE_STATISTIC_VERTEX_SHADER_INVOCATIONS_BIT:
      return work.vertices;
    case VK_QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_PRIMITIVES_BIT:
      return work.vertices / 3;
    case VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT:
      return work.workgroups;
    default:
      return 0;
  }
}

/// The bits of a VkPerformanceCounterResultKHR.
uint64_t counterResult(VkPerformanceCounterStorageKHR storage, uint64_t value) {
  if (storage == VK_PERFORMANCE_COUNTER_STORAGE_FLOAT32_KHR) return std::bit_cast<uint32_t>(static_cast<float>(value));
  if (storage == VK_PERFORMANCE_COUNTER_STORAGE_FLOAT64_KHR) return std::bit_cast<uint64_t>(static_cast<double>(value));
  return value;
}

Workload inPass(const Query& query, uint32_t pass) {
  return query.passes.contains(pass) ? query.passes.at(pass) : Workload{};
}

}  // namespace

uint32_t QueryPool::passCount(const DeviceConfig& config, const VkQueryPoolPerformanceCreateInfoKHR& info) {
  return std::max(static_cast<uint32_t>(passesOf(config, info).size()), 1U);
}

QueryPool::QueryPool(const DeviceConfig& config, const VkQueryPoolCreateInfo& info)
    : Object(VK_OBJECT_TYPE_QUERY_POOL),
      queryType_(info.queryType),
      size_(info.queryCount),
      statistics_(info.pipelineStatistics) {
  const auto* performance = findInChain<VkQueryPoolPerformanceCreateInfoKHR>(info.pNext);
  if (performance == nullptr || queryType_ != VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR) return;
  const std::set<uint64_t> passes = passesOf(config, *performance);
  const std::vector<Value>& behaviours = config.json["counters"].items;
  const std::vector<Value>& kinds = config.outputs["VkPerformanceCounterKHR"].items;
  passCount_ = passCount(config, *performance);
  for (const uint32_t index : items(performance->pCounterIndices, performance->counterIndexCount)) {
    Counter& counter = counters_.emplace_back();
    if (index >= behaviours.size() || index >= kinds.size()) continue;
    counter = {static_cast<uint32_t>(std::distance(passes.begin(), passes.find(behaviours[index]["pass"].bits))),
               behaviours[index]["increment"].bits,
               static_cast<VkPerformanceCounterStorageKHR>(kinds[index]["storage"].bits)};
  }
}

uint32_t QueryPool::countWithin(uint32_t first, uint32_t count) const {
  return first < size_ ? std::min(count, size_ - first) : 0;
}

void QueryPool::reset(uint32_t first, uint32_t count) {
  queries.erase(queries.lower_bound(first), queries.lower_bound(first + countWithin(first, count)));
}

bool QueryPool::isAvailable(uint32_t index) const {
  return queries.contains(index) && queries.at(index).passes.size() >= passCount_;
}

bool QueryPool::areAvailable(uint32_t first, uint32_t count) const {
  for (uint32_t index = 0; index < countWithin(first, count); ++index) {
    if (!isAvailable(first + index)) return false;
  }
  return true;
}

std::vector<uint64_t> QueryPool::values(const Query& query) const {
  const Workload work = query.passes.empty() ? Workload{} : query.passes.begin()->second;
  std::vector<uint64_t> all;
  switch (queryType_) {
    case VK_QUERY_TYPE_TIMESTAMP:
      return {query.timestamp};
    case VK_QUERY_TYPE_PIPELINE_STATISTICS:
      for (uint32_t bit = 1; bit != 0; bit <<= 1) {
        if ((statistics_ & bit) != 0) all.push_back(statistic(bit, work));
      }
      return all;
    case VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR:
      for (const Counter& counter : counters_) {
        all.push_back(
            counterResult(counter.storage, counter.increment * inPass(query, counter.passIndex).drawsAndDispatches));
      }
      return all;
    case VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT:
      return {work.vertices / 3, work.vertices / 3};
    default:
      return {work.vertices};
  }
}

void QueryPool::writeResults(uint32_t first, uint32_t count, VkDeviceSize stride, VkQueryResultFlags flags,
                             VkDeviceSize limit,
                             const std::function<void(VkDeviceSize, const void*, size_t)>& write) const {
  const bool wide = (flags & VK_QUERY_RESULT_64_BIT) != 0 || queryType_ == VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR;
  const size_t width = wide ? sizeof(uint64_t) : sizeof(uint32_t);
  for (uint32_t index = 0; index < countWithin(first, count) && (index == 0 || stride <= limit / index); ++index) {
    const bool available = isAvailable(first + index);
    VkDeviceSize offset = index * stride;
    const auto put = [&](uint64_t value, bool wanted) {
      if (wanted && offset < limit && limit - offset >= width) write(offset, &value, width);
      offset += width;
    };
    for (const uint64_t value : values(available ? queries.at(first + index) : Query{})) {
      put(value, available || (flags & VK_QUERY_RESULT_PARTIAL_BIT) != 0);
    }
    put(available ? 1 : 0, (flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT) != 0);
  }
}

}  // namespace strata::driver
