// An image's subresources are numbered by aspect, then level, then layer.
#pragma once

#include "journal/journal.h"

namespace strata::layouts {

/// Its `Parts::detail` is the image's aspects, with planes in the place of colour if it has several.
extern const journal::Subject kImages;

/// A note of a swapchain whose images share their layouts with images that the program made.
struct HasAliases {};

inline const VkImageCreateInfo& infoOfImage(const objects::Object& image) {
  return static_cast<const objects::Tracked<VkImage>&>(image).info;
}

/// Those of the format. 0 if the registry lacks it.
VkImageAspectFlags aspectsOf(VkFormat format);

/// The range without VK_REMAINING_*, cut down to what the image has.
inline VkImageSubresourceRange resolve(const VkImageCreateInfo& image, VkImageAspectFlags aspects,
                                       const VkImageSubresourceRange& range) {
  const bool isAllPlanes =
      (range.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT) != 0 && (aspects & VK_IMAGE_ASPECT_PLANE_0_BIT) != 0;
  const uint32_t level = std::min(range.baseMipLevel, image.mipLevels);
  const uint32_t layer = std::min(range.baseArrayLayer, image.arrayLayers);
  return {isAllPlanes ? aspects : range.aspectMask & aspects, level,
          std::min(range.levelCount, image.mipLevels - level), layer,
          std::min(range.layerCount, image.arrayLayers - layer)};
}

template <typename Each>
[[gnu::noinline]] void forEachSpanOfPart(const journal::Page& page, const VkImageSubresourceRange& given, Each each) {
  const VkImageCreateInfo& image = infoOfImage(*page.object);
  const VkImageAspectFlags aspects = page.parts.detail;
  const VkImageSubresourceRange range = resolve(image, aspects, given);
  const bool hasAllLayers = range.layerCount == image.arrayLayers;
  if (hasAllLayers && range.levelCount == image.mipLevels && range.aspectMask == aspects) {
    each(journal::Span{0, page.parts.size});
    return;
  }
  if (range.levelCount == 0 || range.layerCount == 0) return;
  const uint32_t step = hasAllLayers ? range.levelCount : 1;
  uint32_t firstLevel = range.baseMipLevel;
  for (VkImageAspectFlags left = aspects; left != 0; left &= left - 1, firstLevel += image.mipLevels) {
    if ((range.aspectMask & left & ~(left - 1)) == 0) continue;
    for (uint32_t level = firstLevel; level < firstLevel + range.levelCount; level += step) {
      const uint32_t begin = level * image.arrayLayers + range.baseArrayLayer;
      each(journal::Span{begin, begin + step * range.layerCount});
    }
  }
}

/// Calls `each(span)` for the subresources of the range: once for a whole image, and at most once for each aspect and
/// level.
template <typename Each>
inline void forEachSpan(const journal::Page& page, const VkImageSubresourceRange& given, Each each) {
  const VkImageCreateInfo& image = infoOfImage(*page.object);
  const bool isWhole = given.aspectMask == page.parts.detail && (given.baseMipLevel | given.baseArrayLayer) == 0 &&
                       given.levelCount >= image.mipLevels && given.layerCount >= image.arrayLayers;
  if (isWhole) {
    each(journal::Span{0, page.parts.size});
  } else {
    forEachSpanOfPart(page, given, each);
  }
}

/// Whether two layouts mean the same for each of these aspects.
bool areEquivalent(VkImageLayout one, VkImageLayout other, VkImageAspectFlags aspects);

}  // namespace strata::layouts
