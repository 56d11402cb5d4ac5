import { VK } from "@vkstrata/testkit";
import { families, layout, record } from "../barriers/support";

export { layout };
export const { IMAGE_ASPECT_COLOR_BIT: COLOR, IMAGE_ASPECT_DEPTH_BIT: DEPTH, IMAGE_ASPECT_STENCIL_BIT: STENCIL } = VK;
export const DEPTH_STENCIL = { format: VK.FORMAT_D32_SFLOAT_S8_UINT };
export const OLD_LAYOUT = "VkImageMemoryBarrier-oldLayout-01197";
export const AT_SUBMIT = { khronosDiffers: "At submit it reports this without an ID." };

export const barrier = (gpu, image, from: string, to: string, range = {}) => ({
  ...families(VK.QUEUE_FAMILY_IGNORED, VK.QUEUE_FAMILY_IGNORED),
  image,
  oldLayout: layout(from),
  newLayout: layout(to),
  subresourceRange: { ...gpu.wholeRange(image), ...range },
});

/** Records a transition of the whole image, less what `range` says. */
export const move = (gpu, image, from: string, to: string, range = {}, commandBuffer = gpu.commandBuffer) =>
  record(gpu, "", { commandBuffer, pImageMemoryBarriers: [barrier(gpu, image, from, to, range)] });

/** Needs that layout, and leaves the subresources in another. */
export const need = (gpu, image, name: string, range = {}, commandBuffer = gpu.commandBuffer) =>
  move(gpu, image, name, name === "GENERAL" ? "TRANSFER_SRC_OPTIMAL" : "GENERAL", range, commandBuffer);

export const imageIn = (gpu, name: string, info = {}) => gpu.image({ ...info, layout: layout(name) });

/** An ended command buffer with what `body` records. */
export function recorded(gpu, body, options = {}) {
  const commandBuffer = gpu.newCommandBuffer(options);
  body(commandBuffer);
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  return commandBuffer;
}

export const queueOf = (gpu, queueFamilyIndex: number) => gpu.vk.vkGetDeviceQueue({ queueFamilyIndex });
export const onFamily = (gpu, family: number) => ({ commandPool: gpu.newCommandPool(family) });
