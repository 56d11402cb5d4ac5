import { VK } from "@vkstrata/testkit";
import { onLavapipe, onTestDriver, sent, timesSaid } from "./support";

const features = ["timelineSemaphore", "synchronization2"];
const NOTE = "suspended whenever";
const open = (settings, layers = ["support", "khronos"]) => onTestDriver(settings, { features, layers });
const queuesOf = (gpu) => [0, 1, 2].map((queueIndex) => gpu.vk.vkGetDeviceQueue({ queueIndex }));

/** Each submits one batch that waits for, and signals, the given values of a timeline semaphore. */
const SUBMIT = {
  vkQueueSubmit(gpu, { queue = gpu.queue, semaphore, waits = [], signals = [], fence }) {
    const values = { pWaitSemaphoreValues: waits, pSignalSemaphoreValues: signals };
    const batch = {
      pNext: [{ $type: "VkTimelineSemaphoreSubmitInfo", ...values }],
      pWaitSemaphores: waits.map(() => semaphore),
      pWaitDstStageMask: waits.map(() => VK.PIPELINE_STAGE_ALL_COMMANDS_BIT),
      pSignalSemaphores: signals.map(() => semaphore),
    };
    return gpu.vk.try.vkQueueSubmit({ queue, pSubmits: [batch], fence }).result;
  },
  vkQueueSubmit2(gpu, { queue = gpu.queue, semaphore, waits = [], signals = [], fence }) {
    const point = (value) => ({ semaphore, value, stageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT });
    const batch = { pWaitSemaphoreInfos: waits.map(point), pSignalSemaphoreInfos: signals.map(point) };
    return gpu.vk.try.vkQueueSubmit2({ queue, pSubmits: [batch], fence }).result;
  },
};
const BOTH = { serialize_queues: true, wait_idle: true };

describe.each(Object.entries(SUBMIT))("%s", (command, submit) => {
  const batchCounts = (gpu) => sent(gpu, command).map(({ submitCount }) => submitCount);
  const idleWaits = (gpu) => sent(gpu, "vkQueueWaitIdle").map(({ queue }) => queue);

  test.each([
    [true, VK.NOT_READY],
    [false, VK.SUCCESS],
  ])("with serialize_queues %s, a stuck queue decides whether another runs", (serialize_queues, status) => {
    const gpu = open({ serialize_queues });
    const fence = gpu.vk.vkCreateFence();
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    gpu.app.driver.hangAt({ command: "vkCmdFillBuffer" });
    gpu.submit();
    submit(gpu, { queue: queuesOf(gpu)[1], fence });
    expect(gpu.vk.vkGetFenceStatus({ fence })).toBe(status);
    gpu.app.driver.release();
    expect(gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 })).toBe(VK.SUCCESS);
    gpu.vk.vkDeviceWaitIdle();
    expect(gpu).toHaveReportedNothing();
  });

  test("wait_idle waits for the queue of each submission, and adds no batch", () => {
    const gpu = open({ wait_idle: true });
    for (const queue of queuesOf(gpu)) submit(gpu, { queue });
    expect(idleWaits(gpu)).toEqual(sent(gpu, command).map(({ queue }) => queue));
    expect(batchCounts(gpu)).toEqual([1, 1, 1]);
  });

  test("a wait whose signal is submitted, though not done, suspends nothing", () => {
    const gpu = open({ serialize_queues: true });
    const [semaphore, [, queue]] = [gpu.timelineSemaphore(), queuesOf(gpu)];
    gpu.app.driver.pauseQueues();
    submit(gpu, { semaphore, signals: [1] });
    submit(gpu, { queue, semaphore, waits: [1] });
    gpu.app.driver.release();
    gpu.vk.vkDeviceWaitIdle();
    expect(batchCounts(gpu)).toEqual([2, 3]);
    expect(timesSaid(gpu, NOTE)).toBe(0);
  });

  test("a wait before its signal suspends both overrides until that is submitted", () => {
    const gpu = open(BOTH);
    const [semaphore, [first, second, third]] = [gpu.timelineSemaphore(), queuesOf(gpu)];
    submit(gpu, { queue: first });
    submit(gpu, { queue: first, semaphore, waits: [1], signals: [2] });
    // The value 2 is submitted, but behind a wait that is unmet.
    submit(gpu, { queue: second, semaphore, waits: [2] });
    submit(gpu, { queue: third });
    submit(gpu, { queue: third, semaphore, signals: [1] });
    submit(gpu, { queue: second });
    gpu.vk.vkDeviceWaitIdle();
    expect(batchCounts(gpu)).toEqual([2, 1, 1, 1, 3, 3]);
    expect(idleWaits(gpu)).toHaveLength(3);
    expect(timesSaid(gpu, NOTE)).toBe(1);
    expect(gpu).toHaveReportedNothing();
  });

  test("a refused submission neither signals nor promises anything", () => {
    const gpu = open(BOTH, ["support"]);
    const semaphore = gpu.timelineSemaphore();
    gpu.app.driver.failCall({ command, result: VK.ERROR_OUT_OF_HOST_MEMORY, times: 1 });
    expect(submit(gpu, { semaphore, signals: [1] })).toBe(VK.ERROR_OUT_OF_HOST_MEMORY);
    submit(gpu, { semaphore, waits: [1] });
    gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 1 } });
    submit(gpu, {});
    expect(batchCounts(gpu)).toEqual([2, 1, 2]);
  });

  test("on lavapipe, a wait that the host ends later does not deadlock", () => {
    const gpu = onLavapipe(BOTH, { features });
    const semaphore = gpu.timelineSemaphore();
    submit(gpu, {});
    submit(gpu, { semaphore, waits: [1], signals: [2] });
    submit(gpu, {});
    gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 1 } });
    submit(gpu, { semaphore, waits: [2], signals: [3] });
    expect(gpu.vk.vkGetSemaphoreCounterValue({ semaphore })).toBe(3n);
    expect(timesSaid(gpu, NOTE)).toBe(1);
    expect(gpu).toHaveReportedNothing();
  });
});

