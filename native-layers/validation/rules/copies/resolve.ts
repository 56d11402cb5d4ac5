import { must, on } from "@vkstrata/rules";
import { checkFeature, checkLayout, checkTransferFeature, checkUsage, is3D, READ, WRITE } from "./images";
import { checkBounds, checkSubresource, type Box } from "./regions";

const SRC = {
  level: "srcSubresource-01709",
  layers: "srcSubresource-01711",
  x: "srcOffset-00269",
  y: "srcOffset-00270",
  z: "srcOffset-00272",
  line: "srcImage-00271",
  flat: "srcImage-00273",
};
const DST = {
  level: "dstSubresource-01710",
  layers: "dstSubresource-01712",
  volume: "srcImage-04447",
  x: "dstOffset-00274",
  y: "dstOffset-00275",
  z: "dstOffset-00277",
  line: "dstImage-00276",
  flat: "dstImage-00278",
};

function checkSide(ids: typeof SRC, box: Box, isVolume: boolean): void {
  if (checkSubresource(ids, box.image, box.subresource, isVolume)) checkBounds(ids, box);
}

on(["VkImageResolve", "VkImageResolve2"], ({ srcSubresource, dstSubresource }) => {
  must(
    "aspectMask-00266",
    srcSubresource.aspectMask === VK_IMAGE_ASPECT_COLOR_BIT && dstSubresource.aspectMask === VK_IMAGE_ASPECT_COLOR_BIT,
  );
  must("layerCount-00267", srcSubresource.layerCount === dstSubresource.layerCount);
});

on(["vkCmdResolveImage", "VkResolveImageInfo2"], ({ srcImage, srcImageLayout, dstImage, dstImageLayout, pRegions }) => {
  const src = srcImage.info;
  const dst = dstImage.info;
  must("srcImage-00257", src.samples !== VK_SAMPLE_COUNT_1_BIT);
  must("dstImage-00259", dst.samples === VK_SAMPLE_COUNT_1_BIT);
  must("srcImage-01386", src.format === dst.format);
  checkUsage("srcImage-06762", src, READ);
  checkUsage("dstImage-06764", dst, WRITE);
  checkTransferFeature("srcImage-06763", src, READ);
  checkTransferFeature("dstImage-06765", dst, WRITE);
  checkFeature("dstImage-02003", dst, VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT);
  checkLayout("srcImageLayout-00261", srcImageLayout, READ);
  checkLayout("dstImageLayout-00263", dstImageLayout, WRITE);

  const isVolume = is3D(src) || is3D(dst);
  for (const { srcSubresource, srcOffset, dstSubresource, dstOffset, extent } of pRegions) {
    // Later releases let any one layer be the source.
    if (isVolume) must("srcImage-04446", srcSubresource.layerCount === 1);
    checkSide(SRC, { image: src, subresource: srcSubresource, offset: srcOffset, extent }, false);
    checkSide(DST, { image: dst, subresource: dstSubresource, offset: dstOffset, extent }, isVolume);
  }
});
