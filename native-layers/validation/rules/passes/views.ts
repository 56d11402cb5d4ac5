// What an image view amounts to as an attachment.
import { chained, max, must } from "@vkstrata/rules";
import { isIdentityMapping, stencilUsageOf } from "../resources/shared";

export const imageOf = (view: VkImageView): VkImageCreateInfo => view.info.image.info;

const atLevel = (size: number, view: VkImageView): number => max(size >> view.info.subresourceRange.baseMipLevel, 1);

// Of two statements, so that a message names the function instead of spelling it out.
export function widthOf(view: VkImageView): number {
  const { width } = imageOf(view).extent;
  return atLevel(width, view);
}

export function heightOf(view: VkImageView): number {
  const { height } = imageOf(view).extent;
  return atLevel(height, view);
}

/** The slices of a 3D image count as layers. */
export function layerCountOf(view: VkImageView): number {
  const { baseArrayLayer, layerCount } = view.info.subresourceRange;
  if (layerCount !== VK_REMAINING_ARRAY_LAYERS) return layerCount;
  const { imageType, extent, arrayLayers } = imageOf(view);
  return (imageType === VK_IMAGE_TYPE_3D ? atLevel(extent.depth, view) : arrayLayers) - baseArrayLayer;
}

function levelCountOf(view: VkImageView): number {
  const { baseMipLevel, levelCount } = view.info.subresourceRange;
  return levelCount === VK_REMAINING_MIP_LEVELS ? imageOf(view).mipLevels - baseMipLevel : levelCount;
}

/** That of any aspect of its image. */
export function imageUsageOf(view: VkImageView): VkImageUsageFlags {
  const image = imageOf(view);
  return image.usage | stencilUsageOf(image);
}

export function usageOf(view: VkImageView): VkImageUsageFlags {
  const own = chained(view.info, "VkImageViewUsageCreateInfo");
  if (own !== null) return own.usage;
  return imageUsageOf(view);
}

/** What every view in a framebuffer must be like. */
export function checkPlainView(view: VkImageView, ids: { levels: string; swizzle: string; type: string }): void {
  const { components, viewType } = view.info;
  must(ids.levels, levelCountOf(view) === 1);
  must(ids.swizzle, isIdentityMapping(components));
  must(ids.type, viewType !== VK_IMAGE_VIEW_TYPE_3D);
}
