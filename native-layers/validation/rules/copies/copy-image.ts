import { ceilDiv, chained, formatFacts, has, hasAny, must, on } from "@vkstrata/rules";
import { checkLayout, checkTransferFeature, is1D, is3D, isDepthStencil, READ, WRITE, type Access } from "./images";
import { checkOverlap, spansMeet, subresourcesMeet } from "./overlap";
import {
  aspectFormat,
  checkAspects,
  checkBlockExtent,
  checkBlockOffset,
  checkBounds,
  checkGranularity,
  checkSubresource,
  levelSize,
  type Box,
} from "./regions";

const SRC = {
  usage: "aspect-06662",
  stencilUsage: "aspect-06664",
  level: "srcSubresource-01696",
  layers: "srcSubresource-01698",
  volume: "srcImage-04443",
  aspects: "aspectMask-00142",
  twoPlanes: "srcImage-01552",
  threePlanes: "srcImage-01553",
  besidePlane: "dstImage-01557",
  x: "srcOffset-00144",
  y: "srcOffset-00145",
  z: "srcOffset-00147",
  line: "srcImage-00146",
  flat: "srcImage-01785",
  layered: "srcImage-01787",
  blockX: "pRegions-07278",
  blockY: "pRegions-07279",
  granularity: "srcOffset-01783",
};
const DST = {
  usage: "aspect-06663",
  stencilUsage: "aspect-06665",
  level: "dstSubresource-01697",
  layers: "dstSubresource-01699",
  volume: "dstImage-04444",
  aspects: "aspectMask-00143",
  twoPlanes: "dstImage-01554",
  threePlanes: "dstImage-01555",
  besidePlane: "srcImage-01556",
  x: "dstOffset-00150",
  y: "dstOffset-00151",
  z: "dstOffset-00153",
  line: "dstImage-00152",
  flat: "dstImage-01786",
  layered: "dstImage-01788",
  blockX: "pRegions-07281",
  blockY: "pRegions-07282",
  granularity: "dstOffset-01784",
};
type Ids = typeof SRC;

// Later releases drop the like rule for the destination, which takes whole blocks.
const WHOLE_BLOCKS = { blockWidth: "srcImage-01728", blockHeight: "srcImage-01729" };

const isPlanar = (image: VkImageCreateInfo): boolean => formatFacts(image.format).planeCount > 1;

function checkAspectUsage(ids: Ids, image: VkImageCreateInfo, aspects: number, { usage }: Access): void {
  const stencil = chained(image, "VkImageStencilUsageCreateInfo");
  if (stencil === null || hasAny(aspects, ~VK_IMAGE_ASPECT_STENCIL_BIT)) must(ids.usage, has(image.usage, usage));
  if (stencil !== null && has(aspects, VK_IMAGE_ASPECT_STENCIL_BIT))
    must(ids.stencilUsage, has(stencil.stencilUsage, usage));
}

/** Returns whether the image has that mip level and those aspects. */
function checkSide(
  ids: Ids,
  image: VkImageCreateInfo,
  subresource: VkImageSubresourceLayers,
  other: VkImageCreateInfo,
): boolean {
  const hasLevel = checkSubresource(ids, image, subresource, is3D(image));
  if (isPlanar(other) && !isPlanar(image)) {
    const isColor = subresource.aspectMask === VK_IMAGE_ASPECT_COLOR_BIT;
    must(ids.besidePlane, isColor);
    if (!isColor) return false;
  }
  return checkAspects(ids, image, subresource) && hasLevel;
}

function checkBox(ids: Ids, box: Box): void {
  checkBounds(ids, box);
  checkBlockOffset(ids, box);
  checkGranularity(ids.granularity, box);
}

/** How the slices or layers of one side match those of the other. */
function checkDepth(src: VkImageCreateInfo, dst: VkImageCreateInfo, region: VkImageCopy): void {
  const { srcSubresource, dstSubresource, extent } = region;
  if (src.imageType === dst.imageType) {
    must("srcImage-07744", srcSubresource.layerCount === dstSubresource.layerCount);
    if (src.imageType === VK_IMAGE_TYPE_2D) must("srcImage-01790", extent.depth === 1);
  } else if (is3D(dst)) {
    must("srcImage-01791", extent.depth === srcSubresource.layerCount);
  } else {
    must("dstImage-01792", extent.depth === dstSubresource.layerCount);
  }
}

