// Layouts, formats, features and framebuffers, as the rules on attachments group them.
import { bitWidth, enabled, features, formatFacts, has, hasAny, must, oneOf, properties } from "@vkstrata/rules";
import { potentialFeatures } from "../resources/shared";

export const NO_CONTENT_LAYOUTS = [VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_PREINITIALIZED];
export const COMBINED_LAYOUTS = [
  VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
];
export const MIXED_LAYOUTS = [
  VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
];
export const DEPTH_LAYOUTS = [VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL];
export const STENCIL_LAYOUTS = [VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL];
export const SEPARATE_LAYOUTS = [...DEPTH_LAYOUTS, ...STENCIL_LAYOUTS];
export const GENERIC_LAYOUTS = [VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL];

/** `why` ends the message. */
export const forbid = (id: string, layout: number, layouts: number[], why: string): void =>
  must(id, !oneOf(layout, ...layouts), `${layout} is not allowed ${why}`);

export const hasDepth = (format: number): boolean => formatFacts(format).depthBits > 0;
export const hasStencil = (format: number): boolean => formatFacts(format).stencilBits > 0;
export const isStencilOnly = (format: number): boolean => hasStencil(format) && !hasDepth(format);

export const isImageless = ({ flags }: VkFramebufferCreateInfo): boolean =>
  has(flags, VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT);

export const COLOR_FEATURE = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT;
export const DEPTH_FEATURE = VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT;

/** These extensions give a format features that neither tiling reports. */
const HAS_OTHER_FEATURES = enabled("VK_EXT_image_drm_format_modifier") || enabled("VK_NV_linear_color_attachment");

export function mustSupport(id: string, format: number, anyOf: bigint, role: string): void {
  if (format === VK_FORMAT_UNDEFINED || HAS_OTHER_FEATURES) return;
  must(id, hasAny(potentialFeatures(format), anyOf), `this device cannot use ${format} for ${role}`);
}

export const MIXES_SAMPLES = enabled("VK_AMD_mixed_attachment_samples") || enabled("VK_NV_framebuffer_mixed_samples");

export function checkViewMask(viewMask: number, featureId: string, limitId: string): void {
  if (viewMask === 0) return;
  must(featureId, features.multiview, `${viewMask} needs the feature multiview`);
  if (features.multiview) must(limitId, bitWidth(viewMask) <= properties.maxMultiviewViewCount);
}
