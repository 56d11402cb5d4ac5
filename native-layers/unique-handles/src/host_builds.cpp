// In a build on the host, instances name their acceleration structures by handle, in memory that the registry
// describes only as an address.
#include "copies.h"
#include "deferred.h"
#include "hooks.h"
#include "steps.h"

#ifdef VK_KHR_acceleration_structure
namespace strata {
namespace wrapping {
namespace {

using BuildInfo = VkAccelerationStructureBuildGeometryInfoKHR;
using Range = VkAccelerationStructureBuildRangeInfoKHR;

/// What an array of motion instances has in place of their size.
constexpr size_t kMotionStride = 160;

struct InstanceLayout {
  size_t size;
  size_t referenceOffset;
};

template <typename Instance>
constexpr InstanceLayout layoutAt(size_t offset) {
  return {offset + sizeof(Instance), offset + offsetof(Instance, accelerationStructureReference)};
}

InstanceLayout layoutOf(const char* instance, bool hasMotion) {
  if (!hasMotion) return layoutAt<VkAccelerationStructureInstanceKHR>(0);
  constexpr size_t kData = offsetof(VkAccelerationStructureMotionInstanceNV, data);
  switch (load<VkAccelerationStructureMotionInstanceTypeNV>(instance)) {
    case VK_ACCELERATION_STRUCTURE_MOTION_INSTANCE_TYPE_MATRIX_MOTION_NV:
      return layoutAt<VkAccelerationStructureMatrixMotionInstanceNV>(kData);
    case VK_ACCELERATION_STRUCTURE_MOTION_INSTANCE_TYPE_SRT_MOTION_NV:
      return layoutAt<VkAccelerationStructureSRTMotionInstanceNV>(kData);
    default:
      return layoutAt<VkAccelerationStructureInstanceKHR>(kData);
  }
}

/// Points `data` to one array of unwrapped instances.
void unwrapInstances(Copies& copies, VkAccelerationStructureGeometryInstancesDataKHR& data, const Range& range,
                     bool hasMotion) {
  if (data.data.hostAddress == nullptr) return;
  const char* first = static_cast<const char*>(data.data.hostAddress) + range.primitiveOffset;
  const size_t stride = hasMotion ? kMotionStride : sizeof(VkAccelerationStructureInstanceKHR);
  char* unwrapped = copies.allocate(range.primitiveCount * stride);
  for (size_t index = 0; index < range.primitiveCount; ++index) {
    const char* source =
        data.arrayOfPointers ? load<const char*>(first + index * sizeof first) : first + index * stride;
    const auto [size, reference] = layoutOf(source, hasMotion);
    char* instance = static_cast<char*>(std::memcpy(unwrapped + index * stride, source, size));
    store(instance + reference, handles->unwrap(load<uint64_t>(source + reference)));
  }
  data.arrayOfPointers = VK_FALSE;
  // The driver adds the offset again.
  data.data.hostAddress = reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(unwrapped) - range.primitiveOffset);
}

BuildInfo withUnwrappedInstances(Copies& copies, BuildInfo info, const Range* ranges) {
  const bool hasGeometries = info.pGeometries != nullptr || info.ppGeometries != nullptr;
  if (info.type != VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR || !hasGeometries || ranges == nullptr) return info;
  const bool hasMotion = (info.flags & VK_BUILD_ACCELERATION_STRUCTURE_MOTION_BIT_NV) != 0;
  auto* geometries = copies.allocateArray<VkAccelerationStructureGeometryKHR>(info.geometryCount);
  for (uint32_t index = 0; index < info.geometryCount; ++index) {
    geometries[index] = info.pGeometries != nullptr ? info.pGeometries[index] : *info.ppGeometries[index];
    if (geometries[index].geometryType != VK_GEOMETRY_TYPE_INSTANCES_KHR) continue;
    unwrapInstances(copies, geometries[index].geometry.instances, ranges[index], hasMotion);
  }
  info.pGeometries = geometries;
  info.ppGeometries = nullptr;
  return info;
}

}  // namespace
}  // namespace wrapping

VkResult hooks::vkBuildAccelerationStructuresKHR(
    Call<PFN_vkBuildAccelerationStructuresKHR>& call, VkDevice device, VkDeferredOperationKHR deferredOperation,
    uint32_t infoCount, const VkAccelerationStructureBuildGeometryInfoKHR* pInfos,
    const VkAccelerationStructureBuildRangeInfoKHR* const* ppBuildRangeInfos) {
  wrapping::Copies copies(wrapping::DeferredOperation::arenaOf(deferredOperation));
  if (pInfos != nullptr && ppBuildRangeInfos != nullptr) {
    try {
      auto* infos = copies.allocateArray<wrapping::BuildInfo>(infoCount);
      for (uint32_t index = 0; index < infoCount; ++index) {
        infos[index] = wrapping::withUnwrappedInstances(copies, pInfos[index], ppBuildRangeInfos[index]);
      }
      pInfos = infos;
    } catch (const std::bad_alloc&) {
      return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
  }
  return call.next(device, deferredOperation, infoCount, pInfos, ppBuildRangeInfos);
}

}  // namespace strata
#endif
