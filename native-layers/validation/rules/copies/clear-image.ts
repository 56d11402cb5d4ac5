import { chained, enabled, fits, formatFacts, has, hasOnly, must, on } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL, needsConversion } from "../resources/shared";
import { checkLayout, checkTransferFeature, isDepthStencil, WRITE } from "./images";

const COLOR_RANGE = {
  level: "baseMipLevel-01470",
  levels: "pRanges-01692",
  layer: "baseArrayLayer-01472",
  layers: "pRanges-01693",
};
const DEPTH_RANGE = {
  level: "baseMipLevel-01474",
  levels: "pRanges-01694",
  layer: "baseArrayLayer-01476",
  layers: "pRanges-01695",
};

function checkRange(
  ids: typeof COLOR_RANGE,
  { mipLevels, arrayLayers }: VkImageCreateInfo,
  range: VkImageSubresourceRange,
): void {
  const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  must(ids.level, baseMipLevel < mipLevels);
  if (baseMipLevel < mipLevels && levelCount !== VK_REMAINING_MIP_LEVELS)
    must(ids.levels, fits(baseMipLevel, levelCount, mipLevels));
  must(ids.layer, baseArrayLayer < arrayLayers);
  if (baseArrayLayer < arrayLayers && layerCount !== VK_REMAINING_ARRAY_LAYERS)
    must(ids.layers, fits(baseArrayLayer, layerCount, arrayLayers));
}

on("vkCmdClearColorImage", ({ image, imageLayout, pColor, pRanges }) => {
  const { info } = image;
  const { format } = info;
  must("pColor-04961", pColor !== null);
  must("image-00002", has(info.usage, WRITE.usage));
  checkTransferFeature("image-01993", info, WRITE);
  checkLayout("imageLayout-00005", imageLayout, WRITE);
  must(
    "image-00007",
    !formatFacts(format).isCompressed && !isDepthStencil(format),
    `${format} must be an uncompressed colour format`,
  );
  must("image-01545", !needsConversion(format), `${format} must not need a Y'CbCr conversion`);
  for (const range of pRanges) {
    must("aspectMask-02498", range.aspectMask === VK_IMAGE_ASPECT_COLOR_BIT);
    checkRange(COLOR_RANGE, info, range);
  }
});

on("vkCmdClearDepthStencilImage", ({ image, imageLayout, pDepthStencil, pRanges }) => {
  const { info } = image;
  const { format } = info;
  checkTransferFeature("image-01994", info, WRITE);
  checkLayout("imageLayout-00012", imageLayout, WRITE);
  if (!enabled("VK_EXT_depth_range_unrestricted")) {
    must("VUID-VkClearDepthStencilValue-depth-02506", pDepthStencil.depth >= 0 && pDepthStencil.depth <= 1);
  }
  must("image-00014", isDepthStencil(format), `${format} must be a depth or stencil format`);
  if (!isDepthStencil(format)) return;

  const stencil = chained(info, "VkImageStencilUsageCreateInfo");
  for (const range of pRanges) {
    const { aspectMask } = range;
    must("aspectMask-02824", hasOnly(aspectMask, DEPTH_AND_STENCIL));
    if (has(aspectMask, VK_IMAGE_ASPECT_DEPTH_BIT)) {
      must("image-02826", formatFacts(format).depthBits > 0, `${aspectMask} includes depth, which ${format} lacks`);
      must("pRanges-02660", has(info.usage, WRITE.usage));
    }
    if (has(aspectMask, VK_IMAGE_ASPECT_STENCIL_BIT)) {
      must("image-02825", formatFacts(format).stencilBits > 0, `${aspectMask} includes stencil, which ${format} lacks`);
      if (stencil !== null) must("pRanges-02658", has(stencil.stencilUsage, WRITE.usage));
      else must("pRanges-02659", has(info.usage, WRITE.usage));
    }
    checkRange(DEPTH_RANGE, info, range);
  }
});
