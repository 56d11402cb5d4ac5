#include "transfer_size.h"

#include "strata/modules/rules/format_facts.h"

namespace strata {
namespace {

/// Resolves VK_REMAINING_*.
uint32_t countWithin(uint32_t total, uint32_t base, uint32_t count) {
  return std::min(count, total - std::min(base, total));
}

uint64_t blockBytes(const rules::FormatFacts& format, VkImageAspectFlags aspects) {
  if (format.depthBits == 0 && format.stencilBits == 0) return format.blockSize;
  const uint64_t depth = (aspects & VK_IMAGE_ASPECT_DEPTH_BIT) == 0 ? 0 : format.depthBits > 16 ? 4 : 2;
  return depth + ((aspects & VK_IMAGE_ASPECT_STENCIL_BIT) != 0 ? 1 : 0);
}

const rules::FormatFacts* formatOf(VkFormat format, VkImageAspectFlags aspects) {
  const rules::FormatFacts* whole = rules::findFormat(format);
  for (uint32_t plane = 0; whole != nullptr && whole->planeCount > 1 && plane < whole->planeCount; ++plane) {
    if (aspects == VkFlags{VK_IMAGE_ASPECT_PLANE_0_BIT} << plane) return rules::findFormat(whole->planes[plane]);
  }
  return whole;
}

}  // namespace

void ImageTransferSize::add(const VkImageSubresourceLayers& layers, VkExtent3D extent) {
  if (image_ == nullptr) return;
  // A copy between layers and slices gives their number twice.
  if (image_->imageType != VK_IMAGE_TYPE_3D) {
    extent.depth = countWithin(image_->arrayLayers, layers.baseArrayLayer, layers.layerCount);
  }
  details_.pixels = details_.pixels.value_or(0) + uint64_t{extent.width} * extent.height * extent.depth;
  const rules::FormatFacts* format = formatOf(image_->format, layers.aspectMask);
  if (format == nullptr) return;
  const auto across = [](uint64_t texels, uint64_t block) { return (texels + block - 1) / block; };
  const uint64_t blocks = across(extent.width, format->blockWidth) * across(extent.height, format->blockHeight) *
                          across(extent.depth, format->blockDepth);
  details_.bytes = details_.bytes.value_or(0) + blocks * blockBytes(*format, layers.aspectMask) * image_->samples;
}

void ImageTransferSize::add(const VkImageSubresourceRange& range) {
  if (image_ == nullptr) return;
  constexpr uint32_t kMostLevels = 32;
  const uint32_t levels = countWithin(std::min(image_->mipLevels, kMostLevels), range.baseMipLevel, range.levelCount);
  for (uint32_t level = range.baseMipLevel; level < range.baseMipLevel + levels; ++level) {
    const auto shrink = [level](uint32_t size) { return std::max(size >> level, 1U); };
    add({range.aspectMask, level, range.baseArrayLayer, range.layerCount},
        {shrink(image_->extent.width), shrink(image_->extent.height), shrink(image_->extent.depth)});
  }
}

}  // namespace strata
