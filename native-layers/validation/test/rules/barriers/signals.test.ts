import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { COMPUTE_QUEUE, stage, SYNC2, unassigned, unchecked } from "./support";

const { breaks, allows } = area(["barriers/signals"]);

const [GEOMETRY, TESSELLATION, FRAGMENT, COMPUTE, HOST] = [
  "GEOMETRY_SHADER",
  "TESSELLATION_CONTROL_SHADER",
  "FRAGMENT_SHADER",
  "COMPUTE_SHADER",
  "HOST",
].map(stage);
const COMPUTE_SYNC2 = { ...COMPUTE_QUEUE, ...SYNC2 };

const event =
  (command: string, stageMask) =>
  ({ vk }) =>
    vk[command]({ event: vk.vkCreateEvent(), stageMask });

for (const [command, offQueue, host] of [
  ["vkCmdSetEvent", "06457", "01149"],
  ["vkCmdResetEvent", "06458", "01153"],
]) {
  allows(`${command} at a stage of its queue`, COMPUTE_QUEUE, event(command, COMPUTE));
  allows(`${command} at no stage`, SYNC2, event(command, 0));
  breaks(`${command}-stageMask-04090`, event(command, GEOMETRY));
  breaks(`${command}-stageMask-04091`, event(command, TESSELLATION));
  breaks(`${command}-stageMask-03937`, event(command, 0));
  breaks(`${command}-stageMask-${offQueue}`, COMPUTE_QUEUE, event(command, FRAGMENT));
  breaks(`${command}-stageMask-${host}`, event(command, HOST));
}

allows(
  "a stage whose feature is on",
  { features: ["synchronization2", "geometryShader"] },
  event("vkCmdResetEvent2", GEOMETRY),
);
breaks("vkCmdResetEvent2-synchronization2-03829", event("vkCmdResetEvent2", COMPUTE));
breaks("vkCmdResetEvent2-stageMask-03929", SYNC2, event("vkCmdResetEvent2", GEOMETRY));
breaks("vkCmdResetEvent2-stageMask-03930", SYNC2, event("vkCmdResetEvent2", TESSELLATION));
breaks("vkCmdResetEvent2-stageMask-03830", SYNC2, event("vkCmdResetEvent2", HOST));

const timestamps = (vk) => vk.vkCreateQueryPool({ pCreateInfo: { queryType: VK.QUERY_TYPE_TIMESTAMP, queryCount: 1 } });
const timestamp =
  (pipelineStage) =>
  ({ vk }) =>
    vk.vkCmdWriteTimestamp({ queryPool: timestamps(vk), pipelineStage });
const timestamp2 =
  (stage) =>
  ({ vk }) =>
    vk.vkCmdWriteTimestamp2({ queryPool: timestamps(vk), stage });

const neverZero = { khronosDiffers: "It always takes a stage of 0 for an invalid parameter." };
allows("an older timestamp at no stage", { ...SYNC2, ...neverZero }, timestamp(0));
breaks("vkCmdWriteTimestamp-pipelineStage-04074", { ...COMPUTE_QUEUE, ...unchecked }, timestamp(FRAGMENT));
breaks("vkCmdWriteTimestamp-pipelineStage-04075", unchecked, timestamp(GEOMETRY));
breaks("vkCmdWriteTimestamp-pipelineStage-04076", unchecked, timestamp(TESSELLATION));
breaks("vkCmdWriteTimestamp-synchronization2-06489", neverZero, timestamp(0));
allows("a newer timestamp at no stage", SYNC2, timestamp2(0));
breaks("vkCmdWriteTimestamp2-synchronization2-03858", timestamp2(COMPUTE));
breaks("vkCmdWriteTimestamp2-stage-03859", SYNC2, timestamp2(BigInt(COMPUTE) | BigInt(stage("COPY"))));
breaks("vkCmdWriteTimestamp2-stage-03860", COMPUTE_SYNC2, timestamp2(FRAGMENT));
breaks("vkCmdWriteTimestamp2-stage-03929", SYNC2, timestamp2(GEOMETRY));
breaks("vkCmdWriteTimestamp2-stage-03930", SYNC2, timestamp2(TESSELLATION));

function signalled(vk) {
  const semaphore = vk.vkCreateSemaphore();
  vk.vkQueueSubmit({ pSubmits: [{ pSignalSemaphores: [semaphore] }] });
  return semaphore;
}
const wait =
  (stageMask) =>
  ({ vk }) => {
    vk.vkQueueSubmit({ pSubmits: [{ pWaitSemaphores: [signalled(vk)], pWaitDstStageMask: [stageMask] }] });
    vk.vkQueueWaitIdle();
  };
const waitAndSignal =
  (waitStage, signalStage) =>
  ({ vk }) => {
    const pWaitSemaphoreInfos = [{ semaphore: signalled(vk), stageMask: waitStage }];
    const pSignalSemaphoreInfos = [{ semaphore: vk.vkCreateSemaphore(), stageMask: signalStage }];
    vk.vkQueueSubmit2({ pSubmits: [{ pWaitSemaphoreInfos, pSignalSemaphoreInfos }] });
    vk.vkQueueWaitIdle();
  };

allows("a wait at a stage of the queue", COMPUTE_QUEUE, wait(COMPUTE));
breaks("VkSubmitInfo-pWaitDstStageMask-04090", wait(GEOMETRY));
breaks("VkSubmitInfo-pWaitDstStageMask-04091", wait(TESSELLATION));
breaks("VkSubmitInfo-pWaitDstStageMask-03937", wait(0));
breaks("VkSubmitInfo-pWaitDstStageMask-00078", wait(HOST));
breaks("vkQueueSubmit-pWaitDstStageMask-00066", COMPUTE_QUEUE, wait(FRAGMENT));
allows("a wait and a signal at stages of the queue", COMPUTE_SYNC2, waitAndSignal(COMPUTE, stage("COPY")));
breaks("vkQueueSubmit2-synchronization2-03866", waitAndSignal(COMPUTE, COMPUTE));
breaks("vkQueueSubmit2-stageMask-03869", COMPUTE_SYNC2, waitAndSignal(COMPUTE, FRAGMENT));
breaks("vkQueueSubmit2-stageMask-03870", COMPUTE_SYNC2, waitAndSignal(FRAGMENT, COMPUTE));
breaks("VkSemaphoreSubmitInfo-stageMask-03929", { ...SYNC2, ...unassigned }, waitAndSignal(GEOMETRY, COMPUTE));
breaks("VkSemaphoreSubmitInfo-stageMask-03930", { ...SYNC2, ...unassigned }, waitAndSignal(COMPUTE, TESSELLATION));
