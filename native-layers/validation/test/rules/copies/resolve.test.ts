import { VK } from "@vkstrata/testkit";
import {
  DEPTH,
  LAYERED,
  LINE,
  MIPPED,
  MULTISAMPLED,
  ofFormat,
  READABLE,
  SAMPLED_ONLY,
  transferArea,
  VOLUME,
  withFormatFeatures,
  WRITABLE,
  WRONG_LAYOUT,
} from "./transfers";

const { breaks, allows } = transferArea("resolve")("ResolveImage", { src: MULTISAMPLED });

const SOURCE_LAYERS = { ...MULTISAMPLED, ...LAYERED };

allows("every layer", { src: SOURCE_LAYERS, dst: LAYERED, both: { layerCount: 4 }, extent: { width: 16, height: 16 } });
allows("into a smaller level", { dst: MIPPED, dstSubresource: { mipLevel: 2 } });
allows("into a slice", { dst: VOLUME, dstOffset: { z: 3 } });

breaks("srcImage-00257", { src: {} });
breaks("dstImage-00259", { dst: MULTISAMPLED });
breaks("srcImage-01386", { dst: { format: VK.FORMAT_B8G8R8A8_UNORM } });
breaks("srcImage-06762", { src: { ...MULTISAMPLED, usage: WRITABLE } });
breaks("dstImage-06764", { dst: { usage: READABLE } });
breaks(
  ["srcImage-06762", "srcImage-06763", "dstImage-06764", "dstImage-06765"],
  { src: { ...MULTISAMPLED, ...SAMPLED_ONLY }, dst: SAMPLED_ONLY },
  withFormatFeatures("SAMPLED_IMAGE", "COLOR_ATTACHMENT"),
);
breaks(["dstImage-02003", "srcImage-01386"], { dst: ofFormat("BC1_RGB_UNORM_BLOCK") });
breaks("srcImageLayout-00261", { params: { srcImageLayout: WRONG_LAYOUT } });
breaks("dstImageLayout-00263", { params: { dstImageLayout: WRONG_LAYOUT } });

breaks("VkImageResolve-aspectMask-00266", { dstSubresource: { aspectMask: DEPTH } });
breaks("VkImageResolve-layerCount-00267", { dst: LAYERED, dstSubresource: { layerCount: 2 } });
breaks(["srcSubresource-01709", "dstSubresource-01712"], {
  srcSubresource: { mipLevel: 1 },
  dstSubresource: { baseArrayLayer: 1 },
});
breaks(["srcSubresource-01711", "dstSubresource-01710"], {
  srcSubresource: { baseArrayLayer: 1 },
  dstSubresource: { mipLevel: 1 },
});
breaks(["srcImage-04446", "srcImage-04447"], { src: SOURCE_LAYERS, dst: VOLUME, both: { layerCount: 2 } });

breaks(["srcOffset-00269", "dstOffset-00275"], { srcOffset: { x: 13 }, dstOffset: { y: -1 } });
breaks(["srcOffset-00270", "dstOffset-00274"], { srcOffset: { y: 16 }, dstOffset: { x: -1 } });
breaks("srcImage-00273", { srcOffset: { z: 1 } });
breaks("dstImage-00278", { dstOffset: { z: 1 } });
breaks("dstImage-00276", { dst: LINE, dstOffset: { y: 1 } });
breaks("dstOffset-00277", { dst: VOLUME, dstOffset: { z: 4 } });
// Only 2D images can have several samples.
breaks(["srcImage-00271", "srcImage-00257"], { src: LINE, srcOffset: { y: 1 } });
breaks(["srcOffset-00272", "srcImage-00257"], { src: VOLUME, srcOffset: { z: 4 } });
