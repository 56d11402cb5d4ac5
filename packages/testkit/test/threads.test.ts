import { openGpu, testWith, VK, waitFor } from "@vkstrata/testkit";

test("one thread blocks until another signals", () => {
  const gpu = openGpu({ features: ["timelineSemaphore"] });
  const semaphore = gpu.timelineSemaphore();
  const waiter = gpu.app.spawn(() =>
    gpu.vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [1] }, timeout: -1 }),
  );
  expect(waiter.waitUntilBlocked()).not.toBe(gpu.app.pid);
  expect(waiter.finished).toBe(false);
  gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 1 } });
  expect(waiter.join()).toEqual({ results: [VK.SUCCESS], rounds: 1 });
});

test("a call that does not block is told from one that does", () => {
  const { app, vk } = openGpu();
  const fence = vk.vkCreateFence();
  const thread = app.spawn(() => vk.vkGetFenceStatus({ fence }));
  expect(() => thread.waitUntilBlocked()).toThrow("returned without blocking");
  expect(thread.join().results).toEqual([VK.NOT_READY]);
});

test("a deadlock throws at the join", () => {
  const { app, vk } = openGpu({ features: ["timelineSemaphore"], timeoutMs: 1000 });
  const fence = vk.vkCreateFence();
  const thread = app.spawn(() => vk.vkWaitForFences({ pFences: [fence], timeout: -1 }));
  expect(() => thread.join()).toThrow("hung for 1000 ms in vkWaitForFences, on another thread");
});

function withStuckThread() {
  const { app, vk } = openGpu();
  const fence = vk.vkCreateFence();
  app.spawn(() => vk.vkWaitForFences({ pFences: [fence], timeout: -1 })).waitUntilBlocked();
  return app;
}

test("a thread that is left stuck fails the test, unless that kills the app", () => {
  expect(() => withStuckThread().close()).toThrow(/left a thread running[^]*app.kill/);
  const killed = withStuckThread();
  killed.kill();
  expect(() => killed.close()).not.toThrow();
});

test.each(["close", "exit"])("%s throws the failure of a thread that nobody joined", (end) => {
  const { app, vk } = openGpu();
  const format = VK.FORMAT_ASTC_4x4_UNORM_BLOCK;
  const thread = app.spawn(() => vk.vkGetPhysicalDeviceImageFormatProperties({ format, type: VK.IMAGE_TYPE_2D }));
  waitFor("the thread", () => thread.finished);
  expect(() => app[end]()).toThrow("VK_ERROR_FORMAT_NOT_SUPPORTED");
});

test("a thread that nobody joined does not keep the app from its teardown", () => {
  const { app, vk } = openGpu();
  app.spawn(() => vk.vkDeviceWaitIdle());
  app.close();
  expect(app.caller.objects.live).toEqual([]);
});

test("an endless loop runs until it is stopped", () => {
  const { app, vk } = openGpu();
  const thread = app.spawn(() => vk.vkDestroyFence({ fence: vk.vkCreateFence() }), { times: Infinity });
  expect(thread.finished).toBe(false);
  expect(thread.stop().rounds).toBeGreaterThan(0);
});

testWith("khronos")("concurrent loops really overlap", () => {
  const { app, vk } = openGpu({ layers: ["khronos"], messenger: { skip: [] } });
  const event = vk.vkCreateEvent();
  const ids = new Set<string>();
  // On a busy machine, one round may pass without the threads meeting.
  for (let round = 0; round < 50 && ids.size === 0; round++) {
    app.concurrently(
      20_000,
      () => vk.vkSetEvent({ event }),
      () => vk.vkResetEvent({ event }),
    );
    for (const { id } of app.takeMessages()) ids.add(id);
  }
  expect([...ids]).toEqual([expect.stringContaining("Threading-MultipleThreads")]);
});

testWith("khronos")("a loop hands each round's handles on, in parameters and in arrays", () => {
  const gpu = openGpu({ layers: ["khronos"] });
  const { vk, commandPool } = gpu;
  gpu.app.repeat(20, () => {
    const pCommandBuffers = vk.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool, commandBufferCount: 2 } });
    vk.vkBeginCommandBuffer({ commandBuffer: pCommandBuffers[1] });
    vk.vkEndCommandBuffer({ commandBuffer: pCommandBuffers[1] });
    vk.with({ readOnly: true }).vkFreeCommandBuffers({ commandPool, pCommandBuffers });
  });
  expect(gpu).toHaveReportedNothing();
});

test("a loop makes its calls as often as asked", () => {
  const { app, vk } = openGpu();
  const { pAllocator, liveAllocations } = app.allocator();
  app.repeat(1000, () => vk.vkCreateEvent({ pAllocator }));
  expect(liveAllocations()).toBe(1000);
});

test("a loop stops at an error, and throws it", () => {
  const { app, vk, instance } = openGpu();
  const { pAllocator, liveAllocations } = app.allocator();
  const body = () => {
    vk.vkCreateEvent({ pAllocator });
    vk.vkGetPhysicalDeviceImageFormatProperties({ format: VK.FORMAT_ASTC_4x4_UNORM_BLOCK, type: VK.IMAGE_TYPE_2D });
  };
  expect(() => app.repeat(1000, body)).toThrow("VK_ERROR_FORMAT_NOT_SUPPORTED");
  expect(liveAllocations()).toBe(1);
  expect(() => app.repeat(1, () => vk.vkEnumeratePhysicalDevices({ instance }))).toThrow("Give pPhysicalDeviceCount");
});

test("a recorded handle cannot leave its recording", () => {
  const { app, vk } = openGpu();
  let fence = 0n;
  app.repeat(1, () => (fence = vk.vkCreateFence()));
  expect(() => vk.vkDestroyFence({ fence })).toThrow("only within the same recording");
});
