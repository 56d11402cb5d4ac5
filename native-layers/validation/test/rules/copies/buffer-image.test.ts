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
  onTransferQueue,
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
  WRITABLE,
  WRONG_LAYOUT,
  YCBCR,
} from "./transfers";

const casesOf = transferArea("buffer-image", "buffer-image-queues");
const upload = casesOf("CopyBufferToImage");
const download = casesOf("CopyImageToBuffer");

const aspect = (aspectMask) => ({ imageSubresource: { aspectMask } });
const square = (size) => ({ imageExtent: { width: size, height: size } });
const forms = (name, first, second) => [`VUID-vkCmd${name}-${first}`, `VUID-Vk${name}Info2-${second}`];

const DIRECTIONS = [
  {
    name: "CopyBufferToImage",
    sides: (image, buffer) => ({ src: buffer, dst: image }),
    bytes: "pRegions-00171",
    level: "imageSubresource-01701",
    layers: "imageSubresource-01702",
    x: ["pRegions-06218", "pRegions-06223"],
    y: ["pRegions-06219", "pRegions-06224"],
    xy: ["pRegions-06217", "pRegions-00172"],
    queueOffset: "commandBuffer-07737",
    granularity: "imageOffset-07738",
  },
  {
    name: "CopyImageToBuffer",
    sides: (image, buffer) => ({ src: image, dst: buffer }),
    bytes: "pRegions-00183",
    level: "imageSubresource-01703",
    layers: "imageSubresource-01704",
    x: ["pRegions-06221", "imageOffset-00197"],
    y: ["pRegions-06222", "imageOffset-00198"],
    xy: ["pRegions-06220", "pRegions-00182"],
    queueOffset: "commandBuffer-07746",
    granularity: "imageOffset-07747",
  },
];

describe.each(DIRECTIONS)("$name", ({ name, sides, ...ids }) => {
  const { breaks, allows } = casesOf(name);

  // 2 layers of 3 rows of 5 texels, less the padding after the last row and layer.
  const padded = {
    bufferOffset: 8,
    bufferRowLength: 5,
    bufferImageHeight: 3,
    imageExtent: { height: 2 },
    imageSubresource: { layerCount: 2 },
  };
  allows("padded rows that just fit", { ...sides(LAYERED, { size: 104 }), ...padded });
  breaks(ids.bytes, { ...sides(LAYERED, { size: 103 }), ...padded });
  breaks(ids.bytes, { ...sides(VOLUME, { size: 63 }), imageExtent: { depth: 4 } });
  allows("a level smaller than a block", {
    ...sides({ ...BC1, ...MIPPED }, { size: 8 }),
    imageSubresource: { mipLevel: 3 },
    ...square(2),
  });
  allows("stencil at a byte a texel", {
    ...sides(D32_S8, { size: 260 }),
    bufferOffset: 4,
    ...aspect(STENCIL),
    ...square(16),
  });
  allows("depth without its stencil", {
    ...sides(D32_S8, { size: 1028 }),
    bufferOffset: 4,
    ...aspect(DEPTH),
    ...square(16),
  });
  allows(
    "a whole chroma plane",
    { ...sides(TWO_PLANES, { size: 130 }), bufferOffset: 2, ...aspect(PLANE_1), ...square(8) },
    YCBCR,
  );

  breaks(ids.level, { imageSubresource: { mipLevel: 1 } });
  breaks(ids.layers, { imageSubresource: { layerCount: 2 } });
  breaks("baseArrayLayer-00213", { ...sides(VOLUME), imageSubresource: { baseArrayLayer: 1 } });
  breaks("aspectMask-00211", aspect(DEPTH));
  breaks("pRegions-07740", { ...sides(TWO_PLANES), ...aspect(PLANE_2) }, YCBCR);
  breaks("pRegions-07741", sides(THREE_PLANES), YCBCR);

  breaks(forms(name, ...ids.x), { imageOffset: { x: 13 } });
  breaks(forms(name, ...ids.y), { imageOffset: { y: -1 } });
  breaks(forms(name, ...ids.xy), { ...sides(MIPPED), imageSubresource: { mipLevel: 1 }, ...square(16) });
  breaks("imageOffset-00200", { ...sides(VOLUME), imageOffset: { z: 4 } });
  breaks("srcImage-00199", { ...sides(LINE), imageExtent: { height: 2 } });
  breaks("srcImage-00201", { imageExtent: { depth: 2 } });

  breaks(["pRegions-07274", "imageExtent-00208"], { ...sides(BC1), imageOffset: { x: 2 } });
  breaks(["pRegions-07275", "imageExtent-00207"], {
    ...sides(BC1),
    imageOffset: { y: 2 },
    imageExtent: { width: 2, height: 4 },
  });
  breaks("bufferRowLength-00203", { ...sides(BC1), ...square(4), bufferRowLength: 6 });
  breaks("bufferImageHeight-00204", { ...sides(BC1), ...square(4), bufferImageHeight: 6 });
  allows("the longest row", { bufferRowLength: 2 ** 29 - 1 });
  breaks("pRegions-07277", { bufferRowLength: 2 ** 29 }, { khronosDiffers: "It has no check of a row's size" });
  breaks("bufferOffset-01558", { bufferOffset: 2 });
  breaks("bufferOffset-01559", { ...sides(TWO_PLANES), ...aspect(PLANE_1), bufferOffset: 1 }, YCBCR);
  breaks("srcImage-04053", { ...sides(D32_S8), ...aspect(STENCIL), bufferOffset: 2 });

  const oddOffset = { ...sides(ofFormat("R8_UNORM")), bufferOffset: 1 };
  allows("an odd offset in a graphics queue", oddOffset);
  allows("a granule in a transfer queue", { imageOffset: { x: 4 }, ...square(4) }, onTransferQueue(4));
  breaks(`vkCmd${name}-${ids.queueOffset}`, oddOffset, onTransferQueue(1));
  breaks(`vkCmd${name}-${ids.granularity}`, square(2), onTransferQueue(4));
});

