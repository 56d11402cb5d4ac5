// Copies between a buffer and an image. Most IDs have the same number in both directions.
import {
  bitCount,
  ceilDiv,
  fits,
  floorDiv,
  formatFacts,
  has,
  hasAny,
  isMultiple,
  max,
  must,
  on,
  target,
} from "@vkstrata/rules";
import { DEPTH_AND_STENCIL } from "../resources/shared";
import { checkLayout, checkTransferFeature, checkUsage, is3D, READ, WRITE } from "./images";
import {
  aspectFormat,
  boxOf,
  checkAspects,
  checkBlockExtent,
  checkBlockOffset,
  checkBounds,
  checkSubresource,
} from "./regions";

const ASPECTS = { aspects: "aspectMask-00211", twoPlanes: "pRegions-07740", threePlanes: "pRegions-07741" };
const BLOCKS = {
  blockX: "pRegions-07274",
  blockY: "pRegions-07275",
  blockWidth: "imageExtent-00207",
  blockHeight: "imageExtent-00208",
};
const BOUNDS = {
  vkCmdCopyBufferToImage: { x: "pRegions-06218", y: "pRegions-06219", xy: "pRegions-06217" },
  VkCopyBufferToImageInfo2: { x: "pRegions-06223", y: "pRegions-06224", xy: "pRegions-00172" },
  vkCmdCopyImageToBuffer: { x: "pRegions-06221", y: "pRegions-06222", xy: "pRegions-06220" },
  VkCopyImageToBufferInfo2: { x: "imageOffset-00197", y: "imageOffset-00198", xy: "pRegions-00182" },
};
const UPLOAD = {
  level: "imageSubresource-01701",
  layers: "imageSubresource-01702",
  volume: "baseArrayLayer-00213",
  bytes: "pRegions-00171",
};
const DOWNLOAD = {
  level: "imageSubresource-01703",
  layers: "imageSubresource-01704",
  volume: "baseArrayLayer-00213",
  bytes: "pRegions-00183",
};
type Ids = typeof UPLOAD;

const MAX_ROW_BYTES = 0x7fffffff;

/** What one texel block of the aspect takes in a buffer. */
function blockBytes(image: VkImageCreateInfo, subresource: VkImageSubresourceLayers): number {
  if (subresource.aspectMask === VK_IMAGE_ASPECT_STENCIL_BIT) return 1;
  if (subresource.aspectMask === VK_IMAGE_ASPECT_DEPTH_BIT) return formatFacts(image.format).depthBits === 16 ? 2 : 4;
  return formatFacts(aspectFormat(image, subresource)).blockSize;
}

/** The last row and the last slice need no padding. */
function bytesTouched(image: VkImageCreateInfo, region: VkBufferImageCopy): number {
  const { bufferRowLength, bufferImageHeight, imageSubresource, imageExtent } = region;
  const { blockWidth, blockHeight } = formatFacts(image.format);
  const columns = ceilDiv(imageExtent.width, blockWidth);
  const rows = ceilDiv(imageExtent.height, blockHeight);
  const slices = is3D(image) ? imageExtent.depth : imageSubresource.layerCount;
  if (columns === 0 || rows === 0 || slices === 0) return 0;
  const rowPitch = max(ceilDiv(bufferRowLength, blockWidth), columns);
  const slicePitch = max(ceilDiv(bufferImageHeight, blockHeight), rows);
  return (((slices - 1) * slicePitch + rows - 1) * rowPitch + columns) * blockBytes(image, imageSubresource);
}

