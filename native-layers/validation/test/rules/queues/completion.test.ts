// Each way of learning that work is complete: it frees that work, and no later work.
import { openGpu, VK } from "@vkstrata/testkit";
import { fill, queueOf, recorded, SIMULTANEOUS, submit1, submit2, SYNC } from "../lifecycle/support";

const open = (options = {}) => openGpu({ layers: ["validation"], driver: "test", features: SYNC, ...options });
const STILL_PENDING = "VUID-vkResetCommandBuffer-commandBuffer-00045";
const waitFor = (gpu, ...pFences) => gpu.vk.vkWaitForFences({ pFences, timeout: -1 });
const waitValue = (gpu, semaphore, value) =>
  gpu.vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [value] }, timeout: -1 });

/** Each submits `buffers` to the first queue, and gives the call that shows them complete. */
const WAYS = {
  "a fence's status"(gpu, buffers) {
    const fence = gpu.vk.vkCreateFence();
    submit1(gpu, { buffers }, { fence });
    return () => gpu.vk.vkGetFenceStatus({ fence });
  },
  "a wait for any of two fences, of a later empty submission"(gpu, buffers) {
    const [unused, fence] = [gpu.vk.vkCreateFence(), gpu.vk.vkCreateFence()];
    submit1(gpu, { buffers });
    submit1(gpu, [], { fence });
    return () => waitFor(gpu, unused, fence);
  },
  "a wait for a lower timeline value than was signaled"(gpu, buffers) {
    const timeline = gpu.timelineSemaphore();
    submit2(gpu, { buffers, signals: [[timeline, 10]] });
    return () => waitValue(gpu, timeline, 7);
  },
  "a wait for any of two timelines"(gpu, buffers) {
    const pSemaphores = [gpu.timelineSemaphore(), gpu.timelineSemaphore()];
    submit1(gpu, { buffers, signals: [[pSemaphores[1], 1]] });
    return () =>
      gpu.vk.vkWaitSemaphores({
        pWaitInfo: { flags: VK.SEMAPHORE_WAIT_ANY_BIT, pSemaphores, pValues: [1, 1] },
        timeout: -1,
      });
  },
  "an idle queue, two semaphores away"(gpu, buffers) {
    const [first, second] = [[gpu.vk.vkCreateSemaphore()], [[gpu.timelineSemaphore(), 1]]];
    submit1(gpu, { buffers, signals: first });
    submit1(gpu, { waits: first, signals: second }, { queue: queueOf(gpu, 1) });
    submit2(gpu, { waits: second }, { queue: queueOf(gpu, 2) });
    return () => gpu.vk.vkQueueWaitIdle({ queue: queueOf(gpu, 2) });
  },
  "the fence of a wait that was submitted before its signal"(gpu, buffers) {
    const [value, fence] = [[[gpu.timelineSemaphore(), 1]], gpu.vk.vkCreateFence()];
    submit1(gpu, { waits: value }, { queue: queueOf(gpu, 1), fence });
    submit1(gpu, { buffers, signals: value });
    return () => waitFor(gpu, fence);
  },
  "an event's status"(gpu, buffers) {
    const event = gpu.vk.vkCreateEvent();
    submit1(gpu, { buffers });
    submit1(gpu, {
      buffers: [recorded(gpu, {}, (vk) => vk.vkCmdSetEvent({ event, stageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT }))],
    });
    return () => gpu.vk.vkGetEventStatus({ event });
  },
  "a query's result"(gpu, buffers) {
    const queryPool = gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryType: VK.QUERY_TYPE_TIMESTAMP, queryCount: 1 } });
    const stamp = recorded(gpu, {}, (vk) => {
      vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
      vk.vkCmdWriteTimestamp({ queryPool, pipelineStage: VK.PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT });
    });
    submit1(gpu, [{ buffers }, { buffers: [stamp] }]);
    return () =>
      gpu.vk.vkGetQueryPoolResults({
        queryPool,
        queryCount: 1,
        pData: new Uint8Array(4),
        stride: 4,
        flags: VK.QUERY_RESULT_WAIT_BIT,
      });
  },
};

test.each(Object.entries(WAYS))("completion is learnt from %s", (_, submit) => {
  const gpu = open();
  const [first, later] = [recorded(gpu), recorded(gpu)];
  const learn = submit(gpu, [first]);
  submit1(gpu, { buffers: [later] });
  gpu.vk.vkResetCommandBuffer({ commandBuffer: first });
  expect(gpu).toHaveReported(STILL_PENDING);
  learn();
  gpu.vk.vkResetCommandBuffer({ commandBuffer: first });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkResetCommandBuffer({ commandBuffer: later });
  expect(gpu).toHaveReported(STILL_PENDING);
});

test("completion learnt only from vkGetSemaphoreCounterValue lets the buffer be reset", () => {
  const gpu = open({ driver: "lavapipe" });
  const [semaphore, gate] = [gpu.timelineSemaphore(), gpu.timelineSemaphore()];
  const [first, later] = [recorded(gpu, {}, fill(gpu.buffer())), recorded(gpu)];
  submit1(gpu, { buffers: [first], signals: [[semaphore, 1]] });
  submit1(gpu, { buffers: [later], waits: [[gate, 1]], signals: [[semaphore, 2]] });
  while (gpu.vk.vkGetSemaphoreCounterValue({ semaphore }) < 1n);
  gpu.vk.vkResetCommandBuffer({ commandBuffer: first });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkResetCommandBuffer({ commandBuffer: later });
  expect(gpu).toHaveReported(STILL_PENDING);
  gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore: gate, value: 1 } });
});

