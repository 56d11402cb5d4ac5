#include <cstring>

#include "core/devices.h"
#include "queue/memory.h"
#include "queue/query_pool.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

void recordVertices(VkCommandBuffer commandBuffer, uint64_t vertices) {
  onExecute(commandBuffer, [vertices](Queue& queue) { queue.workload.vertices += vertices; });
}

}  // namespace

VkResult impl::vkCreateQueryPool(VkDevice device, const VkQueryPoolCreateInfo* info, const VkAllocationCallbacks*,
                                 VkQueryPool* out) {
  return publish(std::make_unique<QueryPool>(configOf(device), *info), &own<Device>(device), out);
}

void impl::vkGetPhysicalDeviceQueueFamilyPerformanceQueryPassesKHR(VkPhysicalDevice device,
                                                                   const VkQueryPoolPerformanceCreateInfoKHR* info,
                                                                   uint32_t* out) {
  *out = QueryPool::passCount(configOf(device), *info);
}

void impl::vkResetQueryPool(VkDevice, VkQueryPool pool, uint32_t first, uint32_t count) {
  if (auto* found = find<QueryPool>(pool)) found->reset(first, count);
}

void impl::vkCmdResetQueryPool(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t first, uint32_t count) {
  onExecute(commandBuffer, [=](Queue&) { impl::vkResetQueryPool(VK_NULL_HANDLE, pool, first, count); });
}

void impl::vkCmdBeginQuery(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t query, VkQueryControlFlags) {
  onExecute(commandBuffer, [=](Queue& queue) {
    if (auto* found = find<QueryPool>(pool)) found->queries[query].start = queue.workload;
  });
}

void impl::vkCmdEndQuery(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t query) {
  onExecute(commandBuffer, [=](Queue& queue) {
    auto* found = find<QueryPool>(pool);
    if (found == nullptr) return;
    Query& ended = found->queries[query];
    const Workload& now = queue.workload;
    ended.passes[queue.pending.front().counterPass] = {now.drawsAndDispatches - ended.start.drawsAndDispatches,
                                                       now.vertices - ended.start.vertices,
                                                       now.workgroups - ended.start.workgroups};
  });
}

void impl::vkCmdBeginQueryIndexedEXT(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t query,
                                     VkQueryControlFlags flags, uint32_t) {
  impl::vkCmdBeginQuery(commandBuffer, pool, query, flags);
}

void impl::vkCmdEndQueryIndexedEXT(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t query, uint32_t) {
  impl::vkCmdEndQuery(commandBuffer, pool, query);
}

VkResult impl::vkGetQueryPoolResults(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t size,
                                     void* data, VkDeviceSize stride, VkQueryResultFlags flags) {
  const auto available = [=] {
    return find<QueryPool>(pool) != nullptr && find<QueryPool>(pool)->areAvailable(first, count);
  };
  // With no work pending, a query that is not available never will be.
  const uint64_t timeout = (flags & VK_QUERY_RESULT_WAIT_BIT) != 0 ? UINT64_MAX : 0;
  const VkResult waited = waitOnDevice(device, timeout, [&] { return available() || own<Device>(device).isIdle(); });
  if (waited < 0) return waited;
  if (const auto* found = find<QueryPool>(pool)) {
    found->writeResults(first, count, stride, flags, size,
                        [data](VkDeviceSize offset, const void* value, size_t width) {
                          std::memcpy(static_cast<char*>(data) + offset, value, width);
                        });
  }
  return available() ? VK_SUCCESS : VK_NOT_READY;
}

void impl::vkCmdCopyQueryPoolResults(VkCommandBuffer commandBuffer, VkQueryPool pool, uint32_t first, uint32_t count,
                                     VkBuffer buffer, VkDeviceSize start, VkDeviceSize stride,
                                     VkQueryResultFlags flags) {
  onExecute(commandBuffer, [=](Queue&) {
    const auto* found = find<QueryPool>(pool);
    const auto* target = find<Buffer>(buffer);
    if (found == nullptr || target == nullptr) return;
    found->writeResults(first, count, stride, flags, target->size,
                        [=](VkDeviceSize offset, const void* value, size_t width) {
                          writeBuffer(buffer, start + offset, value, width);
                        });
  });
}

void impl::vkCmdDraw(VkCommandBuffer commandBuffer, uint32_t vertices, uint32_t instances, uint32_t, uint32_t) {
  recordVertices(commandBuffer, uint64_t{vertices} * instances);
}

void impl::vkCmdDrawIndexed(VkCommandBuffer commandBuffer, uint32_t indices, uint32_t instances, uint32_t, int32_t,
                            uint32_t) {
  recordVertices(commandBuffer, uint64_t{indices} * instances);
}

void impl::vkCmdDispatch(VkCommandBuffer commandBuffer, uint32_t x, uint32_t y, uint32_t z) {
  onExecute(commandBuffer, [groups = uint64_t{x} * y * z](Queue& queue) { queue.workload.workgroups += groups; });
}

}  // namespace strata::driver