function checkBufferSide(
  ids: Ids,
  buffer: VkBufferCreateInfo,
  image: VkImageCreateInfo,
  region: VkBufferImageCopy,
): void {
  const { bufferOffset, bufferRowLength, bufferImageHeight, imageSubresource } = region;
  const { blockWidth, blockHeight, planeCount } = formatFacts(image.format);
  const bytes = blockBytes(image, imageSubresource);
  if (hasAny(imageSubresource.aspectMask, DEPTH_AND_STENCIL)) must("srcImage-04053", isMultiple(bufferOffset, 4));
  else if (planeCount > 1) must("bufferOffset-01559", isMultiple(bufferOffset, bytes));
  else must("bufferOffset-01558", isMultiple(bufferOffset, bytes));
  must("bufferRowLength-00203", isMultiple(bufferRowLength, blockWidth));
  must("bufferImageHeight-00204", isMultiple(bufferImageHeight, blockHeight));
  must(
    "pRegions-07277",
    floorDiv(bufferRowLength, blockWidth) * bytes <= MAX_ROW_BYTES,
    `${bufferRowLength} must make a row of less than 2 GiB of ${image.format}`,
  );

  const touched = bytesTouched(image, region);
  must(ids.bytes, fits(bufferOffset, touched, buffer.size));
}

function checkRegion(ids: Ids, buffer: VkBufferCreateInfo, image: VkImageCreateInfo, region: VkBufferImageCopy): void {
  const { imageSubresource } = region;
  const hasLevel = checkSubresource(ids, image, imageSubresource, is3D(image));
  if (bitCount(imageSubresource.aspectMask) !== 1 || !checkAspects(ASPECTS, image, imageSubresource) || !hasLevel)
    return;
  const { x, y, xy } = BOUNDS[target as keyof typeof BOUNDS];
  const bounds = { x, y, xy, z: "imageOffset-00200", line: "srcImage-00199", flat: "srcImage-00201" };
  checkBounds(bounds, boxOf(image, region));
  checkBlockOffset(BLOCKS, boxOf(image, region));
  checkBlockExtent(BLOCKS, boxOf(image, region));
  checkBufferSide(ids, buffer, image, region);
}

on(
  ["VkBufferImageCopy", "VkBufferImageCopy2"],
  ({ bufferRowLength, bufferImageHeight, imageSubresource, imageExtent }) => {
    must("bufferRowLength-00195", bufferRowLength === 0 || bufferRowLength >= imageExtent.width);
    must("bufferImageHeight-00196", bufferImageHeight === 0 || bufferImageHeight >= imageExtent.height);
    const { aspectMask } = imageSubresource;
    must(
      "aspectMask-00212",
      bitCount(aspectMask) === 1,
      `${aspectMask} must be a single aspect; give each its own region`,
    );
    must("imageExtent-06659", imageExtent.width !== 0);
    must("imageExtent-06660", imageExtent.height !== 0);
    must("imageExtent-06661", imageExtent.depth !== 0);
  },
);

on(["vkCmdCopyBufferToImage", "VkCopyBufferToImageInfo2"], ({ srcBuffer, dstImage, dstImageLayout, pRegions }) => {
  const buffer = srcBuffer.info;
  const image = dstImage.info;
  must("srcBuffer-00174", has(buffer.usage, VK_BUFFER_USAGE_TRANSFER_SRC_BIT));
  checkUsage("dstImage-00177", image, WRITE);
  checkTransferFeature("dstImage-01997", image, WRITE);
  checkLayout("dstImageLayout-00181", dstImageLayout, WRITE);
  must("dstImage-00179", image.samples === VK_SAMPLE_COUNT_1_BIT);
  for (const region of pRegions) checkRegion(UPLOAD, buffer, image, region);
});

on(["vkCmdCopyImageToBuffer", "VkCopyImageToBufferInfo2"], ({ srcImage, srcImageLayout, dstBuffer, pRegions }) => {
  const image = srcImage.info;
  const buffer = dstBuffer.info;
  must("dstBuffer-00191", has(buffer.usage, VK_BUFFER_USAGE_TRANSFER_DST_BIT));
  checkUsage("srcImage-00186", image, READ);
  checkTransferFeature("srcImage-01998", image, READ);
  checkLayout("srcImageLayout-00190", srcImageLayout, READ);
  must("srcImage-00188", image.samples === VK_SAMPLE_COUNT_1_BIT);
  for (const region of pRegions) checkRegion(DOWNLOAD, buffer, image, region);
});
