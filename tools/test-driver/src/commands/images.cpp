#include <algorithm>

#include "commands/formats.h"
#include "core/devices.h"
#include "core/outputs.h"
#include "queue/memory.h"
#include "test_driver/implemented.h"

namespace strata::driver {
namespace {

constexpr VkDeviceSize kImageAlignment = 256;
constexpr uint32_t kMostMipLevels = 32;

/// Images have a layout in memory, level after level, but no command reads or writes their texels.
struct Image : Object {
  Image(const DeviceConfig& device, const VkImageCreateInfo& given)
      : Object(VK_OBJECT_TYPE_IMAGE),
        config(device),
        info(given),
        texelSize(formatSupport(device, given.format).texelSize) {}

  const DeviceConfig& config;
  /// Its pointers are stale.
  const VkImageCreateInfo info;
  const VkDeviceSize texelSize;

  VkExtent3D extentAt(uint32_t level) const {
    const auto side = [level](uint32_t full) { return std::max(full >> level, 1U); };
    return {side(info.extent.width), side(info.extent.height), side(info.extent.depth)};
  }

  uint32_t levels() const { return std::min(info.mipLevels, kMostMipLevels - 1); }

  /// The level after the last starts where the image ends.
  VkSubresourceLayout layout(uint32_t level, uint32_t layer) const {
    VkSubresourceLayout place{};
    for (uint32_t index = 0; index <= std::min(level, levels()); ++index) {
      const VkExtent3D extent = extentAt(index);
      place.offset += place.arrayPitch * info.arrayLayers;
      place.rowPitch = extent.width * texelSize * std::max<uint32_t>(info.samples, 1);
      place.depthPitch = place.rowPitch * extent.height;
      place.size = place.arrayPitch = place.depthPitch * extent.depth;
    }
    place.offset += place.arrayPitch * layer;
    return place;
  }

  VkMemoryRequirements requirements() const {
    const bool sparse = (info.flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT) != 0;
    const bool transient = (info.usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT) != 0;
    const VkDeviceSize alignment = sparse ? kSparseBlockSize : kImageAlignment;
    return {alignUp(layout(levels(), 0).offset, alignment), alignment,
            memoryTypesFor(config, transient, (info.flags & VK_IMAGE_CREATE_PROTECTED_BIT) != 0)};
  }

  VkSparseImageMemoryRequirements sparseRequirements() const {
    const VkSparseImageFormatProperties format = sparseFormatProperties(config, info.format, info.imageType);
    const VkExtent3D block = format.imageGranularity;
    uint32_t tail = 0;
    while (tail < levels() && extentAt(tail).width >= block.width && extentAt(tail).height >= block.height) ++tail;
    const VkDeviceSize size = requirements().size;
    const VkDeviceSize offset = tail < levels() ? layout(tail, 0).offset / kSparseBlockSize * kSparseBlockSize : size;
    return {format, tail, size - offset, offset, 0};
  }
};

void listSparseRequirements(const Image* image, uint32_t* count, VkSparseImageMemoryRequirements* out) {
  const bool resident = image != nullptr && (image->info.flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT) != 0;
  settleCount(resident ? 1 : 0, count, out);
  if (resident && out != nullptr && *count > 0) *out = image->sparseRequirements();
}

VkSparseImageMemoryRequirements* contentOf(VkSparseImageMemoryRequirements2* out) {
  return out != nullptr ? &out->memoryRequirements : nullptr;
}

}  // namespace

VkResult impl::vkCreateImage(VkDevice device, const VkImageCreateInfo* info, const VkAllocationCallbacks*,
                             VkImage* out) {
  return publish(std::make_unique<Image>(configOf(device), *info), &own<Device>(device), out);
}

void impl::vkGetImageMemoryRequirements(VkDevice device, VkImage image, VkMemoryRequirements* out) {
  fillOutput(configOf(device).outputs, out);
  if (const auto* found = find<Image>(image)) *out = found->requirements();
}

void impl::vkGetImageMemoryRequirements2(VkDevice device, const VkImageMemoryRequirementsInfo2* info,
                                         VkMemoryRequirements2* out) {
  fillOutput(configOf(device).outputs, out);
  impl::vkGetImageMemoryRequirements(device, info->image, &out->memoryRequirements);
}

void impl::vkGetDeviceImageMemoryRequirements(VkDevice device, const VkDeviceImageMemoryRequirements* info,
                                              VkMemoryRequirements2* out) {
  fillOutput(configOf(device).outputs, out);
  if (info->pCreateInfo != nullptr)
    out->memoryRequirements = Image(configOf(device), *info->pCreateInfo).requirements();
}

void impl::vkGetImageSubresourceLayout(VkDevice, VkImage image, const VkImageSubresource* which,
                                       VkSubresourceLayout* out) {
  const auto* found = find<Image>(image);
  *out = found != nullptr ? found->layout(which->mipLevel, which->arrayLayer) : VkSubresourceLayout{};
}

void impl::vkGetImageSubresourceLayout2EXT(VkDevice device, VkImage image, const VkImageSubresource2EXT* which,
                                           VkSubresourceLayout2EXT* out) {
  fillOutput(configOf(device).outputs, out);
  impl::vkGetImageSubresourceLayout(device, image, &which->imageSubresource, &out->subresourceLayout);
}

void impl::vkGetImageSparseMemoryRequirements(VkDevice, VkImage image, uint32_t* count,
                                              VkSparseImageMemoryRequirements* out) {
  listSparseRequirements(find<Image>(image), count, out);
}

void impl::vkGetImageSparseMemoryRequirements2(VkDevice, const VkImageSparseMemoryRequirementsInfo2* info,
                                               uint32_t* count, VkSparseImageMemoryRequirements2* out) {
  listSparseRequirements(find<Image>(info->image), count, contentOf(out));
}

void impl::vkGetDeviceImageSparseMemoryRequirements(VkDevice device, const VkDeviceImageMemoryRequirements* info,
                                                    uint32_t* count, VkSparseImageMemoryRequirements2* out) {
  const Image image(configOf(device), info->pCreateInfo != nullptr ? *info->pCreateInfo : VkImageCreateInfo{});
  listSparseRequirements(&image, count, contentOf(out));
}

}  // namespace strata::driver
