import { advice, has, hasAny, hasOnly, on, should } from "@vkstrata/rules";
import { DESKTOP, isRenderTarget } from "./terms";

const allCommandsBarrier = advice({
  id: "BP-all-commands-barrier",
  summary:
    "A barrier has ALL_COMMANDS on both sides, or on a side whose access mask names particular accesses. It stalls stages that have no part in the hazard.",
  fix: "Name the stages that write, and the stages that then use the data.",
});

const readToReadBarrier = advice({
  id: "BP-read-to-read-barrier",
  summary: "A barrier lies between reads, and changes neither layout nor queue family. Reads need no ordering.",
  fix: "Remove it, and name every reader in the barrier that follows the write.",
});

const generalLayout = advice({
  id: "BP-general-layout",
  only: DESKTOP,
  summary:
    "An attachment image without storage usage goes to the GENERAL layout, in which it may lose its compression.",
  fix: "Use the layout that is optimal for the next access.",
});

// The older flags have the same values as the low bits of these.
const ALL_COMMANDS = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
const ANY_ACCESS = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT;
const READS =
  VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT |
  VK_ACCESS_2_INDEX_READ_BIT |
  VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT |
  VK_ACCESS_2_UNIFORM_READ_BIT |
  VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT |
  VK_ACCESS_2_SHADER_READ_BIT |
  VK_ACCESS_2_SHADER_SAMPLED_READ_BIT |
  VK_ACCESS_2_SHADER_STORAGE_READ_BIT |
  VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT |
  VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT |
  VK_ACCESS_2_TRANSFER_READ_BIT |
  VK_ACCESS_2_HOST_READ_BIT |
  VK_ACCESS_2_MEMORY_READ_BIT;

type Mask = number | bigint;
interface Stages {
  readonly srcStageMask: Mask;
  readonly dstStageMask: Mask;
}
interface Accesses {
  readonly srcAccessMask: Mask;
  readonly dstAccessMask: Mask;
}

const isEverything = (stages: Mask): boolean => has(BigInt(stages), ALL_COMMANDS);
const isParticular = (access: Mask): boolean => BigInt(access) !== 0n && !hasAny(BigInt(access), ANY_ACCESS);
const onlyReads = (access: Mask): boolean => BigInt(access) !== 0n && hasOnly(BigInt(access), READS);

function checkStages(
  { srcStageMask, dstStageMask }: Stages,
  any: (test: (each: Accesses) => boolean) => boolean,
): void {
  const first = isEverything(srcStageMask);
  const second = isEverything(dstStageMask);
  if (!first && !second) return;
  const lessWouldDo =
    (first && second) || any(({ srcAccessMask, dstAccessMask }) => isParticular(first ? srcAccessMask : dstAccessMask));
  should(allCommandsBarrier, !lessWouldDo, {
    message: `fewer stages would do than ${srcStageMask} to ${dstStageMask}`,
  });
}

on(["vkCmdPipelineBarrier", "vkCmdWaitEvents"], (call) => {
  checkStages(
    call,
    (test) =>
      call.pMemoryBarriers.some(test) || call.pBufferMemoryBarriers.some(test) || call.pImageMemoryBarriers.some(test),
  );
});

on(["VkMemoryBarrier2", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"], (barrier) => {
  checkStages(barrier, (test) => test(barrier));
});

function checkReads({ srcAccessMask, dstAccessMask }: Accesses, about?: VkBuffer | VkImage): void {
  should(readToReadBarrier, !onlyReads(srcAccessMask) || !onlyReads(dstAccessMask), {
    message: `${srcAccessMask} and ${dstAccessMask} both only read`,
    about,
  });
}

on(["VkMemoryBarrier", "VkMemoryBarrier2"], (barrier) => checkReads(barrier));

on(["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2"], (barrier) => {
  if (barrier.srcQueueFamilyIndex === barrier.dstQueueFamilyIndex) checkReads(barrier, barrier.buffer);
});

on(["VkImageMemoryBarrier", "VkImageMemoryBarrier2"], (barrier) => {
  const { image, oldLayout, newLayout } = barrier;
  if (oldLayout === newLayout) {
    if (barrier.srcQueueFamilyIndex === barrier.dstQueueFamilyIndex) checkReads(barrier, image);
  } else if (newLayout === VK_IMAGE_LAYOUT_GENERAL) {
    const { usage, tiling } = image.info;
    if (isRenderTarget(usage) && !has(usage, VK_IMAGE_USAGE_STORAGE_BIT) && tiling === VK_IMAGE_TILING_OPTIMAL)
      should(generalLayout, newLayout !== VK_IMAGE_LAYOUT_GENERAL, { about: image });
  }
});
