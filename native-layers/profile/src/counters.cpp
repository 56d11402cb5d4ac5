#include "counters.h"

#include "schedule.h"
#include "vk/names.h"

namespace strata {
namespace {

using gpu_queries::giveNote;

/// In the order of their flags.
constexpr std::string_view kStatisticNames[] = {
    "inputVertices",      "inputPrimitives",           "vertexInvocations",  "geometryInvocations",
    "geometryPrimitives", "clippingInvocations",       "clippingPrimitives", "fragmentInvocations",
    "tessControlPatches", "tessEvaluationInvocations", "computeInvocations",
};

/// Takes the profiling lock, which must be held while command buffers with performance queries exist.
bool startHardwareCounters(Device& device) {
  if (settings(device.instance).counters.empty()) return false;
  if (device.programExtensions.contains(Extension::KHR_performance_query)) {
    giveNote("no-counters", "the program uses VK_KHR_performance_query itself, so hardware counters are skipped");
    return false;
  }
  if (!device.hasFeature("performanceCounterQueryPools")) {
    giveNote("no-counters", "the device lacks VK_KHR_performance_query, so hardware counters are skipped");
    return false;
  }
  auto info = makeStruct<VkAcquireProfilingLockInfoKHR>();
  info.timeout = 1'000'000'000;
  const VkResult result = device.next.vkAcquireProfilingLockKHR(device.handle, &info);
  if (result == VK_SUCCESS) return true;
  giveNote("no-counters", "vkAcquireProfilingLockKHR gave " + enumText(result) +
                              ", so hardware counters are skipped; close any other profiler");
  return false;
}

}  // namespace

const QueryKind& Counters::statistics(VkQueryPipelineStatisticFlags flags) {
  const std::lock_guard lock(mutex_);
  const QueryKind*& known = byFlags_[flags];
  if (known != nullptr) return *known;
  QueryKind kind{.type = VK_QUERY_TYPE_PIPELINE_STATISTICS, .statistics = flags};
  for (uint32_t index = 0; index < 32; ++index) {
    if ((flags >> index & 1) == 0) continue;
    // The others only take up their places in the program's results.
    const bool named = index < std::size(kStatisticNames);
    kind.counters.push_back({std::string(named ? kStatisticNames[index] : ""), named ? 1U << index : 0});
  }
  known = &device.state<gpu_queries::QueryPools>().add(std::move(kind));
  return *known;
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  if (result != VK_SUCCESS) return result;
  Device& device = call.device();
  device.instance.state<Schedule>();
  auto& counters = device.state<Counters>();
  const bool hasStatistics = device.hasFeature("pipelineStatisticsQuery");
  if (!hasStatistics) giveNote("no-statistics", "the device lacks pipelineStatisticsQuery, so there are no statistics");
  counters.holdsProfilingLock = startHardwareCounters(device);

  for (const auto& queues : items(pCreateInfo->pQueueCreateInfos, pCreateInfo->queueCreateInfoCount)) {
    const auto& family = device.state<gpu_queries::QueryPools>().family(queues.queueFamilyIndex);
    if (!family.runsQueries() || counters.families.contains(queues.queueFamilyIndex)) continue;
    const VkQueueFlags abilities = family.properties.queueFlags;
    const uint32_t graphics = (abilities & VK_QUEUE_GRAPHICS_BIT) != 0 ? kGraphicsStatistics : 0;
    const uint32_t compute = (abilities & VK_QUEUE_COMPUTE_BIT) != 0 ? kComputeStatistics : 0;
    const auto kindOf = [&](uint32_t flags) {
      return hasStatistics && flags != 0 ? &counters.statistics(flags) : nullptr;
    };
    counters.families[queues.queueFamilyIndex] = {
        kindOf(graphics | compute), kindOf(graphics), kindOf(compute),
        counters.holdsProfilingLock ? chooseHardwareCounters(device, queues.queueFamilyIndex) : nullptr};
  }
  if (gpu_queries::isLavapipe(device)) counters.idlePipeline.emplace(device);
  return result;
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  auto& counters = call.device().state<Counters>();
  counters.idlePipeline.reset();
  if (counters.holdsProfilingLock) call.device().next.vkReleaseProfilingLockKHR(device);
  call.next(device, pAllocator);
}

}  // namespace strata
