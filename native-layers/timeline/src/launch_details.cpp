#include "details.h"

namespace strata {

void hooks::vkCmdDispatch(Call<PFN_vkCmdDispatch>& call, VkCommandBuffer commandBuffer, uint32_t x, uint32_t y,
                          uint32_t z) {
  call.next(commandBuffer, x, y, z);
  newDetails(call).size = {x, y, z};
}

void hooks::vkCmdDispatchBase(Call<PFN_vkCmdDispatchBase>& call, VkCommandBuffer commandBuffer, uint32_t baseX,
                              uint32_t baseY, uint32_t baseZ, uint32_t x, uint32_t y, uint32_t z) {
  call.next(commandBuffer, baseX, baseY, baseZ, x, y, z);
  newDetails(call).size = {x, y, z};
}

void hooks::vkCmdTraceRaysKHR(Call<PFN_vkCmdTraceRaysKHR>& call, VkCommandBuffer commandBuffer,
                              const VkStridedDeviceAddressRegionKHR* raygen,
                              const VkStridedDeviceAddressRegionKHR* miss, const VkStridedDeviceAddressRegionKHR* hit,
                              const VkStridedDeviceAddressRegionKHR* callable, uint32_t width, uint32_t height,
                              uint32_t depth) {
  call.next(commandBuffer, raygen, miss, hit, callable, width, height, depth);
  newDetails(call).size = {width, height, depth};
}

void hooks::vkCmdBuildAccelerationStructuresKHR(Call<PFN_vkCmdBuildAccelerationStructuresKHR>& call,
                                                VkCommandBuffer commandBuffer, uint32_t infoCount,
                                                const VkAccelerationStructureBuildGeometryInfoKHR* pInfos,
                                                const VkAccelerationStructureBuildRangeInfoKHR* const* ppRanges) {
  call.next(commandBuffer, infoCount, pInfos, ppRanges);
  if (pInfos == nullptr || ppRanges == nullptr) return;
  uint64_t primitives = 0;
  for (uint32_t index = 0; index < infoCount; ++index) {
    for (const auto& range : items(ppRanges[index], pInfos[index].geometryCount)) primitives += range.primitiveCount;
  }
  newDetails(call).primitives = primitives;
}

}  // namespace strata
