#include "strata/modules/gpu-queries/query_pools.h"

#include <algorithm>
#include <stdexcept>

#include "strata/modules/gpu-queries/note.h"
#include "vk/chain.h"
#include "vk/names.h"

namespace strata::gpu_queries {
namespace {

constexpr uint32_t kPoolQueries = 1024;
/// A command buffer may use only one pool of performance queries, so there is just one.
constexpr uint32_t kPerformanceQueries = 8192;

constinit Note noQueries("no-more-queries", "the device gives no more queries, so some workloads are not measured");

}  // namespace

void require(VkResult result, const char* what) {
  if (result != VK_SUCCESS) throw std::runtime_error(std::string(what) + " gave " + enumText(result));
}

QueryPools::QueryPools(Device& device) : device_(device) {
  const auto ask = device.instance.next.vkGetPhysicalDeviceQueueFamilyProperties;
  uint32_t count = 0;
  ask(device.physicalDevice, &count, nullptr);
  std::vector<VkQueueFamilyProperties> all(count);
  ask(device.physicalDevice, &count, all.data());

  const QueryKind& copied = add({.type = VK_QUERY_TYPE_TIMESTAMP});
  const QueryKind& fetched = add({.type = VK_QUERY_TYPE_TIMESTAMP, .reset = QueryKind::Reset::onHost, .copied = false});
  for (const VkQueueFamilyProperties& properties : all) {
    Family& family = families_.emplace_back(Family{properties});
    if (properties.timestampValidBits == 0 || !(device.properties.limits.timestampPeriod > 0)) continue;
    if (family.runsQueries()) {
      family.timestamps = &copied;
    } else if ((properties.queueFlags & VK_QUEUE_TRANSFER_BIT) != 0 && device.hasFeature("hostQueryReset")) {
      family.timestamps = &fetched;
    }
  }
  families_.emplace_back();
}

const QueryKind& QueryPools::add(QueryKind kind) {
  const std::lock_guard lock(mutex_);
  return stocks_.emplace_back(Stock{std::move(kind)}).kind;
}

QueryPools::Stock& QueryPools::stockOf(const QueryKind& kind) {
  return *std::find_if(stocks_.begin(), stocks_.end(), [&](const Stock& stock) { return &stock.kind == &kind; });
}

void QueryPools::grow(Stock& stock) {
  auto info = makeStruct<VkQueryPoolCreateInfo>();
  info.queryType = stock.kind.type;
  info.queryCount = kPoolQueries;
  info.pipelineStatistics = stock.kind.statistics;
  auto performance = makeStruct<VkQueryPoolPerformanceCreateInfoKHR>();
  if (info.queryType == VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR) {
    if (!stock.pools.empty()) return;
    performance.queueFamilyIndex = stock.kind.family;
    performance.counterIndexCount = static_cast<uint32_t>(stock.kind.counterIndices.size());
    performance.pCounterIndices = stock.kind.counterIndices.data();
    info.pNext = &performance;
    info.queryCount = kPerformanceQueries;
  }
  VkQueryPool pool = VK_NULL_HANDLE;
  if (device_.next.vkCreateQueryPool(device_.handle, &info, nullptr, &pool) != VK_SUCCESS) return;
  stock.pools.push_back(pool);
  for (uint32_t end = info.queryCount; end > 0; end -= kChunkQueries) {
    stock.free.push_back(&stock.chunks.emplace_back(Chunk{pool, end - kChunkQueries}));
  }
}

Chunk* QueryPools::acquire(const QueryKind& kind) {
  const std::lock_guard lock(mutex_);
  Stock& stock = stockOf(kind);
  if (stock.free.empty()) grow(stock);
  if (stock.free.empty()) {
    noQueries.give();
    return nullptr;
  }
  Chunk* chunk = stock.free.back();
  stock.free.pop_back();
  return chunk;
}

void QueryPools::release(const QueryKind& kind, Chunk* chunk) {
  const std::lock_guard lock(mutex_);
  stockOf(kind).free.push_back(chunk);
}

void QueryPools::destroy() {
  const std::lock_guard lock(mutex_);
  for (Stock& stock : stocks_) {
    for (VkQueryPool pool : stock.pools) device_.next.vkDestroyQueryPool(device_.handle, pool, nullptr);
    stock.pools.clear();
  }
}

}  // namespace strata::gpu_queries