/** A region's extent counts the source's texels, and each of its blocks becomes a whole one of the destination's. */
function writtenExtent(
  src: VkImageCreateInfo,
  dst: VkImageCreateInfo,
  region: VkImageCopy,
  along: "width" | "height",
): number {
  const block = along === "width" ? "blockWidth" : "blockHeight";
  const to = formatFacts(dst.format)[block];
  const scaled = ceilDiv(region.extent[along], formatFacts(src.format)[block]) * to;
  const room = levelSize(dst, region.dstSubresource, along) - region.dstOffset[along === "width" ? "x" : "y"];
  // The last block may hang over the edge.
  return room > 0 && scaled > room && scaled - room < to ? room : scaled;
}

function checkRegion(src: VkImageCreateInfo, dst: VkImageCreateInfo, region: VkImageCopy): void {
  const { srcSubresource, dstSubresource, srcOffset, dstOffset, extent } = region;
  const hasSource = checkSide(SRC, src, srcSubresource, dst);
  const hasDestination = checkSide(DST, dst, dstSubresource, src);
  if (!hasSource || !hasDestination) return;
  if (isPlanar(src) || isPlanar(dst)) {
    const from = aspectFormat(src, srcSubresource);
    const to = aspectFormat(dst, dstSubresource);
    must("None-01549", formatFacts(from).blockSize === formatFacts(to).blockSize);
  } else {
    must("srcImage-01551", srcSubresource.aspectMask === dstSubresource.aspectMask);
  }
  checkDepth(src, dst, region);
  const source = { image: src, subresource: srcSubresource, offset: srcOffset, extent };
  checkBox(SRC, source);
  checkBlockExtent(WHOLE_BLOCKS, source);

  const width = writtenExtent(src, dst, region, "width");
  const height = writtenExtent(src, dst, region, "height");
  const written = { width, height, depth: extent.depth };
  checkBox(DST, { image: dst, subresource: dstSubresource, offset: dstOffset, extent: written });
}

const meetAlong = (read: VkImageCopy, written: VkImageCopy, axis: "x" | "y" | "z", along: keyof VkExtent3D): boolean =>
  spansMeet(
    read.srcOffset[axis],
    read.srcOffset[axis] + read.extent[along],
    written.dstOffset[axis],
    written.dstOffset[axis] + written.extent[along],
  );

on(["VkImageCopy", "VkImageCopy2"], ({ extent }) => {
  must("extent-06668", extent.width !== 0);
  must("extent-06669", extent.height !== 0);
  must("extent-06670", extent.depth !== 0);
});

on(["vkCmdCopyImage", "VkCopyImageInfo2"], ({ srcImage, srcImageLayout, dstImage, dstImageLayout, pRegions }) => {
  const src = srcImage.info;
  const dst = dstImage.info;
  checkLayout("srcImageLayout-00129", srcImageLayout, READ);
  checkLayout("dstImageLayout-00134", dstImageLayout, WRITE);
  checkTransferFeature("srcImage-01995", src, READ);
  checkTransferFeature("dstImage-01996", dst, WRITE);
  must("srcImage-00136", src.samples === dst.samples);

  let srcAspects = 0;
  let dstAspects = 0;
  for (const { srcSubresource, dstSubresource } of pRegions) {
    srcAspects |= srcSubresource.aspectMask;
    dstAspects |= dstSubresource.aspectMask;
  }
  checkAspectUsage(SRC, src, srcAspects, READ);
  checkAspectUsage(DST, dst, dstAspects, WRITE);

  if (src.format !== dst.format && !isPlanar(src) && !isPlanar(dst)) {
    if (isDepthStencil(src.format) || isDepthStencil(dst.format)) must("srcImage-01548", src.format === dst.format);
    else must("srcImage-01548", formatFacts(src.format).blockSize === formatFacts(dst.format).blockSize);
  }
  const typesSuit = is1D(src) === is1D(dst);
  must("srcImage-07743", typesSuit, `${src.imageType} and ${dst.imageType} must be equal, or one 2D and the other 3D`);
  if (!typesSuit) return;

  for (const region of pRegions) checkRegion(src, dst, region);
  if (srcImage !== dstImage) return;
  checkOverlap<VkImageCopy>(
    "pRegions-00124",
    pRegions,
    (read, written) =>
      subresourcesMeet(read.srcSubresource, written.dstSubresource) &&
      meetAlong(read, written, "x", "width") &&
      meetAlong(read, written, "y", "height") &&
      meetAlong(read, written, "z", "depth"),
  );
});
