// The commands that take barriers.
import { features, has, must, on, target } from "@vkstrata/rules";
import { accessesOutside, checkAccessMask } from "./accesses";
import { transfers, usesDestination, usesSource, type Families } from "./ownership";
import { isSurelyInsidePass, isSurelyOutsidePass } from "./recording";
import { checkOnQueue, checkStageMask, hasHost, stagesOffQueue } from "./stages";

on(["vkCmdPipelineBarrier", "vkCmdWaitEvents"], (call) => {
  const { srcStageMask, dstStageMask } = call;
  checkStageMask(srcStageMask, "srcStageMask");
  checkStageMask(dstStageMask, "dstStageMask");
  const offQueue = stagesOffQueue();
  checkOnQueue(target === "vkCmdWaitEvents" ? "srcStageMask-06459" : "srcStageMask-06461", srcStageMask, offQueue);
  checkOnQueue(target === "vkCmdWaitEvents" ? "dstStageMask-06460" : "dstStageMask-06462", dstStageMask, offQueue);

  const notInSource = accessesOutside(srcStageMask);
  const notInDestination = accessesOutside(dstStageMask);
  for (const { srcAccessMask, dstAccessMask } of call.pMemoryBarriers) {
    checkAccessMask("srcAccessMask-02815", srcAccessMask, srcStageMask, notInSource);
    checkAccessMask("dstAccessMask-02816", dstAccessMask, dstStageMask, notInDestination);
  }
  for (const [barriers, sourceId, destinationId] of [
    [call.pBufferMemoryBarriers, "pBufferMemoryBarriers-02817", "pBufferMemoryBarriers-02818"],
    [call.pImageMemoryBarriers, "pImageMemoryBarriers-02819", "pImageMemoryBarriers-02820"],
  ] as const) {
    for (const each of barriers) {
      if (usesSource(each)) checkAccessMask(sourceId, each.srcAccessMask, srcStageMask, notInSource);
      if (usesDestination(each)) checkAccessMask(destinationId, each.dstAccessMask, dstStageMask, notInDestination);
    }
  }
});

function checkStagesOnQueue(info: VkDependencyInfo, sourceId: string, destinationId: string): void {
  const offQueue = stagesOffQueue();
  if (offQueue === 0n) return;
  for (const { srcStageMask, dstStageMask } of info.pMemoryBarriers) {
    checkOnQueue(sourceId, srcStageMask, offQueue);
    checkOnQueue(destinationId, dstStageMask, offQueue);
  }
  for (const barriers of [info.pBufferMemoryBarriers, info.pImageMemoryBarriers]) {
    for (const each of barriers) {
      if (usesSource(each)) checkOnQueue(sourceId, each.srcStageMask, offQueue);
      if (usesDestination(each)) checkOnQueue(destinationId, each.dstStageMask, offQueue);
    }
  }
}

function checkNoTransfer(id: string, barrier: Families): void {
  const { srcQueueFamilyIndex, dstQueueFamilyIndex } = barrier;
  must(
    id,
    !transfers(barrier),
    `${srcQueueFamilyIndex} must equal ${dstQueueFamilyIndex}: no transfer can be made here`,
  );
}

function checkPlaceInPass(barriers: VkDependencyInfo | RuleTargets["vkCmdPipelineBarrier"]): void {
  const { dependencyFlags, bufferMemoryBarrierCount } = barriers;
  if (has(dependencyFlags, VK_DEPENDENCY_VIEW_LOCAL_BIT))
    must("dependencyFlags-01186", !isSurelyOutsidePass(), `${dependencyFlags} is allowed only inside a render pass`);
  if (!isSurelyInsidePass()) return;
  must(
    "bufferMemoryBarrierCount-01178",
    bufferMemoryBarrierCount === 0,
    `${bufferMemoryBarrierCount} must be 0 inside a render pass`,
  );
  for (const barrier of barriers.pImageMemoryBarriers) {
    const { oldLayout, newLayout } = barrier;
    must("oldLayout-01181", oldLayout === newLayout, `${oldLayout} must equal ${newLayout} inside a render pass`);
    checkNoTransfer("srcQueueFamilyIndex-01182", barrier);
  }
}

on("vkCmdPipelineBarrier", checkPlaceInPass);

on("vkCmdPipelineBarrier2", ({ pDependencyInfo }) => {
  must("synchronization2-03848", features.synchronization2);
  checkStagesOnQueue(pDependencyInfo, "srcStageMask-03849", "dstStageMask-03850");
  checkPlaceInPass(pDependencyInfo);
});

on("vkCmdSetEvent2", ({ pDependencyInfo }) => {
  must("synchronization2-03824", features.synchronization2);
  must("dependencyFlags-03825", pDependencyInfo.dependencyFlags === 0);
  checkStagesOnQueue(pDependencyInfo, "srcStageMask-03827", "dstStageMask-03828");
});

function checkHostWait(id: string, stages: number | bigint): void {
  if (hasHost(stages)) must(id, !isSurelyInsidePass(), `${stages} must not have the host stage inside a render pass`);
}

on("vkCmdWaitEvents", ({ srcStageMask, pBufferMemoryBarriers, pImageMemoryBarriers }) => {
  checkHostWait("srcStageMask-07308", srcStageMask);
  for (const barriers of [pBufferMemoryBarriers, pImageMemoryBarriers]) {
    for (const barrier of barriers) checkNoTransfer("srcQueueFamilyIndex-02803", barrier);
  }
});

on("vkCmdWaitEvents2", ({ pDependencyInfos }) => {
  must("synchronization2-03836", features.synchronization2);
  for (const info of pDependencyInfos) {
    checkStagesOnQueue(info, "srcStageMask-03842", "dstStageMask-03843");
    for (const barriers of [info.pMemoryBarriers, info.pBufferMemoryBarriers, info.pImageMemoryBarriers]) {
      for (const { srcStageMask } of barriers) checkHostWait("dependencyFlags-03844", srcStageMask);
    }
  }
});
