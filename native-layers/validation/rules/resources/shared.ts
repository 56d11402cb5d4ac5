// Terms that the rules of several areas share.
import { chained, features, formatFacts, formatFeatures, has, isNull, max, must, queueFamilies } from "@vkstrata/rules";
import { ownDeviceInfo } from "./tracked-facts";

export const SPARSE_BUFFER =
  VK_BUFFER_CREATE_SPARSE_BINDING_BIT | VK_BUFFER_CREATE_SPARSE_RESIDENCY_BIT | VK_BUFFER_CREATE_SPARSE_ALIASED_BIT;
export const SPARSE_IMAGE =
  VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT | VK_IMAGE_CREATE_SPARSE_ALIASED_BIT;
export const DEPTH_AND_STENCIL = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
export const PLANES = VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT;

export function mustHaveFeatureFor(id: string, mask: number, bit: number, feature: boolean): void {
  must(id, !has(mask, bit) || feature);
}

/** For a resource whose sharing mode is concurrent. */
export function checkSharing(count: number, families: readonly number[], ids: readonly [string, string, string]): void {
  const [pointerId, countId, familyId] = ids;
  must(countId, count > 1);
  if (count > 0) must(pointerId, !isNull(families));
  for (const [index, family] of families.entries()) {
    // By now one must have been wrong.
    if (index > queueFamilies.length) break;
    must(familyId, family < queueFamilies.length);
    must(
      familyId,
      !families.some((other, before) => before < index && other === family),
      `${family} repeats an earlier queue family`,
    );
  }
}

export const physicalDeviceCount = (): number =>
  max(chained(ownDeviceInfo(), "VkDeviceGroupDeviceCreateInfo")?.physicalDeviceCount ?? 1, 1);

export const isDisjoint = (info: VkImageCreateInfo): boolean => has(info.flags, VK_IMAGE_CREATE_DISJOINT_BIT);

export const isPlaneOf = (aspect: number, format: number): boolean =>
  aspect === VK_IMAGE_ASPECT_PLANE_0_BIT ||
  (aspect === VK_IMAGE_ASPECT_PLANE_1_BIT && formatFacts(format).planeCount > 1) ||
  (aspect === VK_IMAGE_ASPECT_PLANE_2_BIT && formatFacts(format).planeCount > 2);

export const needsConversion = (format: number): boolean =>
  formatFacts(format).isYcbcr &&
  !(format === VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16 && features.formatRgba10x6WithoutYCbCrSampler);

export const areCompatible = (one: number, other: number): boolean =>
  formatFacts(one).compatibilityClass === formatFacts(other).compatibilityClass;

/** Whether one texel of `view` can stand for one block of `format`. */
export const viewsBlocksOf = (view: number, format: number): boolean =>
  !formatFacts(view).isCompressed && formatFacts(view).blockSize === formatFacts(format).blockSize;

export const isIdentity = (swizzle: number, own: number): boolean =>
  swizzle === VK_COMPONENT_SWIZZLE_IDENTITY || swizzle === own;

export const isIdentityMapping = ({ r, g, b, a }: VkComponentMapping): boolean =>
  isIdentity(r, VK_COMPONENT_SWIZZLE_R) &&
  isIdentity(g, VK_COMPONENT_SWIZZLE_G) &&
  isIdentity(b, VK_COMPONENT_SWIZZLE_B) &&
  isIdentity(a, VK_COMPONENT_SWIZZLE_A);

/** 0 unless the stencil has a usage of its own. */
export const stencilUsageOf = (info: VkImageCreateInfo): number =>
  chained(info, "VkImageStencilUsageCreateInfo")?.stencilUsage ?? 0;

export const potentialFeatures = (format: number): bigint =>
  formatFeatures(format).linearTilingFeatures | formatFeatures(format).optimalTilingFeatures;

export const tilingFeatures = (format: number, tiling: number): bigint =>
  tiling === VK_IMAGE_TILING_LINEAR
    ? formatFeatures(format).linearTilingFeatures
    : formatFeatures(format).optimalTilingFeatures;

/** Whether the mask has no bit for a device outside the group. */
export const isDeviceMask = (mask: number): boolean => mask >> physicalDeviceCount() === 0;
