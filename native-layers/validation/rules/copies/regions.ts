// What transfer commands ask of the part of an image that a region names. Each command brings its own IDs.
import {
  bitCount,
  bitWidth,
  ceilDiv,
  fits,
  formatFacts,
  hasAny,
  hasOnly,
  isMultiple,
  max,
  must,
  queueFamily,
} from "@vkstrata/rules";
import { PLANES } from "../resources/shared";
import { aspectsOf, is1D, is3D } from "./images";

type Dimension = "width" | "height" | "depth";

export interface Box {
  image: VkImageCreateInfo;
  subresource: VkImageSubresourceLayers;
  offset: VkOffset3D;
  extent: Record<Dimension, number>;
}

export const boxOf = (image: VkImageCreateInfo, region: VkBufferImageCopy): Box => ({
  image,
  subresource: region.imageSubresource,
  offset: region.imageOffset,
  extent: region.imageExtent,
});

const CHROMA_PLANES = VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT;
const TWO_PLANES = VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT;

/** In texels, of that mip level and plane. */
export function levelSize(
  image: VkImageCreateInfo,
  subresource: Pick<VkImageSubresourceLayers, "aspectMask" | "mipLevel">,
  along: Dimension,
): number {
  const whole = max(image.extent[along] >> subresource.mipLevel, 1);
  if (along === "depth" || !hasAny(subresource.aspectMask, CHROMA_PLANES)) return whole;
  return ceilDiv(whole, formatFacts(image.format)[along === "width" ? "chromaWidthDivisor" : "chromaHeightDivisor"]);
}

/** The format of a plane, or else the image's own. The aspect must be one that the image has. */
export function aspectFormat({ format }: VkImageCreateInfo, { aspectMask }: VkImageSubresourceLayers): VkFormat {
  if (!hasAny(aspectMask, PLANES)) return format;
  return formatFacts(format).planes[bitWidth(aspectMask) - bitWidth(VK_IMAGE_ASPECT_PLANE_0_BIT)];
}

/** Returns whether the image has the aspects. */
export function checkAspects(
  ids: Record<"aspects" | "twoPlanes" | "threePlanes", string>,
  { format }: VkImageCreateInfo,
  { aspectMask }: VkImageSubresourceLayers,
): boolean {
  const { planeCount } = formatFacts(format);
  if (planeCount < 2) {
    const isPresent = hasOnly(aspectMask, aspectsOf(format));
    must(ids.aspects, isPresent);
    return isPresent;
  }
  const isPlane = bitCount(aspectMask) === 1 && hasOnly(aspectMask, planeCount === 2 ? TWO_PLANES : PLANES);
  if (planeCount === 2) must(ids.twoPlanes, isPlane, `${aspectMask} must be one of the two planes of ${format}`);
  else must(ids.threePlanes, isPlane, `${aspectMask} must be one of the three planes of ${format}`);
  return isPlane;
}

/** Returns whether the image has the mip level. `isVolume` confines the command to the first layer. */
export function checkSubresource(
  ids: { level: string; layers: string; volume?: string },
  image: VkImageCreateInfo,
  { mipLevel, baseArrayLayer, layerCount }: VkImageSubresourceLayers,
  isVolume: boolean,
): boolean {
  if (ids.volume !== undefined && isVolume) {
    must(
      ids.volume,
      baseArrayLayer === 0 && layerCount === 1,
      `with a 3D image, ${baseArrayLayer} must be 0 and ${layerCount} must be 1`,
    );
  } else {
    must(ids.layers, fits(baseArrayLayer, layerCount, image.arrayLayers));
  }
  must(ids.level, mipLevel < image.mipLevels);
  return mipLevel < image.mipLevels;
}

export interface BoundsIds {
  x: string;
  y: string;
  z: string;
  /** For a box that strays along both x and y, as one with the size of another mip level does. */
  xy?: string;
  /** For y in a 1D image. */
  line: string;
  /** For z in a 1D or 2D image. */
  flat: string;
  /** Takes the place of `flat` in a 2D image whose layers the extent's depth may count. */
  layered?: string;
}

const within = (offset: number, extent: number, size: number): boolean => offset >= 0 && fits(offset, extent, size);

export function checkBounds(ids: BoundsIds, { image, subresource, offset, extent }: Box): void {
  if (is3D(image)) must(ids.z, within(offset.z, extent.depth, levelSize(image, subresource, "depth")));
  else if (ids.layered !== undefined && !is1D(image)) must(ids.layered, offset.z === 0);
  else must(ids.flat, offset.z === 0 && extent.depth === 1);

  const width = levelSize(image, subresource, "width");
  const height = levelSize(image, subresource, "height");
  const fitsX = within(offset.x, extent.width, width);
  const fitsY = within(offset.y, extent.height, height);
  if (ids.xy !== undefined && !fitsX && !is1D(image)) {
    must(
      ids.xy,
      fitsY,
      `${extent.width} from ${offset.x} must lie within ${width}, and ${extent.height} from ${offset.y} within ${height}`,
    );
    if (!fitsY) return;
  }
  must(ids.x, fitsX);
  if (is1D(image)) must(ids.line, offset.y === 0 && extent.height === 1);
  else must(ids.y, fitsY);
}

// No format has blocks more than one texel deep, so z needs no check in these two.

export function checkBlockOffset(ids: Record<"blockX" | "blockY", string>, { image, offset }: Box): void {
  const { blockWidth, blockHeight } = formatFacts(image.format);
  must(ids.blockX, isMultiple(offset.x, blockWidth));
  must(ids.blockY, isMultiple(offset.y, blockHeight));
}

export function checkBlockExtent(
  ids: Record<"blockWidth" | "blockHeight", string>,
  { image, subresource, offset, extent }: Box,
): void {
  const { blockWidth, blockHeight } = formatFacts(image.format);
  if (blockWidth === 1 && blockHeight === 1) return;
  const width = levelSize(image, subresource, "width");
  const height = levelSize(image, subresource, "height");
  must(ids.blockWidth, isMultiple(extent.width, blockWidth) || offset.x + extent.width >= width);
  must(ids.blockHeight, isMultiple(extent.height, blockHeight) || offset.y + extent.height >= height);
}

/** `scale` is the texels in a unit of granularity. */
function checkGranule(id: string, box: Box, axis: "x" | "y" | "z", along: Dimension, scale: number): void {
  const granularity = queueFamily.minImageTransferGranularity[along];
  if (granularity === 1) return;
  const offset = box.offset[axis];
  const extent = box.extent[along];
  const size = levelSize(box.image, box.subresource, along);
  if (granularity === 0) {
    must(id, offset === 0 && extent >= size, `as ${granularity} is 0, ${offset} must be 0 and ${extent} be ${size}`);
  } else {
    const step = granularity * scale;
    must(
      id,
      isMultiple(offset, step) && (isMultiple(extent, step) || offset + extent >= size),
      `${offset} must be a multiple of ${granularity} texel blocks, and so must ${extent} unless it reaches the edge`,
    );
  }
}

export function checkGranularity(id: string, box: Box): void {
  const { width, height, depth } = queueFamily.minImageTransferGranularity;
  if (width === 1 && height === 1 && depth === 1) return;
  const { isCompressed, blockWidth, blockHeight } = formatFacts(box.image.format);
  checkGranule(id, box, "x", "width", isCompressed ? blockWidth : 1);
  if (!is1D(box.image)) checkGranule(id, box, "y", "height", isCompressed ? blockHeight : 1);
  if (is3D(box.image)) checkGranule(id, box, "z", "depth", 1);
}
