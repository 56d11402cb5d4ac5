import { VK, waitFor } from "@vkstrata/testkit";
import { fillWord, isSignaled, open, words } from "./helpers";

/** Three fills, of which the second can be chosen by its data. */
function threeFills(config = {}) {
  const gpu = open(config);
  const buffer = gpu.buffer();
  [1, 2, 3].forEach((data, index) => fillWord(gpu, buffer, index, data));
  const fence = gpu.vk.vkCreateFence();
  const place = { command: "vkCmdFillBuffer", queue: gpu.queue, commandBuffer: gpu.commandBuffer, index: 1 };
  return { gpu, driver: gpu.app.driver, fence, place, written: () => words(gpu, buffer, 3) };
}

describe("failCall", () => {
  test("fails the chosen calls, without their effect", () => {
    const { vk, app } = open();
    app.driver.failCall({ command: "vkCreateFence", result: "VK_ERROR_OUT_OF_HOST_MEMORY", nth: 2, times: 2 });
    const outcomes = [1, 2, 3, 4].map(() => vk.try.vkCreateFence());
    expect(outcomes.map(({ result }) => result)).toEqual([
      0,
      VK.ERROR_OUT_OF_HOST_MEMORY,
      VK.ERROR_OUT_OF_HOST_MEMORY,
      0,
    ]);
    expect(outcomes[1].pFence).toBe(0n);
    expect(app.driver.status().liveObjects.VkFence).toBe(2);
  });

  test("covers aliases, matches parameters, and can come from the configuration", () => {
    const faults = [
      { kind: "failCall", command: "vkWaitSemaphores", where: { timeout: 9 }, result: "VK_TIMEOUT" },
    ] as const;
    const { vk } = open({ faults }, { extensions: ["VK_KHR_timeline_semaphore"] });
    expect([8, 9, 9].map((timeout) => vk.vkWaitSemaphoresKHR({ timeout }))).toEqual([0, VK.TIMEOUT, 0]);
  });

  test("fails one pipeline of a batch and makes the others", () => {
    const { vk, app } = open({ record: ["vkCreateComputePipelines"] });
    app.driver.failCall({ command: "vkCreateComputePipelines", result: "VK_ERROR_OUT_OF_DEVICE_MEMORY", element: 1 });
    const { result, pPipelines } = vk.try.vkCreateComputePipelines({ pCreateInfos: [{}, {}, {}] });
    expect(result).toBe(VK.ERROR_OUT_OF_DEVICE_MEMORY);
    expect(pPipelines.map((pipeline) => pipeline !== 0n)).toEqual([true, false, true]);
    expect(app.driver.calls()).toMatchObject([{ result, params: { pPipelines } }]);
  });
});

test("blockCall holds one thread inside the driver while others go on", () => {
  const { vk, app } = open();
  app.driver.blockCall({ command: "vkCmdDraw" });
  const held = app.spawn(() => vk.vkCmdDraw());
  waitFor("the call to arrive", () => app.driver.status().waitingCalls.includes("vkCmdDraw"));
  vk.vkCmdDraw();
  expect(held.finished).toBe(false);
  app.driver.release();
  expect(held.join().rounds).toBe(1);
});

describe("a hang", () => {
  test("stops the queue before the chosen command until it is released", () => {
    const { gpu, driver, fence, place, written } = threeFills();
    driver.hangAt({ command: "vkCmdFillBuffer", where: { data: 2 } });
    gpu.submit({ fence });
    expect(gpu.vk.vkWaitForFences({ pFences: [fence], timeout: 1_000_000 })).toBe(VK.TIMEOUT);
    expect(written()).toEqual([1, 0, 0]);
    expect(driver.status()).toMatchObject({ hangs: [place], losses: [], pendingSubmissions: 1 });
    const waiter = gpu.app.spawn(() => gpu.vk.vkDeviceWaitIdle());
    waiter.waitUntilBlocked();
    driver.release();
    waiter.join();
    expect(written()).toEqual([1, 2, 3]);
    expect(driver.status()).toMatchObject({ hangs: [], pendingSubmissions: 0 });
  });

  test("can end by itself, in progress or in device loss", () => {
    for (const thenLoseDevice of [false, true]) {
      const { gpu, driver, written } = threeFills();
      driver.hangAt({ command: "vkCmdFillBuffer", nth: 2, durationMs: 20, thenLoseDevice });
      gpu.submit();
      expect(gpu.vk.try.vkQueueWaitIdle().result).toBe(thenLoseDevice ? VK.ERROR_DEVICE_LOST : VK.SUCCESS);
      expect(written()).toEqual(thenLoseDevice ? [1, 0, 0] : [1, 2, 3]);
    }
  });

  test("of all queues is a pause", () => {
    const { gpu, driver, fence, written } = threeFills();
    driver.pauseQueues();
    gpu.submit({ fence });
    expect([isSignaled(gpu, fence), written()]).toEqual([false, [0, 0, 0]]);
    driver.release();
    expect([isSignaled(gpu, fence), written()]).toEqual([true, [1, 2, 3]]);
  });
});

describe("device loss", () => {
  test("comes at the chosen command, after the submission has succeeded, and lasts", () => {
    const { gpu, driver, fence, place, written } = threeFills();
    driver.loseDeviceAt({ command: "vkCmdFillBuffer", nth: 2 });
    gpu.submit({ fence });
    const { try: vk } = gpu.vk;
    const later = [
      vk.vkGetFenceStatus({ fence }),
      vk.vkWaitForFences({ pFences: [fence], timeout: -1 }),
      vk.vkQueueSubmit(),
    ];
    expect(later.map(({ result }) => result)).toEqual(Array(3).fill(VK.ERROR_DEVICE_LOST));
    expect(written()).toEqual([1, 0, 0]);
    expect(driver.status()).toMatchObject({ hangs: [], losses: [place] });
  });

  test("wakes a thread that waits", () => {
    const { gpu, driver, fence } = threeFills();
    const waiter = gpu.app.spawn(() => gpu.vk.try.vkWaitForFences({ pFences: [fence], timeout: -1 }));
    waiter.waitUntilBlocked();
    driver.loseDevice();
    expect(waiter.join().results).toEqual([VK.ERROR_DEVICE_LOST]);
  });
});

describe("handles", () => {
  test("are fresh, unless a repeat is asked for", () => {
    const { vk, app } = open();
    const first = vk.vkCreateSampler();
    app.driver.repeatHandle("VkSampler");
    expect(vk.vkCreateSampler()).toBe(first);
    expect(vk.vkCreateSampler()).not.toBe(first);
    const liveAfterDestroying = () => (
      vk.vkDestroySampler({ sampler: first }),
      app.driver.status().liveObjects.VkSampler
    );
    expect([liveAfterDestroying(), liveAfterDestroying()]).toEqual([2, 1]);
  });

  test("of destroyed objects come back only on request", () => {
    const gpu = open();
    const { vk, commandPool } = gpu;
    const shortLived = () => {
      const handles = [vk.vkCreateEvent(), gpu.newCommandBuffer()];
      vk.vkDestroyEvent({ event: handles[0] });
      vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers: [handles[1]] });
      return handles;
    };
    const [first, second] = [shortLived(), shortLived()];
    expect(new Set([...first, ...second]).size).toBe(4);
    gpu.app.driver.reuseHandles("VkEvent");
    gpu.app.driver.reuseHandles("VkCommandBuffer");
    expect(shortLived()).toEqual(second);
  });
});
