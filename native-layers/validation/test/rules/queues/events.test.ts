import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  execute,
  pending,
  queueOf,
  recorded,
  secondary,
  submit1,
  submit2,
  SYNC,
  UNCHECKED,
} from "../lifecycle/support";

const { breaks, allows } = area(["queues/events"], { driver: "test", features: SYNC });

const [TRANSFER, COMPUTE, HOST, ALL] = ["TRANSFER", "COMPUTE_SHADER", "HOST", "ALL_COMMANDS"].map(
  (name) => VK[`PIPELINE_STAGE_${name}_BIT`],
);
const dependency = (srcStageMask, dstStageMask = COMPUTE) => ({ pMemoryBarriers: [{ srcStageMask, dstStageMask }] });

// Each step takes the calls of a command buffer, and an event.
const set = (stageMask) => (vk, event) => vk.vkCmdSetEvent({ event, stageMask });
const set2 = (stages) => (vk, event) => vk.vkCmdSetEvent2({ event, pDependencyInfo: dependency(stages) });
const wait = (srcStageMask) => (vk, event) =>
  vk.vkCmdWaitEvents({ pEvents: [event], srcStageMask, dstStageMask: COMPUTE });
const wait2 =
  (...stages) =>
  (vk, event) =>
    vk.vkCmdWaitEvents2({ pEvents: [event], pDependencyInfos: [dependency(...stages)] });
const reset = (stageMask) => (vk, event) => vk.vkCmdResetEvent({ event, stageMask });
const reset2 = (stageMask) => (vk, event) => vk.vkCmdResetEvent2({ event, stageMask });
const barrier = (vk) => vk.vkCmdPipelineBarrier({ srcStageMask: COMPUTE, dstStageMask: TRANSFER });
const hostSet = (vk, event) => vk.vkSetEvent({ event });
const hostReset = (vk, event) => vk.vkResetEvent({ event });
const idle = (vk) => vk.vkQueueWaitIdle();

/** A list is recorded and submitted. Any other step runs on the host. */
const scene =
  (...parts) =>
  (gpu) => {
    const event = gpu.vk.vkCreateEvent();
    for (const part of parts) {
      if (Array.isArray(part))
        pending(
          gpu,
          recorded(gpu, {}, (vk) => part.forEach((step) => step(vk, event))),
        );
      else part(gpu.vk, event);
    }
  };

breaks(["vkGetEventStatus-event-03940", "vkSetEvent-event-03941", "vkResetEvent-event-03823"], (gpu) => {
  const event = gpu.vk.vkCreateEvent({ pCreateInfo: { flags: VK.EVENT_CREATE_DEVICE_ONLY_BIT } });
  for (const command of ["vkGetEventStatus", "vkSetEvent", "vkResetEvent"]) gpu.vk[command]({ event });
});

allows(
  "a wait in a later submission, and the event again at another stage",
  scene([set(TRANSFER)], [wait(TRANSFER), reset(COMPUTE)], [set(COMPUTE), wait(COMPUTE | HOST)]),
);
allows(
  "a wait for the host, which sets the event afterwards",
  scene([wait(HOST)], hostSet, idle, hostReset, [wait2(HOST)], hostSet),
);
allows("equal dependencies", scene([set2(TRANSFER)], [wait2(TRANSFER), reset2(ALL)]));
allows("the stages of two events, one set by a secondary", (gpu) => {
  const pEvents = [gpu.vk.vkCreateEvent(), gpu.vk.vkCreateEvent()];
  execute(secondary(gpu, {}, (vk) => set(TRANSFER)(vk, pEvents[0])))(gpu.vk);
  set(COMPUTE)(gpu.vk, pEvents[1]);
  gpu.vk.vkCmdWaitEvents({ pEvents, srcStageMask: TRANSFER | COMPUTE, dstStageMask: ALL });
  gpu.submitAndWait();
});
const MASK = "vkCmdWaitEvents-srcStageMask-01158";
const OWN_ID = { khronosDiffers: "It reports this as srcStageMask-parameter" };
breaks(MASK, OWN_ID, scene([set(TRANSFER)], [wait(COMPUTE)]));
breaks(MASK, OWN_ID, scene(hostSet, [wait(TRANSFER)]));
breaks(MASK, OWN_ID, scene([set(TRANSFER), reset(ALL), wait(TRANSFER)]));
breaks("vkCmdWaitEvents-pEvents-03847", UNCHECKED, scene([set2(TRANSFER), wait(TRANSFER)]));
breaks("vkCmdWaitEvents2-pEvents-03837", UNCHECKED, scene([set(TRANSFER), wait2(TRANSFER)]));
breaks("vkCmdWaitEvents2-pEvents-03838", UNCHECKED, scene([set2(TRANSFER)], [wait2(TRANSFER, ALL)]));
breaks("vkCmdWaitEvents2-pEvents-03839", UNCHECKED, scene(hostSet, [wait2(TRANSFER)]));
breaks("vkCmdWaitEvents2-pEvents-03841", UNCHECKED, scene([wait2(TRANSFER)]));

breaks("vkResetEvent-event-03821", UNCHECKED, scene(hostSet, [wait(HOST)], hostReset));
breaks("vkResetEvent-event-03822", UNCHECKED, scene([set2(TRANSFER), wait2(TRANSFER)], hostReset));
allows("a reset that a barrier ties to the wait", scene([set(TRANSFER), wait(TRANSFER), barrier, reset(TRANSFER)]));
const RESETS = [reset(TRANSFER), reset2(TRANSFER)];
breaks(
  ["vkCmdResetEvent-event-03834", "vkCmdResetEvent2-event-03831"],
  UNCHECKED,
  scene([set(TRANSFER), wait(TRANSFER), ...RESETS]),
);
breaks(
  ["vkCmdResetEvent-event-03835", "vkCmdResetEvent2-event-03832"],
  UNCHECKED,
  scene([set2(TRANSFER), wait2(TRANSFER), ...RESETS]),
);

const onTwoQueues = (submit, isOrdered) => (gpu) => {
  const event = gpu.vk.vkCreateEvent();
  const between = isOrdered ? [gpu.vk.vkCreateSemaphore()] : [];
  const using = (step) => [recorded(gpu, {}, (vk) => step(vk, event))];
  submit(gpu, { buffers: using(set(TRANSFER)), signals: between });
  submit(gpu, { buffers: using(reset(TRANSFER)), waits: between }, { queue: queueOf(gpu, 1) });
};
allows("an event on two queues that a semaphore puts in order", onTwoQueues(submit1, true));
breaks("vkQueueSubmit-pCommandBuffers-00065", UNCHECKED, onTwoQueues(submit1, false));
breaks("vkQueueSubmit2-commandBuffer-03867", UNCHECKED, onTwoQueues(submit2, false));
