// What a queue family asks of copies between a buffer and an image. The IDs are the command's, in the "2" form too.
import { has, hasAny, isMultiple, must, on, queueFamily } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL } from "../resources/shared";
import { boxOf, checkGranularity } from "./regions";

function checkForQueue(
  offsetId: string,
  granularityId: string,
  image: VkImage,
  regions: readonly VkBufferImageCopy[],
): void {
  // Families that draw or dispatch can copy single texels.
  if (hasAny(queueFamily.queueFlags, VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) return;
  const { info } = image;
  for (const region of regions) {
    must(
      offsetId,
      isMultiple(region.bufferOffset, 4),
      `${region.bufferOffset} must be a multiple of 4 in a queue family without graphics or compute`,
    );
    if (region.imageSubresource.mipLevel < info.mipLevels) checkGranularity(granularityId, boxOf(info, region));
  }
}

function checkUploadForQueue({
  dstImage,
  pRegions,
}: {
  dstImage: VkImage;
  pRegions: readonly VkBufferImageCopy[];
}): void {
  if (has(queueFamily.queueFlags, VK_QUEUE_GRAPHICS_BIT)) return;
  checkForQueue("commandBuffer-07737", "imageOffset-07738", dstImage, pRegions);
  for (const { imageSubresource } of pRegions) {
    must(
      "commandBuffer-07739",
      !hasAny(imageSubresource.aspectMask, DEPTH_AND_STENCIL),
      `${imageSubresource.aspectMask} must not be depth or stencil in a queue family without graphics`,
    );
  }
}

function checkDownloadForQueue({
  srcImage,
  pRegions,
}: {
  srcImage: VkImage;
  pRegions: readonly VkBufferImageCopy[];
}): void {
  checkForQueue("commandBuffer-07746", "imageOffset-07747", srcImage, pRegions);
}

on("vkCmdCopyBufferToImage", (copy) => checkUploadForQueue(copy));
on("vkCmdCopyBufferToImage2", ({ pCopyBufferToImageInfo }) => checkUploadForQueue(pCopyBufferToImageInfo));
on("vkCmdCopyImageToBuffer", (copy) => checkDownloadForQueue(copy));
on("vkCmdCopyImageToBuffer2", ({ pCopyImageToBufferInfo }) => checkDownloadForQueue(pCopyImageToBufferInfo));
