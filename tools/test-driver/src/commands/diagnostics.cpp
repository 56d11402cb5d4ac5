#include <algorithm>

#include "core/devices.h"
#include "core/outputs.h"
#include "queue/memory.h"
#include "queue/queue.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

void recordMarker(VkCommandBuffer commandBuffer, VkBuffer buffer, VkDeviceSize offset, uint32_t marker) {
  onExecute(commandBuffer, [=](Queue&) { writeBuffer(buffer, offset, &marker, sizeof marker); });
}

/// Commands run one at a time, so the last checkpoint that a queue reached has passed both ends of the pipe.
template <typename Data>
void listCheckpoints(VkQueue queue, uint32_t* count, Data* out) {
  constexpr VkPipelineStageFlagBits kStages[] = {VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                                                 VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT};
  const std::optional<const void*> checkpoint = own<Queue>(queue).checkpoint;
  settleCount(checkpoint ? std::size(kStages) : 0, count, out);
  for (uint32_t index = 0; out != nullptr && index < *count; ++index) {
    out[index].stage = kStages[index];
    out[index].pCheckpointMarker = const_cast<void*>(checkpoint.value_or(nullptr));
  }
}

/// Returns whether all of them fitted.
template <typename Info>
bool listFaultInfos(const Value& all, uint32_t& count, Info* out) {
  if (out == nullptr) count = 0;
  count = std::min(count, static_cast<uint32_t>(all.items.size()));
  for (uint32_t index = 0; index < count; ++index) assign(all.items[index], &(out[index] = {}));
  return count == all.items.size();
}

}  // namespace

void impl::vkCmdWriteBufferMarkerAMD(VkCommandBuffer commandBuffer, VkPipelineStageFlagBits, VkBuffer buffer,
                                     VkDeviceSize offset, uint32_t marker) {
  recordMarker(commandBuffer, buffer, offset, marker);
}

void impl::vkCmdWriteBufferMarker2AMD(VkCommandBuffer commandBuffer, VkPipelineStageFlags2, VkBuffer buffer,
                                      VkDeviceSize offset, uint32_t marker) {
  recordMarker(commandBuffer, buffer, offset, marker);
}

void impl::vkCmdSetCheckpointNV(VkCommandBuffer commandBuffer, const void* marker) {
  onExecute(commandBuffer, [marker](Queue& queue) { queue.checkpoint = marker; });
}

void impl::vkGetQueueCheckpointDataNV(VkQueue queue, uint32_t* count, VkCheckpointDataNV* out) {
  listCheckpoints(queue, count, out);
}

void impl::vkGetQueueCheckpointData2NV(VkQueue queue, uint32_t* count, VkCheckpointData2NV* out) {
  listCheckpoints(queue, count, out);
}

VkResult impl::vkGetDeviceFaultInfoEXT(VkDevice device, VkDeviceFaultCountsEXT* counts, VkDeviceFaultInfoEXT* out) {
  const Value& fault = state().deviceFault.exists() ? state().deviceFault : configOf(device).json["deviceFault"];
  counts->vendorBinarySize = 0;
  if (out == nullptr) {
    counts->addressInfoCount = static_cast<uint32_t>(fault["addresses"].items.size());
    counts->vendorInfoCount = static_cast<uint32_t>(fault["vendorInfos"].items.size());
    return VK_SUCCESS;
  }
  assign(fault["info"], out);
  const bool allAddresses = listFaultInfos(fault["addresses"], counts->addressInfoCount, out->pAddressInfos);
  const bool allVendorInfos = listFaultInfos(fault["vendorInfos"], counts->vendorInfoCount, out->pVendorInfos);
  return allAddresses && allVendorInfos ? VK_SUCCESS : VK_INCOMPLETE;
}

}  // namespace strata::driver
