import { formatFacts, hasOnly, max, min, must, on } from "@vkstrata/rules";
import { needsConversion } from "../resources/shared";
import { aspectsOf, checkFeature, checkLayout, checkUsage, is1D, is3D, isDepthStencil, READ, WRITE } from "./images";
import { checkOverlap, spansMeet, subresourcesMeet } from "./overlap";
import { checkSubresource, levelSize } from "./regions";

const SRC = {
  level: "srcSubresource-01705",
  layers: "srcSubresource-01707",
  volume: "srcImage-00240",
  aspects: "aspectMask-00241",
  x: "srcOffset-00243",
  y: "srcOffset-00244",
  z: "srcOffset-00246",
  xy: "pRegions-00215",
  line: "srcImage-00245",
  flat: "srcImage-00247",
};
const DST = {
  level: "dstSubresource-01706",
  layers: "dstSubresource-01708",
  volume: "srcImage-00240",
  aspects: "aspectMask-00242",
  x: "dstOffset-00248",
  y: "dstOffset-00249",
  z: "dstOffset-00251",
  xy: "pRegions-00216",
  line: "dstImage-00250",
  flat: "dstImage-00252",
};
type Ids = typeof SRC;
type Corners = readonly VkOffset3D[];

const bothWithin = (a: number, b: number, size: number): boolean => a >= 0 && a <= size && b >= 0 && b <= size;

function checkCorners(
  ids: Ids,
  image: VkImageCreateInfo,
  subresource: VkImageSubresourceLayers,
  corners: Corners,
): void {
  const from = corners[0];
  const to = corners[1];
  if (is3D(image)) {
    const depth = levelSize(image, subresource, "depth");
    must(ids.z, bothWithin(from.z, to.z, depth));
  } else {
    must(ids.flat, from.z === 0 && to.z === 1);
  }
  const width = levelSize(image, subresource, "width");
  const height = levelSize(image, subresource, "height");
  const fitsX = bothWithin(from.x, to.x, width);
  const fitsY = bothWithin(from.y, to.y, height);
  if (is1D(image)) {
    must(ids.line, from.y === 0 && to.y === 1);
  } else if (fitsX) {
    must(ids.y, fitsY);
  } else {
    // One message for a box that strays both ways, as one with the size of another mip level does.
    must(ids.xy, fitsY, `${from.x} and ${to.x} must lie within ${width}, and ${from.y} and ${to.y} within ${height}`);
    if (!fitsY) return;
  }
  must(ids.x, fitsX);
}

function checkSide(
  ids: Ids,
  image: VkImageCreateInfo,
  subresource: VkImageSubresourceLayers,
  corners: Corners,
  isVolume: boolean,
): void {
  must(ids.aspects, hasOnly(subresource.aspectMask, aspectsOf(image.format)));
  if (checkSubresource(ids, image, subresource, isVolume)) checkCorners(ids, image, subresource, corners);
}

function checkFormats(src: VkImageCreateInfo, dst: VkImageCreateInfo, filter: VkFilter): void {
  checkFeature("srcImage-01999", src, VK_FORMAT_FEATURE_2_BLIT_SRC_BIT);
  checkFeature("dstImage-02000", dst, VK_FORMAT_FEATURE_2_BLIT_DST_BIT);
  if (isDepthStencil(src.format)) must("srcImage-00232", filter === VK_FILTER_NEAREST);
  else if (filter === VK_FILTER_LINEAR)
    checkFeature("filter-02001", src, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT);

  const [from, to] = [formatFacts(src.format), formatFacts(dst.format)];
  if (isDepthStencil(src.format) || isDepthStencil(dst.format)) {
    must("srcImage-00231", src.format === dst.format);
  } else if (from.isSint || to.isSint) {
    must(
      "srcImage-00229",
      from.isSint === to.isSint,
      `${src.format} and ${dst.format} must both be signed integer formats, or neither`,
    );
  } else {
    must(
      "srcImage-00230",
      from.isUint === to.isUint,
      `${src.format} and ${dst.format} must both be unsigned integer formats, or neither`,
    );
  }
}

/** Corners come in either order, since a blit can mirror. */
const meetAlong = (a: Corners, b: Corners, axis: "x" | "y" | "z"): boolean =>
  spansMeet(
    min(a[0][axis], a[1][axis]),
    max(a[0][axis], a[1][axis]),
    min(b[0][axis], b[1][axis]),
    max(b[0][axis], b[1][axis]),
  );

on(["VkImageBlit", "VkImageBlit2"], ({ srcSubresource, dstSubresource }) => {
  must("aspectMask-00238", srcSubresource.aspectMask === dstSubresource.aspectMask);
  must("layerCount-00239", srcSubresource.layerCount === dstSubresource.layerCount);
});

on(
  ["vkCmdBlitImage", "VkBlitImageInfo2"],
  ({ srcImage, srcImageLayout, dstImage, dstImageLayout, pRegions, filter }) => {
    const src = srcImage.info;
    const dst = dstImage.info;
    checkUsage("srcImage-00219", src, READ);
    checkUsage("dstImage-00224", dst, WRITE);
    checkLayout("srcImageLayout-00222", srcImageLayout, READ);
    checkLayout("dstImageLayout-00227", dstImageLayout, WRITE);
    must("srcImage-00233", src.samples === VK_SAMPLE_COUNT_1_BIT);
    must("dstImage-00234", dst.samples === VK_SAMPLE_COUNT_1_BIT);
    must("srcImage-06421", !needsConversion(src.format), `${src.format} must not need a Y'CbCr conversion`);
    must("dstImage-06422", !needsConversion(dst.format), `${dst.format} must not need a Y'CbCr conversion`);
    if (needsConversion(src.format) || needsConversion(dst.format)) return;
    checkFormats(src, dst, filter);

    const isVolume = is3D(src) || is3D(dst);
    for (const region of pRegions) {
      checkSide(SRC, src, region.srcSubresource, region.srcOffsets, isVolume);
      checkSide(DST, dst, region.dstSubresource, region.dstOffsets, isVolume);
    }
    if (srcImage !== dstImage) return;
    checkOverlap<VkImageBlit>(
      "pRegions-00217",
      pRegions,
      (read, written) =>
        subresourcesMeet(read.srcSubresource, written.dstSubresource) &&
        (["x", "y", "z"] as const).every((axis) => meetAlong(read.srcOffsets, written.dstOffsets, axis)),
    );
  },
);