const NO_TRANSFERS = withFormatFeatures("SAMPLED_IMAGE");
upload.breaks("srcBuffer-00174", { src: { usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT } });
upload.breaks("dstImage-00177", { dst: { usage: READABLE } });
upload.breaks("dstImage-00179", { dst: MULTISAMPLED });
upload.breaks("dstImageLayout-00181", { params: { dstImageLayout: WRONG_LAYOUT } });
upload.breaks(["dstImage-01997", "dstImage-00177"], { dst: SAMPLED_ONLY }, NO_TRANSFERS);
upload.breaks("vkCmdCopyBufferToImage-commandBuffer-07739", { dst: D32, ...aspect(DEPTH) }, onTransferQueue(1));

download.breaks("dstBuffer-00191", { dst: { usage: VK.BUFFER_USAGE_TRANSFER_SRC_BIT } });
download.breaks("srcImage-00186", { src: { usage: WRITABLE } });
download.breaks("srcImage-00188", { src: MULTISAMPLED });
download.breaks("srcImageLayout-00190", { params: { srcImageLayout: WRONG_LAYOUT } });
download.breaks(["srcImage-01998", "srcImage-00186"], { src: SAMPLED_ONLY }, NO_TRANSFERS);

upload.breaks("VkBufferImageCopy-bufferRowLength-00195", { bufferRowLength: 3 });
upload.breaks("VkBufferImageCopy-bufferImageHeight-00196", { bufferImageHeight: 3, ...square(4) });
upload.breaks("VkBufferImageCopy-aspectMask-00212", { dst: D32_S8, ...aspect(DEPTH | STENCIL) });
upload.breaks(["VkBufferImageCopy-imageExtent-06659", "VkBufferImageCopy-imageExtent-06660"], square(0));
upload.breaks("VkBufferImageCopy-imageExtent-06661", { dst: VOLUME, imageExtent: { depth: 0 } });
