import { VK } from "@vkstrata/testkit";
import {
  BC1,
  COLOR,
  D32,
  D32_S8,
  DEPTH,
  LAYERED,
  LINE,
  MIPPED,
  MULTISAMPLED,
  ofFormat,
  onTransferQueue,
  PLANE_0,
  PLANE_1,
  PLANE_2,
  READABLE,
  SAMPLED_ONLY,
  STENCIL,
  THREE_PLANES,
  transferArea,
  TWO_PLANES,
  VOLUME,
  withFormatFeatures,
  withStencilUsage,
  WRITABLE,
  WRONG_LAYOUT,
  YCBCR,
} from "./transfers";

const { breaks, allows } = transferArea("copy-image")("CopyImage");

const pair = (info) => ({ src: info, dst: info });
const aspects = (src, dst = src) => ({ srcSubresource: { aspectMask: src }, dstSubresource: { aspectMask: dst } });
const square = (size) => ({ extent: { width: size, height: size } });
const R8 = ofFormat("R8_UNORM");
const RG32 = ofFormat("R32G32_UINT");

describe("images", () => {
  const optimal = {
    srcImageLayout: VK.IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    dstImageLayout: VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
  };
  allows("a whole image", { src: { usage: READABLE }, dst: { usage: WRITABLE }, ...square(16), params: optimal });
  allows("formats of one size", { dst: ofFormat("R32_SFLOAT") });
  allows("depth and stencil at once", { ...pair(D32_S8), ...aspects(DEPTH | STENCIL) });
  breaks("srcImageLayout-00129", { params: { srcImageLayout: WRONG_LAYOUT } });
  breaks("dstImageLayout-00134", { params: { dstImageLayout: optimal.srcImageLayout } });
  breaks("srcImage-00136", { src: MULTISAMPLED });
  breaks("srcImage-01548", { dst: R8 });
  breaks("srcImage-01548", { src: D32, dst: D32_S8, ...aspects(DEPTH) });
  breaks("srcImage-07743", { src: LINE });
  breaks("aspect-06662", { src: { usage: WRITABLE } });
  breaks("aspect-06663", { dst: { usage: READABLE } });
  breaks(
    ["srcImage-01995", "dstImage-01996", "aspect-06662", "aspect-06663"],
    pair(SAMPLED_ONLY),
    withFormatFeatures("SAMPLED_IMAGE"),
  );

  allows("stencil by its own usage", {
    src: withStencilUsage(WRITABLE, READABLE),
    dst: withStencilUsage(READABLE, WRITABLE),
    ...aspects(STENCIL),
  });
  breaks("aspect-06664", { ...pair(withStencilUsage(READABLE, WRITABLE)), ...aspects(STENCIL) });
  breaks("aspect-06665", { ...pair(withStencilUsage(WRITABLE, READABLE)), ...aspects(STENCIL) });
});

describe("subresources", () => {
  allows("the last level and layer", {
    ...pair({ ...MIPPED, ...LAYERED }),
    both: { mipLevel: 4, baseArrayLayer: 3 },
    ...square(1),
  });
  allows("layers to slices", { src: LAYERED, dst: VOLUME, srcSubresource: { layerCount: 4 }, extent: { depth: 4 } });
  allows("slices to layers", { src: VOLUME, dst: LAYERED, dstSubresource: { layerCount: 4 }, extent: { depth: 4 } });
  breaks("srcSubresource-01696", { srcSubresource: { mipLevel: 1 } });
  breaks("dstSubresource-01697", { dstSubresource: { mipLevel: 1 } });
  breaks("srcSubresource-01698", { srcSubresource: { baseArrayLayer: 1 } });
  breaks("dstSubresource-01699", { dstSubresource: { baseArrayLayer: 1 } });
  breaks(["srcImage-04443", "dstImage-04444"], { ...pair(VOLUME), both: { layerCount: 2 } });
  breaks("srcImage-07744", { src: LAYERED, srcSubresource: { layerCount: 2 } });
  breaks("srcImage-01790", { extent: { depth: 2 } });
  breaks("srcImage-01791", { dst: VOLUME, extent: { depth: 2 } });
  breaks("dstImage-01792", { src: VOLUME, extent: { depth: 2 } });
  breaks("aspectMask-00142", aspects(DEPTH, COLOR));
  breaks("aspectMask-00143", { ...pair(D32), ...aspects(DEPTH, STENCIL) });
  breaks("srcImage-01551", { ...pair(D32_S8), ...aspects(DEPTH, STENCIL) });
});

