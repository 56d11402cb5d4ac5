import { advice, chained, has, hasAny, on, onCreated, settings, should } from "@vkstrata/rules";
import { bytesOf, DESKTOP, isRenderTarget, isTransient, MOBILE } from "./terms";

const tooManySamples = advice({
  id: "BP-too-large-sample-count",
  code: 5,
  only: MOBILE,
  summary: "An image has more samples than `max_efficient_samples`. Past that, a tiler shades at a lower rate.",
  fix: "Use 4 samples.",
});

const nonLazyMultisampledImage = advice({
  id: "BP-non-lazy-multisampled-image",
  code: 6,
  only: MOBILE,
  unit: "bytesHeld",
  summary: "A multisampled image is not transient, so all its samples take memory.",
  fix: "Resolve it within the pass, and give it TRANSIENT_ATTACHMENT usage and lazily allocated memory.",
});

onCreated("VkImageCreateInfo", ({ samples, usage, format, extent, arrayLayers }) => {
  should(tooManySamples, samples <= settings.maxEfficientSamples);
  should(nonLazyMultisampledImage, samples <= VK_SAMPLE_COUNT_1_BIT || isTransient(usage), {
    message: `the image has ${samples}, and is not transient`,
    cost: bytesOf(format, extent, samples * arrayLayers),
  });
});

const storageTarget = advice({
  id: "BP-storage-render-target",
  summary: "An attachment image also has storage usage, for which many GPUs turn off framebuffer compression.",
  fix: "Ask for STORAGE usage only on images that a shader writes.",
});

const mutableTarget = advice({
  id: "BP-mutable-render-target",
  summary: "An attachment image can be viewed in any format, so the driver cannot compress it.",
  fix: "Leave out MUTABLE_FORMAT_BIT, or list the formats in a VkImageFormatListCreateInfo.",
});

const concurrentTarget = advice({
  id: "BP-concurrent-render-target",
  only: DESKTOP,
  summary: "An attachment image is shared between queue families at once, which can turn off its compression.",
  fix: "Use SHARING_MODE_EXCLUSIVE, and transfer ownership with barriers.",
});

const linearImage = advice({
  id: "BP-linear-image",
  summary:
    "An image that is sampled or rendered to has linear tiling, so neighbouring rows fall in different cache lines.",
  fix: "Use optimal tiling, and upload through a staging buffer.",
});

onCreated("VkImageCreateInfo", (info) => {
  const { usage, flags, tiling, sharingMode } = info;
  if (isRenderTarget(usage) || hasAny(usage, VK_IMAGE_USAGE_SAMPLED_BIT))
    should(linearImage, tiling !== VK_IMAGE_TILING_LINEAR);
  if (!isRenderTarget(usage)) return;
  should(storageTarget, !has(usage, VK_IMAGE_USAGE_STORAGE_BIT));
  should(concurrentTarget, sharingMode !== VK_SHARING_MODE_CONCURRENT);
  if ((chained(info, "VkImageFormatListCreateInfo")?.viewFormatCount ?? 0) === 0)
    should(mutableTarget, !has(flags, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT));
});

const resolveImage = advice({
  id: "BP-resolve-image",
  code: 9,
  only: MOBILE,
  unit: "bytesMoved",
  summary: "An image is resolved by a command, so every sample is written to memory and read back.",
  fix: "Give the pass a resolve attachment, and do not store the multisampled one.",
});

function pixelsIn(regions: readonly (VkImageResolve | VkImageResolve2)[]): number {
  let pixels = 0;
  for (const { extent, srcSubresource } of regions) {
    const layers = srcSubresource.layerCount === VK_REMAINING_ARRAY_LAYERS ? 1 : srcSubresource.layerCount;
    pixels += extent.width * extent.height * layers;
  }
  return pixels;
}

on(["vkCmdResolveImage", "VkResolveImageInfo2"], ({ srcImage, pRegions }) => {
  const { format, samples } = srcImage.info;
  should(resolveImage, false, {
    message: "the samples are resolved outside their render pass",
    cost: 2 * bytesOf(format, { width: pixelsIn(pRegions), height: 1 }, samples),
  });
});

const blitAsCopy = advice({
  id: "BP-blit-as-copy",
  summary: "A blit neither scales, flips nor converts. Drivers run a blit as a draw, and a copy on faster paths.",
  fix: "Use vkCmdCopyImage.",
});

const keepsShape = ({ srcOffsets: from, dstOffsets: to }: VkImageBlit | VkImageBlit2): boolean =>
  (["x", "y", "z"] as const).every((axis) => from[1][axis] - from[0][axis] === to[1][axis] - to[0][axis]);

on(["vkCmdBlitImage", "VkBlitImageInfo2"], ({ srcImage, dstImage, pRegions }) => {
  const regions: readonly (VkImageBlit | VkImageBlit2)[] = pRegions;
  should(blitAsCopy, srcImage.info.format !== dstImage.info.format || !regions.every(keepsShape), {
    message: `each region keeps its size, and both images have ${srcImage.info.format}`,
  });
});
