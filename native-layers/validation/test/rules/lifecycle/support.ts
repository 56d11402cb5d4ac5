import { VK } from "@vkstrata/testkit";

export { fake, knownAs, link, UNCHECKED } from "../resources/support";

export const ONE_TIME = VK.COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
export const SIMULTANEOUS = VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
export const CONTINUES = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
export const UNASSIGNED = { khronosDiffers: "It reports this under an UNASSIGNED ID" };
export const SYNC = ["synchronization2", "timelineSemaphore", "dynamicRendering"];

/** An executable command buffer. `record` gets calls that go into it. */
export function recorded(
  gpu,
  { flags = 0, pInheritanceInfo = undefined, ...options } = {},
  record = (_vk, _handle) => {},
) {
  const begin = { flags, ...(pInheritanceInfo && { pInheritanceInfo }) };
  const commandBuffer = gpu.newCommandBuffer({ ...options, begin });
  record(gpu.vk.with({ commandBuffer }), commandBuffer);
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  return commandBuffer;
}

export const secondary = (gpu, options = {}, record = undefined) =>
  recorded(gpu, { ...options, secondary: true }, record);
export const fill = (dstBuffer) => (vk) => vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
export const execute =
  (...pCommandBuffers) =>
  (vk) =>
    vk.vkCmdExecuteCommands({ pCommandBuffers });
export const queueOf = (gpu, queueIndex, queueFamilyIndex = 0) =>
  gpu.vk.vkGetDeviceQueue({ queueFamilyIndex, queueIndex });
export const protectedPool = (gpu) =>
  gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });

// A batch is { buffers, waits, signals, isProtected }. A semaphore is a handle, or a pair of a timeline and a value.
const pairs = (semaphores = []) => semaphores.map((each) => (Array.isArray(each) ? each : [each, 0]));

function olderBatch({ waits = [], signals = [], values = {} }) {
  const handles = (list) => pairs(list).map(([semaphore]) => semaphore);
  const valuesOf = (list) => pairs(list).map(([, value]) => value);
  const timeline = {
    $type: "VkTimelineSemaphoreSubmitInfo",
    pWaitSemaphoreValues: valuesOf(waits),
    pSignalSemaphoreValues: valuesOf(signals),
    ...values,
  };
  const pNext = [...waits, ...signals].some(Array.isArray) ? [timeline] : [];
  return { pNext, pWaitSemaphores: handles(waits), pSignalSemaphores: handles(signals) };
}

export function submit1(gpu, batches, call = {}) {
  const pSubmits = [batches].flat().map((batch) => {
    const { pNext, ...semaphores } = olderBatch(batch);
    if (batch.isProtected) pNext.push({ $type: "VkProtectedSubmitInfo", protectedSubmit: true });
    const pWaitDstStageMask = semaphores.pWaitSemaphores.map(() => VK.PIPELINE_STAGE_ALL_COMMANDS_BIT);
    return { pNext, ...semaphores, pWaitDstStageMask, pCommandBuffers: batch.buffers ?? [] };
  });
  return gpu.vk.vkQueueSubmit({ pSubmits, ...call });
}

export function submit2(gpu, batches, call = {}) {
  const infos = (list) =>
    pairs(list).map(([semaphore, value]) => ({ semaphore, value, stageMask: VK.PIPELINE_STAGE_2_ALL_COMMANDS_BIT }));
  const pSubmits = [batches].flat().map(({ buffers = [], waits, signals, isProtected }) => ({
    flags: isProtected ? VK.SUBMIT_PROTECTED_BIT : 0,
    pCommandBufferInfos: buffers.map((commandBuffer) => ({ commandBuffer })),
    pWaitSemaphoreInfos: infos(waits),
    pSignalSemaphoreInfos: infos(signals),
  }));
  return gpu.vk.vkQueueSubmit2({ pSubmits, ...call });
}

export const bindSparse = (gpu, batches, call = {}) =>
  gpu.vk.vkQueueBindSparse({ pBindInfo: [batches].flat().map(olderBatch), ...call });

/** Submits a command buffer, and gives it back while it is pending. */
export function pending(gpu, commandBuffer = recorded(gpu)) {
  submit1(gpu, { buffers: [commandBuffer] });
  return commandBuffer;
}