describe("bounds", () => {
  breaks(["VkImageCopy-extent-06668", "VkImageCopy-extent-06669"], square(0));
  breaks("VkImageCopy-extent-06670", { ...pair(VOLUME), extent: { depth: 0 } });
  breaks(["srcOffset-00144", "dstOffset-00151"], { srcOffset: { x: 13 }, dstOffset: { y: -1 } });
  breaks(["srcOffset-00145", "dstOffset-00150"], { srcOffset: { y: 16 }, dstOffset: { x: -1 } });
  breaks("dstOffset-00150", { dst: MIPPED, dstSubresource: { mipLevel: 3 } });
  breaks("srcOffset-00147", { ...pair(VOLUME), srcOffset: { z: 4 } });
  breaks("dstOffset-00153", { ...pair(VOLUME), dstOffset: { z: 4 } });
  breaks(["srcImage-00146", "dstImage-01786"], { ...pair(LINE), srcOffset: { y: 1 }, dstOffset: { z: 1 } });
  breaks(["srcImage-01785", "dstImage-00152"], { ...pair(LINE), srcOffset: { z: 1 }, dstOffset: { y: 1 } });
  breaks("srcImage-01787", { srcOffset: { z: 1 } });
  breaks("dstImage-01788", { dstOffset: { z: 1 } });

  allows("adjacent boxes of one image", { dst: "same", dstOffset: { x: 4 } });
  allows("two layers of one image", { src: LAYERED, dst: "same", dstSubresource: { baseArrayLayer: 1 } });
  allows("two levels of one image", { src: MIPPED, dst: "same", dstSubresource: { mipLevel: 1 } });
  breaks("pRegions-00124", { dst: "same", dstOffset: { x: 3 } });
});

describe("blocks", () => {
  const WHOLE_BLOCKS = { khronosDiffers: "It counts the destination in texels; its later releases count blocks" };
  const smallLevel = { ...BC1, ...MIPPED };
  allows("a level smaller than a block", { ...pair(smallLevel), both: { mipLevel: 3 }, ...square(2) });
  allows(
    "a small level to a whole block",
    { src: smallLevel, dst: BC1, srcSubresource: { mipLevel: 3 }, ...square(2) },
    WHOLE_BLOCKS,
  );
  allows(
    "a whole block to a small level",
    { src: BC1, dst: smallLevel, dstSubresource: { mipLevel: 3 }, ...square(4) },
    WHOLE_BLOCKS,
  );
  allows("blocks to texels", { src: BC1, dst: { ...RG32, ...square(4) }, ...square(16) });
  allows("texels to blocks", { src: RG32, dst: BC1, ...square(3) });
  allows(
    "a texel to a level smaller than a block",
    { src: RG32, dst: smallLevel, dstSubresource: { mipLevel: 3 }, ...square(1) },
    WHOLE_BLOCKS,
  );
  breaks("dstOffset-00150", { src: RG32, dst: BC1, extent: { width: 5 } });
  breaks(["pRegions-07278", "pRegions-07282"], {
    ...pair(BC1),
    ...square(4),
    srcOffset: { x: 2 },
    dstOffset: { y: 2 },
  });
  breaks(["pRegions-07279", "pRegions-07281"], {
    ...pair(BC1),
    ...square(4),
    srcOffset: { y: 2 },
    dstOffset: { x: 2 },
  });
  breaks("srcImage-01728", { ...pair(BC1), extent: { width: 2, height: 4 } });
  breaks("srcImage-01729", { ...pair(BC1), extent: { width: 4, height: 2 } });
});

describe("planes", () => {
  allows(
    "a whole chroma plane",
    { src: TWO_PLANES, dst: ofFormat("R8G8_UNORM"), ...aspects(PLANE_1, COLOR), ...square(8) },
    YCBCR,
  );
  allows(
    "one plane to another",
    { src: TWO_PLANES, dst: THREE_PLANES, ...aspects(PLANE_0, PLANE_2), ...square(8) },
    YCBCR,
  );
  breaks("srcOffset-00144", { src: THREE_PLANES, dst: R8, ...aspects(PLANE_1, COLOR), extent: { width: 9 } }, YCBCR);
  breaks("None-01549", { src: TWO_PLANES, dst: R8, ...aspects(PLANE_1, COLOR) }, YCBCR);
  breaks(["srcImage-01552", "dstImage-01554"], { ...pair(TWO_PLANES), ...aspects(PLANE_2) }, YCBCR);
  breaks(["srcImage-01553", "dstImage-01555"], pair(THREE_PLANES), YCBCR);
  breaks("srcImage-01556", { src: TWO_PLANES, dst: R8, ...aspects(PLANE_0) }, YCBCR);
  breaks("dstImage-01557", { src: R8, dst: TWO_PLANES, ...aspects(PLANE_0) }, YCBCR);
});

describe("granularity", () => {
  allows(
    "granules, and less at the edge",
    { ...pair(square(14)), srcOffset: { x: 8 }, dstOffset: { x: 8 }, extent: { width: 6, height: 4 } },
    onTransferQueue(4),
  );
  allows("whole levels", square(16), onTransferQueue(0));
  breaks("srcOffset-01783", { ...square(4), srcOffset: { y: 2 } }, onTransferQueue(4));
  breaks("dstOffset-01784", { src: square(8), ...square(8) }, onTransferQueue(0));
});
