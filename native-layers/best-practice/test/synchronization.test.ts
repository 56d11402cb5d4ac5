import { VK } from "@vkstrata/testkit";
import { check, GENERAL, open, pass, PASSES, repeat, resubmit, said, target, withKhronos } from "./support";

const { PIPELINE_STAGE_TRANSFER_BIT: TRANSFER, PIPELINE_STAGE_COMPUTE_SHADER_BIT: COMPUTE } = VK;
const { PIPELINE_STAGE_ALL_COMMANDS_BIT: ALL, PIPELINE_STAGE_FRAGMENT_SHADER_BIT: FRAGMENT } = VK;
const FORMS = ["barrier", "barrier 2"];

function barrier(gpu, way, srcStageMask, dstStageMask, fields = {}, kind = "pMemoryBarriers") {
  const stages = { srcStageMask, dstStageMask };
  const pDependencyInfo = { [kind]: [{ ...stages, ...fields }] };
  if (way === "barrier") return gpu.vk.vkCmdPipelineBarrier({ ...stages, [kind]: [fields] });
  if (way === "barrier 2") return gpu.vk.vkCmdPipelineBarrier2({ pDependencyInfo });
  const event = gpu.vk.vkCreateEvent();
  if (way === "event") {
    gpu.vk.vkCmdSetEvent({ event, stageMask: srcStageMask });
    return gpu.vk.vkCmdWaitEvents({ pEvents: [event], ...stages, [kind]: [fields] });
  }
  gpu.vk.vkCmdSetEvent2({ event, pDependencyInfo });
  return gpu.vk.vkCmdWaitEvents2({ pEvents: [event], pDependencyInfos: [pDependencyInfo] });
}

const fill = (gpu) => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
function dispatch(gpu) {
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
  gpu.vk.vkCmdDispatch();
}

const BUBBLE = "pipeline-bubble";
check(BUBBLE, { code: 24, on: "QUEUE", ways: [...FORMS, "event", "event 2"] }, (gpu, slow, way) => {
  fill(gpu);
  barrier(gpu, way, TRANSFER, COMPUTE);
  dispatch(gpu);
  barrier(gpu, way, COMPUTE, slow ? TRANSFER : FRAGMENT);
  fill(gpu);
  gpu.submitAndWait();
  return gpu.queue;
});

// Its geometry waits for fragments, and then its fragments for that geometry.
check(BUBBLE, { ways: PASSES, times: 2 }, (gpu, slow, way) => {
  const [first, second] = [target(gpu), target(gpu)];
  const stages = [VK.PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, slow ? VK.PIPELINE_STAGE_VERTEX_SHADER_BIT : FRAGMENT];
  const pDependencies = [{ srcSubpass: VK.SUBPASS_EXTERNAL, srcStageMask: stages[0], dstStageMask: stages[1] }];
  pass(gpu, way, [first]);
  if (way === "dynamic rendering") barrier(gpu, "barrier 2", ...stages);
  pass(gpu, way, [second], undefined, way === "dynamic rendering" ? {} : { pDependencies });
  gpu.submitAndWait();
});

check(BUBBLE, { ways: ["unless the first pass is known to be over"], times: 2 }, (gpu, slow) => {
  const [first, second] = [target(gpu), target(gpu)];
  pass(gpu, "render pass", [first]);
  if (!slow) gpu.submitAndWait();
  barrier(gpu, "barrier", ALL, ALL);
  pass(gpu, "render pass", [second]);
  gpu.submitAndWait();
});

check(BUBBLE, { ways: ["an event that is set early"] }, (gpu, slow) => {
  const event = gpu.vk.vkCreateEvent();
  const set = () => gpu.vk.vkCmdSetEvent({ event, stageMask: COMPUTE });
  fill(gpu);
  barrier(gpu, "barrier", TRANSFER, COMPUTE);
  (slow ? [dispatch, set] : [set, dispatch]).forEach((step) => step(gpu));
  gpu.vk.vkCmdWaitEvents({ pEvents: [event], srcStageMask: COMPUTE, dstStageMask: TRANSFER });
  fill(gpu);
  gpu.submitAndWait();
});

/** Submits a fill and a dispatch that waits for it, and records a fill in another buffer. */
function halves(gpu, info, waitsInBuffer) {
  fill(gpu);
  barrier(gpu, "barrier", TRANSFER, COMPUTE);
  dispatch(gpu);
  gpu.submit(info);
  const commandBuffer = gpu.newCommandBuffer();
  if (waitsInBuffer) gpu.vk.vkCmdPipelineBarrier({ commandBuffer, srcStageMask: COMPUTE, dstStageMask: TRANSFER });
  gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer: gpu.buffer(), size: 4 });
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  return commandBuffer;
}

