#include "commands/formats.h"

#include <algorithm>
#include <bit>

#include "core/devices.h"
#include "core/outputs.h"
#include "test_driver/implemented.h"
#include "vk/chain.h"

namespace strata::driver {
namespace {

constexpr VkFormatFeatureFlags2 kNarrowFeatures = 0x7FFFFFFF;

bool featuresAllow(VkFormatFeatureFlags2 features, VkImageUsageFlags usage) {
  constexpr std::pair<VkImageUsageFlags, VkFormatFeatureFlags> kNeeds[] = {
      {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_TRANSFER_SRC_BIT},
      {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_TRANSFER_DST_BIT},
      {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT},
      {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT},
      {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT},
      {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT},
  };
  bool allowed = features != 0;
  for (const auto& [use, feature] : kNeeds) allowed = allowed && ((usage & use) == 0 || (features & feature) != 0);
  return allowed;
}

VkExtent3D largestExtent(const VkPhysicalDeviceLimits& limits, VkImageType type, VkImageCreateFlags flags) {
  if (type == VK_IMAGE_TYPE_1D) return {limits.maxImageDimension1D, 1, 1};
  if (type == VK_IMAGE_TYPE_3D)
    return {limits.maxImageDimension3D, limits.maxImageDimension3D, limits.maxImageDimension3D};
  const bool cube = (flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) != 0;
  const uint32_t side = cube ? limits.maxImageDimensionCube : limits.maxImageDimension2D;
  return {side, side, 1};
}

VkImageAspectFlags aspectsOf(VkFormat format) {
  if (format < VK_FORMAT_D16_UNORM || format > VK_FORMAT_D32_SFLOAT_S8_UINT) return VK_IMAGE_ASPECT_COLOR_BIT;
  if (format == VK_FORMAT_S8_UINT) return VK_IMAGE_ASPECT_STENCIL_BIT;
  return VK_IMAGE_ASPECT_DEPTH_BIT | (format > VK_FORMAT_S8_UINT ? VK_IMAGE_ASPECT_STENCIL_BIT : 0U);
}

}  // namespace

FormatSupport formatSupport(const DeviceConfig& config, VkFormat format) {
  const std::vector<Value>& row = config.json["formats"][std::to_string(format)].items;
  return row.size() == 4 ? FormatSupport{row[0].bits, row[1].bits, row[2].bits, row[3].bits} : FormatSupport{};
}

VkSparseImageFormatProperties sparseFormatProperties(const DeviceConfig& config, VkFormat format, VkImageType type) {
  // The texels of a 64 KiB block, as a power of two, are dealt out to the sides in turn.
  const auto power = static_cast<uint32_t>(16 - std::bit_width(formatSupport(config, format).texelSize - 1));
  const VkExtent3D flat{1U << ((power + 1) / 2), 1U << (power / 2), 1};
  const VkExtent3D solid{1U << ((power + 2) / 3), 1U << ((power + 1) / 3), 1U << (power / 3)};
  return {aspectsOf(format), type == VK_IMAGE_TYPE_3D ? solid : flat, VK_SPARSE_IMAGE_FORMAT_SINGLE_MIPTAIL_BIT};
}

void impl::vkGetPhysicalDeviceFormatProperties(VkPhysicalDevice device, VkFormat format, VkFormatProperties* out) {
  const FormatSupport support = formatSupport(configOf(device), format);
  const auto narrow = [](VkFormatFeatureFlags2 mask) { return static_cast<VkFlags>(mask & kNarrowFeatures); };
  *out = {narrow(support.linear), narrow(support.optimal), narrow(support.buffer)};
}

void impl::vkGetPhysicalDeviceFormatProperties2(VkPhysicalDevice device, VkFormat format, VkFormatProperties2* out) {
  fillOutput(configOf(device).outputs, out);
  impl::vkGetPhysicalDeviceFormatProperties(device, format, &out->formatProperties);
  if (auto* wide = findInChain<VkFormatProperties3>(out->pNext)) {
    const FormatSupport support = formatSupport(configOf(device), format);
    *wide = {wide->sType, wide->pNext, support.linear, support.optimal, support.buffer};
  }
}

VkResult impl::vkGetPhysicalDeviceImageFormatProperties(VkPhysicalDevice device, VkFormat format, VkImageType type,
                                                        VkImageTiling tiling, VkImageUsageFlags usage,
                                                        VkImageCreateFlags flags, VkImageFormatProperties* out) {
  const DeviceConfig& config = configOf(device);
  const VkPhysicalDeviceLimits& limits = config.properties.limits;
  const FormatSupport support = formatSupport(config, format);
  const bool linear = tiling == VK_IMAGE_TILING_LINEAR;
  const VkImageUsageFlags checked = (flags & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) != 0 ? 0 : usage;
  *out = {};
  if (!featuresAllow(linear ? support.linear : support.optimal, checked)) return VK_ERROR_FORMAT_NOT_SUPPORTED;
  const bool multisampled = !linear && type == VK_IMAGE_TYPE_2D && (flags & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) == 0;
  out->maxExtent = largestExtent(limits, type, flags);
  out->maxMipLevels = std::bit_width(out->maxExtent.width);
  out->maxArrayLayers = type == VK_IMAGE_TYPE_3D ? 1 : limits.maxImageArrayLayers;
  out->sampleCounts = multisampled ? limits.framebufferColorSampleCounts : 1U;
  out->maxResourceSize = VkDeviceSize{1} << 40;
  return VK_SUCCESS;
}

VkResult impl::vkGetPhysicalDeviceImageFormatProperties2(VkPhysicalDevice device,
                                                         const VkPhysicalDeviceImageFormatInfo2* info,
                                                         VkImageFormatProperties2* out) {
  fillOutput(configOf(device).outputs, out);
  return impl::vkGetPhysicalDeviceImageFormatProperties(device, info->format, info->type, info->tiling, info->usage,
                                                        info->flags, &out->imageFormatProperties);
}

void impl::vkGetPhysicalDeviceSparseImageFormatProperties(VkPhysicalDevice device, VkFormat format, VkImageType type,
                                                          VkSampleCountFlagBits, VkImageUsageFlags usage,
                                                          VkImageTiling tiling, uint32_t* count,
                                                          VkSparseImageFormatProperties* out) {
  const DeviceConfig& config = configOf(device);
  const bool supported = config.outputs["VkPhysicalDeviceFeatures"]["sparseBinding"].bits != 0 &&
                         tiling == VK_IMAGE_TILING_OPTIMAL && type != VK_IMAGE_TYPE_1D &&
                         featuresAllow(formatSupport(config, format).optimal, usage);
  settleCount(supported ? 1 : 0, count, out);
  if (out != nullptr && *count > 0) *out = sparseFormatProperties(config, format, type);
}

void impl::vkGetPhysicalDeviceSparseImageFormatProperties2(VkPhysicalDevice device,
                                                           const VkPhysicalDeviceSparseImageFormatInfo2* info,
                                                           uint32_t* count, VkSparseImageFormatProperties2* out) {
  impl::vkGetPhysicalDeviceSparseImageFormatProperties(device, info->format, info->type, info->samples, info->usage,
                                                       info->tiling, count,
                                                       out != nullptr ? &out->properties : nullptr);
}

}  // namespace strata::driver
