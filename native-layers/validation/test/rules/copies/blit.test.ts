import { VK } from "@vkstrata/testkit";
import {
  BC1,
  D32,
  D32_S8,
  DEPTH,
  LAYERED,
  LINE,
  MIPPED,
  MULTISAMPLED,
  ofFormat,
  READABLE,
  STENCIL,
  transferArea,
  TWO_PLANES,
  VOLUME,
  withFormatFeatures,
  WRITABLE,
  WRONG_LAYOUT,
  YCBCR,
} from "./transfers";

const { breaks, allows } = transferArea("blit")("BlitImage");

const LINEAR = { params: { filter: VK.FILTER_LINEAR } };
const DEPTHS = { src: D32, dst: D32, both: { aspectMask: DEPTH } };
const upTo = (corner) => [{}, corner];
const square = (size) => upTo({ x: size, y: size });
const nextLevel = { src: MIPPED, dst: "same", dstSubresource: { mipLevel: 1 }, srcOffsets: square(16) };

allows("the next mip level", { ...nextLevel, dstOffsets: square(8), ...LINEAR });
allows("a mirror image in another format", {
  dst: ofFormat("R32_SFLOAT"),
  dstOffsets: [
    { x: 16, y: 16 },
    { x: 0, y: 0 },
  ],
});
allows("integers of two sizes", { src: ofFormat("R8_UINT"), dst: ofFormat("R32_UINT") });
allows("depth", DEPTHS);
allows("a slice to a 2D image", { src: VOLUME, srcOffsets: [{ z: 3 }, { z: 4 }] });

breaks("srcImage-00219", { src: { usage: WRITABLE } });
breaks("dstImage-00224", { dst: { usage: READABLE } });
breaks("srcImageLayout-00222", { params: { srcImageLayout: WRONG_LAYOUT } });
breaks("dstImageLayout-00227", { params: { dstImageLayout: WRONG_LAYOUT } });
breaks("srcImage-00233", { src: MULTISAMPLED });
breaks("dstImage-00234", { dst: MULTISAMPLED });
breaks("srcImage-06421", { src: TWO_PLANES }, YCBCR);
breaks("dstImage-06422", { dst: TWO_PLANES }, YCBCR);
breaks("srcImage-01999", {}, withFormatFeatures("TRANSFER_SRC", "TRANSFER_DST", "BLIT_DST"));
breaks("dstImage-02000", { dst: BC1 }, { driver: "test" });
breaks("filter-02001", LINEAR, withFormatFeatures("TRANSFER_SRC", "TRANSFER_DST", "BLIT_SRC", "BLIT_DST"));
breaks("srcImage-00229", { src: ofFormat("R8_SINT") });
breaks("srcImage-00230", { dst: ofFormat("R8_UINT") });
breaks("srcImage-00231", { ...DEPTHS, dst: D32_S8 });
breaks("srcImage-00232", { ...DEPTHS, ...LINEAR });

breaks("VkImageBlit-aspectMask-00238", {
  ...DEPTHS,
  src: D32_S8,
  dst: D32_S8,
  dstSubresource: { aspectMask: STENCIL },
});
breaks("VkImageBlit-layerCount-00239", { src: LAYERED, srcSubresource: { layerCount: 2 } });
breaks(["aspectMask-00241", "aspectMask-00242"], { both: { aspectMask: DEPTH } });
breaks(["srcSubresource-01705", "dstSubresource-01708"], {
  srcSubresource: { mipLevel: 1 },
  dstSubresource: { baseArrayLayer: 1 },
});
breaks(["srcSubresource-01707", "dstSubresource-01706"], {
  srcSubresource: { baseArrayLayer: 1 },
  dstSubresource: { mipLevel: 1 },
});
breaks("srcImage-00240", { src: VOLUME, dst: LAYERED, dstSubresource: { baseArrayLayer: 1 } });

breaks("pRegions-00215", { srcOffsets: square(17) });
breaks("pRegions-00216", { ...nextLevel, dstOffsets: square(16) });
breaks(["srcOffset-00243", "dstOffset-00249"], { srcOffsets: upTo({ x: 17 }), dstOffsets: [{ y: -1 }] });
breaks(["srcOffset-00244", "dstOffset-00248"], { srcOffsets: upTo({ y: 17 }), dstOffsets: [{ x: -1 }] });
breaks("srcOffset-00246", { src: VOLUME, srcOffsets: upTo({ z: 5 }) });
breaks("dstOffset-00251", { dst: VOLUME, dstOffsets: upTo({ z: 5 }) });
breaks("srcImage-00245", { src: LINE, srcOffsets: upTo({ y: 2 }) });
breaks("dstImage-00250", { dst: LINE, dstOffsets: upTo({ y: 2 }) });
breaks("srcImage-00247", { srcOffsets: upTo({ z: 0 }) });
breaks("dstImage-00252", { dstOffsets: upTo({ z: 0 }) });

allows("adjacent boxes of one image", { dst: "same", dstOffsets: [{ x: 4 }, { x: 8 }] });
breaks("pRegions-00217", { dst: "same", dstOffsets: [{ x: 3 }, { x: 8 }] });
