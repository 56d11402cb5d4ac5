import { VK } from "@vkstrata/testkit";

export const SYNC2 = { features: ["synchronization2"] };

/** On the test driver. Its families are for everything, compute, transfers and graphics. */
export const [COMPUTE_QUEUE, TRANSFER_QUEUE, GRAPHICS_QUEUE] = [1, 2, 3].map((queueFamily) => {
  const [graphics, compute, transfer] = [VK.QUEUE_GRAPHICS_BIT, VK.QUEUE_COMPUTE_BIT, VK.QUEUE_TRANSFER_BIT];
  const queueFamilies = [graphics | compute, compute, 0, graphics].map((flags) => ({
    queueFlags: flags | transfer,
    queueCount: 1,
    timestampValidBits: flags === 0 ? 0 : 64,
  }));
  return { driver: { test: { devices: [{ queueFamilies }] } }, queueFamily };
});

export const stage = (name: string) => VK[`PIPELINE_STAGE_2_${name}_BIT`];
export const access = (name: string) => VK[`ACCESS_2_${name}_BIT`];
export const layout = (name: string) => VK[`IMAGE_LAYOUT_${name}`];
export const families = (srcQueueFamilyIndex: number, dstQueueFamilyIndex: number) => ({
  srcQueueFamilyIndex,
  dstQueueFamilyIndex,
});
export const stages = (source: string, destination = source) => ({
  srcStageMask: stage(source),
  dstStageMask: stage(destination),
});

const NO_TRANSFER = families(VK.QUEUE_FAMILY_IGNORED, VK.QUEUE_FAMILY_IGNORED);

export const bufferBarrier = (gpu, members = {}, info = {}) => ({
  ...NO_TRANSFER,
  buffer: gpu.buffer(info),
  size: VK.WHOLE_SIZE,
  ...members,
});

export function imageBarrier(gpu, { range = {}, ...members } = {}, info = {}) {
  const image = gpu.image(info);
  const subresourceRange = { ...gpu.wholeRange(image), ...range };
  return { ...NO_TRANSFER, image, subresourceRange, newLayout: layout("GENERAL"), ...members };
}

/** One barrier of each kind, with these members. */
export const eachBarrier = (gpu, members) => ({
  pMemoryBarriers: [members],
  pBufferMemoryBarriers: [bufferBarrier(gpu, members)],
  pImageMemoryBarriers: [imageBarrier(gpu, members)],
});

/** Records the lists of barriers with the older command, for the suffix "", or the newer, for "2". */
export function record({ vk }, suffix: string, barriers: object) {
  if (suffix === "2") vk.vkCmdPipelineBarrier2({ pDependencyInfo: barriers });
  else vk.vkCmdPipelineBarrier({ ...stages("ALL_COMMANDS"), ...barriers });
}

export const unchecked = { khronosDiffers: "It has no such check." };
export const unassigned = { khronosDiffers: "It reports this without an ID." };