test("a wait that times out, or one on another queue, shows nothing", () => {
  const gpu = open();
  const [commandBuffer, fence] = [recorded(gpu), gpu.vk.vkCreateFence()];
  gpu.app.driver.pauseQueues();
  submit1(gpu, { buffers: [commandBuffer] }, { fence });
  expect(gpu.vk.vkWaitForFences({ pFences: [fence], timeout: 0 })).toBe(VK.TIMEOUT);
  gpu.app.driver.release();
  gpu.vk.vkQueueWaitIdle({ queue: queueOf(gpu, 1) });
  gpu.vk.vkResetCommandBuffer({ commandBuffer });
  expect(gpu).toHaveReported(STILL_PENDING);
});

test("a buffer that two queues use is in use until both are done", () => {
  const gpu = open();
  const buffer = gpu.buffer();
  for (const index of [0, 1])
    submit1(gpu, { buffers: [recorded(gpu, {}, fill(buffer))] }, { queue: queueOf(gpu, index) });
  gpu.vk.vkQueueWaitIdle({ queue: queueOf(gpu, 1) });
  gpu.vk.vkDestroyBuffer({ buffer });
  expect(gpu).toHaveReported("VUID-vkDestroyBuffer-buffer-00922");
  gpu.app.kill();
});

test("a submission that fails can be made again, and a lost device has nothing pending", () => {
  const gpu = open();
  const buffers = [recorded(gpu, { flags: VK.COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT })];
  const [batch, fence] = [
    { buffers, signals: [gpu.vk.vkCreateSemaphore(), [gpu.timelineSemaphore(), 1]] },
    gpu.vk.vkCreateFence(),
  ];
  gpu.app.driver.failCall({ command: "vkQueueSubmit", result: VK.ERROR_OUT_OF_HOST_MEMORY, times: 1 });
  expect(() => submit1(gpu, batch, { fence })).toThrow("OUT_OF_HOST_MEMORY");
  submit1(gpu, batch, { fence });
  gpu.app.driver.loseDevice();
  expect(() => waitFor(gpu, fence)).toThrow("DEVICE_LOST");
  gpu.vk.vkDestroyFence({ fence });
  expect(gpu).toHaveReportedNothing();
});

test.each(["", "KHR"])(
  "one thread waits on a timeline semaphore while another signals it, with the suffix '%s'",
  (suffix) => {
    const gpu = open({ driver: "lavapipe", extensions: ["VK_KHR_timeline_semaphore"] });
    const semaphore = gpu.timelineSemaphore();
    const commandBuffer = recorded(gpu);
    submit1(gpu, { buffers: [commandBuffer], waits: [[semaphore, 1]], signals: [[semaphore, 2]] });
    const waiter = gpu.app.spawn(() =>
      gpu.vk[`vkWaitSemaphores${suffix}`]({ pWaitInfo: { pSemaphores: [semaphore], pValues: [2] }, timeout: -1 }),
    );
    waiter.waitUntilBlocked();
    gpu.vk[`vkSignalSemaphore${suffix}`]({ pSignalInfo: { semaphore, value: 1 } });
    expect(waiter.join().results).toEqual([VK.SUCCESS]);
    gpu.vk.vkResetCommandBuffer({ commandBuffer });
    expect(gpu).toHaveReportedNothing();
  },
);

test("threads that submit to their own queues, and wait, draw no error", () => {
  const gpu = open();
  const buffer = gpu.buffer();
  const frameOn = (index) => {
    const [queue, fence, one] = [queueOf(gpu, index), gpu.vk.vkCreateFence(), [gpu.vk.vkCreateSemaphore()]];
    const buffers = [recorded(gpu, { commandPool: gpu.newCommandPool() }, fill(buffer))];
    return () => {
      submit1(gpu, [{ buffers, signals: one }, { waits: one }], { queue, fence });
      waitFor(gpu, fence);
      gpu.vk.vkResetFences({ pFences: [fence] });
    };
  };
  gpu.app.concurrently(2000, frameOn(0), frameOn(1));
  expect(gpu).toHaveReportedNothing();
});

describe("memory stays flat", () => {
  const SLACK = 256 * 1024;
  function growthOver(gpu, run) {
    run(0, 3000);
    const before = gpu.app.native.memoryUse().heapBytes;
    run(3000, 100_000);
    expect(gpu).toHaveReportedNothing();
    return gpu.app.native.memoryUse().heapBytes - before;
  }

  test("over 100,000 frames on two queues that nothing waits for", () => {
    const gpu = open();
    const [one, queue] = [[gpu.vk.vkCreateSemaphore()], queueOf(gpu, 1)];
    const buffers = [recorded(gpu, { flags: SIMULTANEOUS }, fill(gpu.buffer()))];
    const frame = () => {
      submit1(gpu, { buffers, signals: one });
      submit2(gpu, { buffers, waits: one }, { queue });
    };
    expect(growthOver(gpu, (_, count) => gpu.app.repeat(count, frame))).toBeLessThan(SLACK);
  });

  test("over 100,000 timeline values that nothing waits for", () => {
    const gpu = open();
    const timeline = gpu.timelineSemaphore();
    const signalFrom = (start, count) => {
      for (let first = start; first < start + count; first += 1000) {
        submit2(gpu, {
          waits: [[timeline, first]],
          signals: Array.from({ length: 1000 }, (_, index) => [timeline, first + index + 1]),
        });
      }
    };
    expect(growthOver(gpu, signalFrom)).toBeLessThan(SLACK);
  });
});
