import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  clearColor,
  COLOR,
  D32_S8,
  DEPTH,
  makeImage,
  PLANE_0,
  STENCIL,
  transfer,
  TWO_PLANES,
  YCBCR,
} from "./transfers";

const { breaks, allows } = area(["copies/subresources"]);

const copy = (both, image = {}) => transfer("CopyImage", { src: image, dst: image, both });

allows("depth with stencil", copy({ aspectMask: DEPTH | STENCIL }, D32_S8));
breaks("VkImageSubresourceLayers-aspectMask-00167", copy({ aspectMask: COLOR | DEPTH }));
breaks("VkImageSubresourceLayers-aspectMask-00168", copy({ aspectMask: VK.IMAGE_ASPECT_METADATA_BIT }));
breaks("VkImageSubresourceLayers-layerCount-01700", copy({ layerCount: 0 }));

allows("a range of one level and layer", clearColor({}));
breaks("VkImageSubresourceRange-levelCount-01720", clearColor({ levelCount: 0 }));
breaks("VkImageSubresourceRange-layerCount-01721", clearColor({ layerCount: 0 }));
breaks("VkImageSubresourceRange-aspectMask-01670", YCBCR, (gpu) => {
  const subresourceRange = { aspectMask: COLOR | PLANE_0, levelCount: 1, layerCount: 1 };
  gpu.vk.vkCmdPipelineBarrier({
    srcStageMask: VK.PIPELINE_STAGE_TRANSFER_BIT,
    dstStageMask: VK.PIPELINE_STAGE_TRANSFER_BIT,
    pImageMemoryBarriers: [{ image: makeImage(gpu, TWO_PLANES), newLayout: VK.IMAGE_LAYOUT_GENERAL, subresourceRange }],
  });
});
