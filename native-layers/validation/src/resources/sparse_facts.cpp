// Asks the driver about sparse images.
#include "resources/answer.h"
#include "rules/resources/image-binds.h"
#include "rules/resources/sparse.h"

namespace strata::rules {
namespace {

/// Three planes and metadata.
constexpr uint32_t kMostAspects = 4;

}  // namespace

const VkSparseImageMemoryRequirements* sparseRequirements(Context& c, VkImage image, uint32_t aspects) {
  const Device& device = c.call.device();
  std::array<VkSparseImageMemoryRequirements, kMostAspects> all{};
  uint32_t count = kMostAspects;
  device.next.vkGetImageSparseMemoryRequirements(device.handle, image, &count, all.data());
  for (const auto& each : items(all.data(), std::min(count, kMostAspects))) {
    if ((each.formatProperties.aspectMask & aspects) != 0) return answer(each);
  }
  return nullptr;
}

const VkExtent3D* sparseBlockOf(Context& c, const VkImageCreateInfo& info) {
  const Device& device = c.call.device();
  std::array<VkSparseImageFormatProperties, kMostAspects> all{};
  uint32_t count = kMostAspects;
  device.instance.next.vkGetPhysicalDeviceSparseImageFormatProperties(
      device.physicalDevice, info.format, info.imageType, info.samples, info.usage, info.tiling, &count, all.data());
  for (const auto& each : items(all.data(), std::min(count, kMostAspects))) {
    if (each.aspectMask != VK_IMAGE_ASPECT_METADATA_BIT) return answer(each.imageGranularity);
  }
  return nullptr;
}

uint32_t sampleCountsOf(Context& c, VkPhysicalDevice physicalDevice, VkFormat format, VkImageType type,
                        VkImageTiling tiling, uint32_t usage) {
  VkImageFormatProperties limits{};
  // The image's flags are not known yet, and could only narrow the answer.
  const bool exists =
      tiling <= VK_IMAGE_TILING_LINEAR && c.call.instance().next.vkGetPhysicalDeviceImageFormatProperties(
                                              physicalDevice, format, type, tiling, usage, 0, &limits) == VK_SUCCESS;
  return exists ? limits.sampleCounts : c.doubt<uint32_t>();
}

}  // namespace strata::rules
