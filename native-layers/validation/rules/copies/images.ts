// What transfer commands ask of an image as a whole.
import { enabled, formatFacts, formatFeatures, has, must, oneOf } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL, stencilUsageOf } from "../resources/shared";

export const READ = {
  usage: VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
  feature: VK_FORMAT_FEATURE_2_TRANSFER_SRC_BIT,
  layout: VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
};
export const WRITE = {
  usage: VK_IMAGE_USAGE_TRANSFER_DST_BIT,
  feature: VK_FORMAT_FEATURE_2_TRANSFER_DST_BIT,
  layout: VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
};
export type Access = typeof READ;

export const is1D = (image: VkImageCreateInfo): boolean => image.imageType === VK_IMAGE_TYPE_1D;
export const is3D = (image: VkImageCreateInfo): boolean => image.imageType === VK_IMAGE_TYPE_3D;
export const isDepthStencil = (format: VkFormat): boolean =>
  formatFacts(format).depthBits > 0 || formatFacts(format).stencilBits > 0;

/** Leaves out planes. */
export function aspectsOf(format: VkFormat): number {
  const { depthBits, stencilBits } = formatFacts(format);
  if (depthBits === 0) return stencilBits === 0 ? VK_IMAGE_ASPECT_COLOR_BIT : VK_IMAGE_ASPECT_STENCIL_BIT;
  return stencilBits === 0 ? VK_IMAGE_ASPECT_DEPTH_BIT : DEPTH_AND_STENCIL;
}

/** Says nothing of an image whose features come from an external format or a DRM modifier. */
export function checkFeature(id: string, { format, tiling }: VkImageCreateInfo, feature: bigint): void {
  if (format === VK_FORMAT_UNDEFINED) return;
  if (tiling === VK_IMAGE_TILING_OPTIMAL) must(id, has(formatFeatures(format).optimalTilingFeatures, feature));
  else if (tiling === VK_IMAGE_TILING_LINEAR) must(id, has(formatFeatures(format).linearTilingFeatures, feature));
}

export function checkTransferFeature(id: string, image: VkImageCreateInfo, access: Access): void {
  // Without the extension, formats have no such bits.
  if (enabled("VK_KHR_maintenance1")) checkFeature(id, image, access.feature);
}

/** For commands whose rules do not say which of an image's two usages counts. Either will do. */
export function checkUsage(id: string, image: VkImageCreateInfo, access: Access): void {
  if (!has(stencilUsageOf(image), access.usage)) must(id, has(image.usage, access.usage));
}

export function checkLayout(id: string, layout: VkImageLayout, access: Access): void {
  must(id, oneOf(layout, access.layout, VK_IMAGE_LAYOUT_GENERAL));
}