test("a sparse binding that waits for a later signal suspends the overrides too", () => {
  const gpu = open(BOTH, ["support"]);
  const semaphore = gpu.timelineSemaphore();
  const pNext = [{ $type: "VkTimelineSemaphoreSubmitInfo", pWaitSemaphoreValues: [1] }];
  gpu.vk.vkQueueBindSparse({ pBindInfo: [{ pNext, pWaitSemaphores: [semaphore] }] });
  SUBMIT.vkQueueSubmit(gpu, {});
  expect(sent(gpu, "vkQueueWaitIdle")).toEqual([]);
  gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 1 } });
  gpu.vk.vkQueueBindSparse({ pBindInfo: [{}] });
  expect(sent(gpu, "vkQueueWaitIdle")).toHaveLength(1);
});

test.each([
  ["vkImportSemaphoreFdKHR", "VK_KHR_external_semaphore_fd", "pImportSemaphoreFdInfo"],
  ["vkImportSemaphoreWin32HandleKHR", "VK_KHR_external_semaphore_win32", "pImportSemaphoreWin32HandleInfo"],
])("after %s, a signal that was submitted before promises nothing", (command, extension, parameter) => {
  const gpu = onTestDriver(
    { serialize_queues: true },
    { features, extensions: [extension], device: { preset: "everything" } },
  );
  const semaphore = gpu.timelineSemaphore();
  gpu.app.driver.pauseQueues();
  SUBMIT.vkQueueSubmit(gpu, { semaphore, signals: [1] });
  SUBMIT.vkQueueSubmit(gpu, { semaphore, waits: [1] });
  gpu.vk.call(command, { device: gpu.device, [parameter]: { semaphore } });
  SUBMIT.vkQueueSubmit(gpu, { semaphore, waits: [1] });
  gpu.app.driver.release();
  gpu.vk.vkDeviceWaitIdle();
  expect(sent(gpu, command)).toMatchObject([{ [parameter]: { semaphore } }]);
  expect(sent(gpu, "vkQueueSubmit").map(({ submitCount }) => submitCount)).toEqual([2, 3, 1]);
});

test("wait_idle reports a lost device from the submission that lost it", () => {
  const gpu = open({ wait_idle: true }, ["support"]);
  gpu.vk.vkCmdDispatch();
  gpu.app.driver.loseDeviceAt({ command: "vkCmdDispatch" });
  expect(() => gpu.submit()).toThrow("VK_ERROR_DEVICE_LOST");
});

test("threads on different queues take turns with the semaphore", () => {
  const gpu = open({ serialize_queues: true }, ["support"]);
  gpu.app.concurrently(100, ...queuesOf(gpu).map((queue) => () => gpu.vk.vkQueueSubmit({ queue, pSubmits: [{}] })));
  const calls = sent(gpu, "vkQueueSubmit");
  expect(calls.map(({ submitCount }) => submitCount)).toEqual([2, ...Array(299).fill(3)]);
  const [take, , handOn] = calls[1].pSubmits;
  expect(take.pWaitSemaphores).toEqual(handOn.pSignalSemaphores);
});
