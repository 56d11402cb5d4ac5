#include <algorithm>
#include <cstring>

#include "commands/update_template.h"
#include "core/devices.h"
#include "core/outputs.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

struct PrivateDataSlot : Object {
  PrivateDataSlot() : Object(VK_OBJECT_TYPE_PRIVATE_DATA_SLOT) {}

  std::unordered_map<uint64_t, uint64_t> data;
};

size_t endOfEntry(const VkDescriptorUpdateTemplateEntry& entry) {
  if (entry.descriptorCount == 0) return 0;
  const size_t last = entry.offset + entry.stride * (entry.descriptorCount - 1);
  switch (entry.descriptorType) {
    case VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK:
      return entry.offset + entry.descriptorCount;
    case VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER:
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR:
    case VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_NV:
      return last + sizeof(uint64_t);
    default:
      static_assert(sizeof(VkDescriptorImageInfo) == sizeof(VkDescriptorBufferInfo));
      return last + sizeof(VkDescriptorImageInfo);
  }
}

}  // namespace

VkResult impl::vkCreateDescriptorUpdateTemplate(VkDevice device, const VkDescriptorUpdateTemplateCreateInfo* info,
                                                const VkAllocationCallbacks*, VkDescriptorUpdateTemplate* out) {
  auto created = std::make_unique<UpdateTemplate>();
  for (const auto& entry : items(info->pDescriptorUpdateEntries, info->descriptorUpdateEntryCount)) {
    created->dataSize = std::max(created->dataSize, endOfEntry(entry));
  }
  return publish(std::move(created), &own<Device>(device), out);
}

VkResult impl::vkCreatePrivateDataSlot(VkDevice device, const VkPrivateDataSlotCreateInfo*,
                                       const VkAllocationCallbacks*, VkPrivateDataSlot* out) {
  return publish(std::make_unique<PrivateDataSlot>(), &own<Device>(device), out);
}

VkResult impl::vkSetPrivateData(VkDevice, VkObjectType, uint64_t object, VkPrivateDataSlot slot, uint64_t data) {
  if (auto* found = find<PrivateDataSlot>(slot)) found->data[object] = data;
  return VK_SUCCESS;
}

void impl::vkGetPrivateData(VkDevice, VkObjectType, uint64_t object, VkPrivateDataSlot slot, uint64_t* out) {
  const auto* found = find<PrivateDataSlot>(slot);
  *out = found != nullptr && found->data.contains(object) ? found->data.at(object) : 0;
}

VkResult impl::vkGetPipelineCacheData(VkDevice device, VkPipelineCache, size_t* size, void* out) {
  const VkPhysicalDeviceProperties& properties = configOf(device).properties;
  VkPipelineCacheHeaderVersionOne header{
      sizeof header, VK_PIPELINE_CACHE_HEADER_VERSION_ONE, properties.vendorID, properties.deviceID, {}};
  std::memcpy(header.pipelineCacheUUID, properties.pipelineCacheUUID, VK_UUID_SIZE);
  const bool fits = out == nullptr || *size >= sizeof header;
  *size = fits ? sizeof header : 0;
  if (out != nullptr) std::memcpy(out, &header, *size);
  return fits ? VK_SUCCESS : VK_INCOMPLETE;
}

#ifdef VK_KHR_pipeline_binary
VkResult impl::vkCreatePipelineBinariesKHR(VkDevice device, const VkPipelineBinaryCreateInfoKHR* info,
                                           const VkAllocationCallbacks*, VkPipelineBinaryHandlesInfoKHR* out) {
  const uint32_t count = info->pKeysAndDataInfo != nullptr ? info->pKeysAndDataInfo->binaryCount : 1;
  const VkResult result = settleCount(count, &out->pipelineBinaryCount, out->pPipelineBinaries);
  for (VkPipelineBinaryKHR& binary : items(out->pPipelineBinaries, out->pipelineBinaryCount)) {
    publish(std::make_unique<Object>(VK_OBJECT_TYPE_PIPELINE_BINARY_KHR), &own<Device>(device), &binary);
  }
  return result;
}
#endif

}  // namespace strata::driver
