// What can be said of an event before a submission. The rest is in src/queues/events.cpp.
import { has, hasAny, must, on, target, type u32, type u64 } from "@vkstrata/rules";
import { GRAPHICS_STAGES } from "../barriers/stages";

/** These give 1 for vkCmdWaitEvents, 2 for vkCmdWaitEvents2, and 0 if there is no such wait. */
declare function pendingWaitOn(event: VkEvent): u32;
/** A wait that this command buffer has recorded, with nothing after it that could extend its dependency. */
declare function waitJustBefore(event: VkEvent): u32;
declare function stagesAfterWait(event: VkEvent): u64;

function checkForHost(id: string, event: VkEvent): void {
  must(id, !has(event.info.flags, VK_EVENT_CREATE_DEVICE_ONLY_BIT), `${event} was created for the device only`);
}

on("vkGetEventStatus", ({ event }) => checkForHost("event-03940", event));
on("vkSetEvent", ({ event }) => checkForHost("event-03941", event));

on("vkResetEvent", ({ event }) => {
  checkForHost("event-03823", event);
  const form = pendingWaitOn(event);
  must("event-03821", form !== 1, `a vkCmdWaitEvents on ${event} is pending. Wait for its submission first`);
  must("event-03822", form !== 2, `a vkCmdWaitEvents2 on ${event} is pending. Wait for its submission first`);
});

const GRAPHICS = GRAPHICS_STAGES | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT;
const COMPUTE = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT;
const TRANSFER =
  VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT |
  VK_PIPELINE_STAGE_2_COPY_BIT |
  VK_PIPELINE_STAGE_2_BLIT_BIT |
  VK_PIPELINE_STAGE_2_RESOLVE_BIT |
  VK_PIPELINE_STAGE_2_CLEAR_BIT;
const OF_ONE_PIPELINE = GRAPHICS | COMPUTE | TRANSFER;

/** Whether what follows `after` and what precedes `before` may share a stage. The order within a pipeline is not tested. */
const mayChain = (after: bigint, before: bigint): boolean =>
  (after & ~(OF_ONE_PIPELINE | VK_PIPELINE_STAGE_2_BOTTOM_OF_PIPE_BIT)) !== 0n ||
  (before & ~(OF_ONE_PIPELINE | VK_PIPELINE_STAGE_2_TOP_OF_PIPE_BIT)) !== 0n ||
  (hasAny(after, GRAPHICS) && hasAny(before, GRAPHICS)) ||
  (hasAny(after, COMPUTE) && hasAny(before, COMPUTE)) ||
  (hasAny(after, TRANSFER) && hasAny(before, TRANSFER));

on(["vkCmdResetEvent", "vkCmdResetEvent2"], ({ event, stageMask }) => {
  const form = waitJustBefore(event);
  if (form === 0 || mayChain(stagesAfterWait(event), BigInt(stageMask))) return;
  must(
    target === "vkCmdResetEvent" ? "event-03834" : "event-03831",
    form !== 1,
    `${stageMask} has no stage that the vkCmdWaitEvents before it holds back, so ${event} may be reset first`,
  );
  must(
    target === "vkCmdResetEvent" ? "event-03835" : "event-03832",
    form !== 2,
    `${stageMask} has no stage that the vkCmdWaitEvents2 before it holds back, so ${event} may be reset first`,
  );
});
