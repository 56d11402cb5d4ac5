import { openGpu, VK } from "@vkstrata/testkit";
import { dispatcher, submit, workloadsOf } from "../../runtime/test/gpu-queries/support";

const open = (more = {}) =>
  openGpu({ layers: ["timeline"], features: ["timelineSemaphore", "synchronization2"], ...more });
const hex = (handle) => `0x${handle.toString(16)}`;
const values = (members) => [{ $type: "VkTimelineSemaphoreSubmitInfo", ...members }];
const pWaitDstStageMask = [VK.PIPELINE_STAGE_ALL_COMMANDS_BIT];

function recordsOf(gpu, ...kinds) {
  workloadsOf(gpu);
  return kinds.map((kind) => gpu.world.records(kind));
}

test("a wait names the submission that signals its semaphore or fence", () => {
  const gpu = open();
  const [{ vk }, binary, timeline, fence] = [
    gpu,
    gpu.vk.vkCreateSemaphore(),
    gpu.timelineSemaphore(),
    gpu.vk.vkCreateFence(),
  ];
  const signal = (value) => ({ pSignalSemaphoreInfos: [{ semaphore: timeline, value }] });
  const wait = (value) => ({ pWaitSemaphoreInfos: [{ semaphore: timeline, value }] });
  submit(gpu, [], { pSignalSemaphores: [binary, timeline], pNext: values({ pSignalSemaphoreValues: [9, 2] }) });
  submit(gpu, [], { pWaitSemaphores: [binary], pWaitDstStageMask });
  vk.vkQueueSubmit2({ pSubmits: [signal(5), wait(0), wait(2), wait(3), wait(7)], fence });
  vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [timeline], pValues: [5] }, timeout: -1 });
  expect(vk.vkWaitForFences({ pFences: [fence], timeout: 0 })).toBe(VK.TIMEOUT);
  vk.vkWaitForFences({ pFences: [fence], timeout: 1000 });
  vk.vkSignalSemaphore({ pSignalInfo: { semaphore: timeline, value: 7 } });
  vk.vkWaitForFences({ pFences: [fence], timeout: -1 });

  const [submissions, waits] = recordsOf(gpu, "submission", "wait");
  expect(submissions.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(submissions[0].signals).toEqual([{ semaphore: hex(binary) }, { semaphore: hex(timeline), value: 2 }]);
  const signallers = submissions.flatMap((each) => each.waits).map(({ signalledBy }) => signalledBy);
  expect(signallers).toEqual([1, undefined, 1, 3, undefined]);
  expect(submissions.map((each) => each.fence)).toEqual([...Array(6).fill(undefined), hex(fence)]);
  expect(waits.slice(0, 3)).toMatchObject([
    { command: "vkWaitSemaphores", waitsFor: "gpu", objects: [hex(timeline)], submissions: [3] },
    { command: "vkWaitForFences", result: "VK_TIMEOUT" },
    { command: "vkWaitForFences", result: "VK_SUCCESS", objects: [hex(fence)], submissions: [7] },
  ]);
});

test("a frame's calls are in order on one clock, and its workload names its submission", () => {
  const gpu = open({ driver: "test", present: true });
  const { swapchain, present } = gpu.swapchain();
  dispatcher(gpu)(1);
  gpu.app.driver.hangAt({ command: "vkCmdDispatch", durationMs: 30 });
  present();
  const kinds = ["queue", "pipeline", "submission", "workload", "wait", "present", "frame"];
  const [queues, [pipeline], [submission], [workload], waits, [presented], [frame]] = recordsOf(gpu, ...kinds);
  expect(queues).toMatchObject([{ handle: workload.queue, family: 0, index: 0, gpuClock: "calibrated" }]);
  expect(pipeline).toMatchObject({ command: "vkCreateComputePipelines", count: 1, pipelines: [expect.any(String)] });
  expect(waits[0]).toMatchObject({ command: "vkAcquireNextImageKHR", waitsFor: "display" });
  expect(presented).toMatchObject({ frame: 0, swapchains: [hex(swapchain)], result: "VK_SUCCESS" });
  expect([workload.submission, submission.commandBuffers]).toEqual([submission.id, 1]);
  const calls = [pipeline, waits[0], waits[1], submission, waits[2], presented];
  const times = [...calls.flatMap(({ startNs, endNs }) => [startNs, endNs]), frame.endNs];
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(waits[2].endNs).toBeGreaterThan(workload.gpuStartNs + 29e6);
  expect(new Set(calls.map(({ thread }) => thread)).size).toBe(1);
});

test("a sparse binding is a submission, and a batch of pipelines that partly fails lists the survivors", () => {
  const gpu = open({ driver: "test", features: ["sparseBinding"] });
  const semaphore = gpu.vk.vkCreateSemaphore();
  gpu.vk.vkQueueBindSparse({ pBindInfo: [{ pSignalSemaphores: [semaphore] }] });
  submit(gpu, [], { pWaitSemaphores: [semaphore], pWaitDstStageMask });
  const result = "VK_ERROR_OUT_OF_DEVICE_MEMORY";
  gpu.app.driver.failCall({ command: "vkCreateComputePipelines", result, element: 0 });
  const { pPipelines } = gpu.vk.try.vkCreateComputePipelines({
    pCreateInfos: Array(2).fill(gpu.computePipelineInfo()),
  });
  expect(recordsOf(gpu, "submission", "pipeline")).toMatchObject([
    [{ command: "vkQueueBindSparse", id: 1 }, { waits: [{ signalledBy: 1 }] }],
    [{ count: 2, pipelines: [hex(pPipelines[1])], result }],
  ]);
});

test("queue labels nest, and one end too many does no harm", () => {
  const { vk, ...gpu } = open({ driver: "test" });
  for (const pLabelName of ["outer", "inner"]) vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName } });
  vk.vkQueueInsertDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "mark" } });
  for (let count = 0; count < 3; count++) vk.vkQueueEndDebugUtilsLabelEXT();
  gpu.app.close();
  const labels = gpu.app.world.records("queue_label");
  expect(labels.map(({ label, depth, startNs, endNs }) => [label, depth, endNs > startNs])).toEqual([
    ["mark", 2, false],
    ["inner", 1, true],
    ["outer", 0, true],
  ]);
});

test.each([true, false])("with gpu_times %s, no barrier comes between the program's commands", (timed) => {
  const gpu = open({ driver: { test: { record: true } }, settings: { gpu_times: timed } });
  const dstBuffer = gpu.buffer();
  for (const size of [4, 8]) gpu.vk.vkCmdFillBuffer({ dstBuffer, size });
  gpu.submitAndWait();
  const commands = gpu.app.driver.executed().map(({ command }) => command.slice("vkCmd".length));
  const [stamp, fill] = ["WriteTimestamp", "FillBuffer"];
  const copy = ["CopyQueryPoolResults", "PipelineBarrier", "SetEvent"];
  expect(commands).toEqual(timed ? ["ResetQueryPool", stamp, fill, stamp, stamp, fill, stamp, ...copy] : [fill, fill]);
  expect(workloadsOf(gpu).map(({ gpuNs }) => gpuNs !== undefined)).toEqual([timed, timed]);
});