check(BUBBLE, { ways: ["a semaphore", "a semaphore in submit 2"] }, (gpu, slow, way) => {
  const [semaphore, stageMask] = [gpu.vk.vkCreateSemaphore(), slow ? TRANSFER : FRAGMENT];
  const commandBuffer = halves(gpu, { pSignalSemaphores: [semaphore] }, false);
  const first = { pCommandBuffers: [commandBuffer], pWaitSemaphores: [semaphore], pWaitDstStageMask: [stageMask] };
  const second = { pCommandBufferInfos: [{ commandBuffer }], pWaitSemaphoreInfos: [{ semaphore, stageMask }] };
  if (way.endsWith("2")) gpu.vk.vkQueueSubmit2({ pSubmits: [second] });
  else gpu.vk.vkQueueSubmit({ pSubmits: [first] });
  gpu.vk.vkQueueWaitIdle();
});

const HOST_WAITS = {
  "unless the queue was idle": ({ vk }) => vk.vkQueueWaitIdle(),
  "unless the device was idle": ({ vk }) => vk.vkDeviceWaitIdle(),
  "unless a fence was awaited": ({ vk }, fence) => vk.vkWaitForFences({ pFences: [fence], timeout: -1 }),
  "unless a timeline was awaited": ({ vk }, _, semaphore) =>
    vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [3] }, timeout: -1 }),
};

check(BUBBLE, { ways: Object.keys(HOST_WAITS), features: ["timelineSemaphore"] }, (gpu, slow, way) => {
  const [fence, semaphore] = [gpu.vk.vkCreateFence(), gpu.timelineSemaphore()];
  const pNext = [{ $type: "VkTimelineSemaphoreSubmitInfo", pSignalSemaphoreValues: [3] }];
  const commandBuffer = halves(gpu, { fence, pSignalSemaphores: [semaphore], pNext }, true);
  if (!slow) HOST_WAITS[way](gpu, fence, semaphore);
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [commandBuffer] }] });
  gpu.vk.vkQueueWaitIdle();
});

withKhronos("a bubble names the recorded command and its labels, at each submission", () => {
  const gpu = open();
  fill(gpu);
  barrier(gpu, "barrier", TRANSFER, COMPUTE);
  dispatch(gpu);
  barrier(gpu, "barrier", COMPUTE, TRANSFER);
  gpu.label("late fill", () => fill(gpu));
  gpu.vk.vkEndCommandBuffer();
  repeat(2, () => resubmit(gpu));
  const text = expect.stringMatching(/vkCmdFillBuffer: this transfer work waits for compute[^]*"late fill"/);
  expect(said(gpu, BUBBLE).filter((each) => each.queueLabels.length > 0)).toMatchObject([{ text }, { text }]);
});

check("all-commands-barrier", { times: 2, ways: [...FORMS, "event"] }, (gpu, slow, way) => {
  barrier(gpu, way, ALL, slow ? ALL : TRANSFER);
  barrier(gpu, way, TRANSFER, ALL, { dstAccessMask: slow ? VK.ACCESS_SHADER_READ_BIT : VK.ACCESS_MEMORY_READ_BIT });
});

const reads = { srcAccessMask: VK.ACCESS_TRANSFER_READ_BIT, dstAccessMask: VK.ACCESS_SHADER_READ_BIT };
const imageBarrier = (gpu, way, image, fields) =>
  barrier(
    gpu,
    way,
    TRANSFER,
    COMPUTE,
    { image, subresourceRange: gpu.wholeRange(image), ...fields },
    "pImageMemoryBarriers",
  );

check("read-to-read-barrier", { times: 3, ways: FORMS }, (gpu, slow, way) => {
  const access = slow ? reads : { ...reads, dstAccessMask: VK.ACCESS_SHADER_READ_BIT | VK.ACCESS_SHADER_WRITE_BIT };
  barrier(gpu, way, TRANSFER, COMPUTE, access);
  barrier(gpu, way, TRANSFER, COMPUTE, { ...access, buffer: gpu.buffer(), size: 4 }, "pBufferMemoryBarriers");
  const newLayout = slow ? GENERAL : VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
  imageBarrier(gpu, way, target(gpu).image, { ...reads, oldLayout: GENERAL, newLayout });
});

check("general-layout", { on: "IMAGE", ways: FORMS }, (gpu, slow, way) => {
  const image = gpu.image({ usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT | (slow ? 0 : VK.IMAGE_USAGE_STORAGE_BIT) });
  imageBarrier(gpu, way, image, { newLayout: GENERAL });
  return image;
});

check("unbatched-barriers", { ways: FORMS }, (gpu, slow, way) => {
  repeat(3, () => barrier(gpu, way, TRANSFER, TRANSFER));
  fill(gpu);
  repeat(slow ? 4 : 3, () => barrier(gpu, way, TRANSFER, TRANSFER));
});
