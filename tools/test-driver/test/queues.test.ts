import { VK } from "@vkstrata/testkit";
import { fillWord, isSignaled, open, words } from "./helpers";

const TIMELINE = { features: ["timelineSemaphore", "synchronization2"] } as const;

test("fills, updates and copies run in order, in memory that can be mapped", () => {
  const gpu = open();
  const { vk } = gpu;
  const [a, b] = [gpu.buffer({ size: 18 }), gpu.buffer({ data: Uint32Array.of(9, 9, 9, 9, 9) })];
  vk.vkCmdFillBuffer({ dstBuffer: a, size: VK.WHOLE_SIZE, data: 7 });
  vk.vkCmdUpdateBuffer({ dstBuffer: a, dstOffset: 4, pData: Uint32Array.of(1, 2) });
  vk.vkCmdCopyBuffer({ srcBuffer: a, dstBuffer: b, pRegions: [{ srcOffset: 8, dstOffset: 4, size: 8 }] });
  vk.vkCmdCopyBuffer2({
    pCopyBufferInfo: { srcBuffer: a, dstBuffer: b, pRegions: [{ srcOffset: 4, dstOffset: 16, size: 4 }] },
  });
  expect(words(gpu, b, 5)).toEqual([9, 9, 9, 9, 9]);
  gpu.submitAndWait();
  expect(words(gpu, b, 5)).toEqual([9, 2, 7, 9, 1]);
  expect([...gpu.read(a).subarray(12)]).toEqual([7, 0, 0, 0, 0, 0]);
});

test("secondaries run in their place, and a recording runs at each submission", () => {
  const gpu = open({ record: ["vkCmdDraw"] });
  const secondaries = [0, 1].map(() => gpu.newCommandBuffer({ secondary: true }));
  for (const commandBuffer of secondaries) gpu.vk.vkCmdDraw({ commandBuffer });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondaries[0], secondaries[1], secondaries[0]] });
  gpu.vk.vkCmdDraw();
  gpu.submit({ pCommandBuffers: [gpu.commandBuffer, gpu.commandBuffer] });
  const once = [secondaries[0], secondaries[1], secondaries[0], gpu.commandBuffer];
  expect(gpu.app.driver.executed().map(({ commandBuffer }) => commandBuffer)).toEqual([...once, ...once]);
  gpu.vk.vkResetCommandPool({ commandPool: gpu.commandPool });
  gpu.submit();
  expect(gpu.app.driver.executed()).toHaveLength(8);
});

test("a timeline wait holds its queue, and what follows on it, until the host signals", () => {
  const gpu = open({}, TIMELINE);
  const { vk } = gpu;
  const [gate, done, buffer, fence] = [
    gpu.timelineSemaphore(1),
    gpu.timelineSemaphore(),
    gpu.buffer(),
    vk.vkCreateFence(),
  ];
  fillWord(gpu, buffer, 0, 5);
  gpu.submit({
    pNext: [{ $type: "VkTimelineSemaphoreSubmitInfo", pWaitSemaphoreValues: [3], pSignalSemaphoreValues: [8] }],
    pWaitSemaphores: [gate],
    pWaitDstStageMask: [VK.PIPELINE_STAGE_TRANSFER_BIT],
    pSignalSemaphores: [done],
  });
  vk.vkQueueSubmit({ fence });
  const pWaitInfo = { pSemaphores: [gate, done], pValues: [1, 8] };
  expect(vk.vkWaitSemaphores({ pWaitInfo })).toBe(VK.TIMEOUT);
  expect(vk.vkWaitSemaphores({ pWaitInfo: { ...pWaitInfo, flags: VK.SEMAPHORE_WAIT_ANY_BIT } })).toBe(VK.SUCCESS);
  const waiter = gpu.app.spawn(() => vk.vkWaitSemaphores({ pWaitInfo, timeout: -1 }));
  waiter.waitUntilBlocked();
  const state = () => [
    words(gpu, buffer, 1)[0],
    vk.vkGetSemaphoreCounterValue({ semaphore: done }),
    isSignaled(gpu, fence),
  ];
  vk.vkSignalSemaphore({ pSignalInfo: { semaphore: gate, value: 2 } });
  expect(state()).toEqual([0, 0n, false]);
  vk.vkSignalSemaphore({ pSignalInfo: { semaphore: gate, value: 3 } });
  expect(waiter.join().results).toEqual([VK.SUCCESS]);
  expect(state()).toEqual([5, 8n, true]);
});

test("queues are independent, and a binary semaphore orders them each time that it is used", () => {
  const gpu = open({}, TIMELINE);
  const { vk } = gpu;
  const [compute, idle] = [1, 2].map((queueFamilyIndex) => vk.vkGetDeviceQueue({ queueFamilyIndex }));
  const [gate, semaphore, fence, other] = [
    gpu.timelineSemaphore(),
    vk.vkCreateSemaphore(),
    vk.vkCreateFence(),
    vk.vkCreateFence(),
  ];
  for (const value of [1, 2]) {
    vk.vkQueueSubmit2({
      pSubmits: [{ pWaitSemaphoreInfos: [{ semaphore: gate, value }], pSignalSemaphoreInfos: [{ semaphore }] }],
    });
    vk.vkQueueSubmit2({ queue: compute, pSubmits: [{ pWaitSemaphoreInfos: [{ semaphore }] }], fence });
    vk.vkQueueSubmit2({ queue: idle, fence: other });
    const waits = () => [false, true].map((waitAll) => vk.vkWaitForFences({ pFences: [fence, other], waitAll }));
    expect(waits()).toEqual([VK.SUCCESS, VK.TIMEOUT]);
    vk.vkSignalSemaphore({ pSignalInfo: { semaphore: gate, value } });
    expect(waits()).toEqual([VK.SUCCESS, VK.SUCCESS]);
    vk.vkResetFences({ pFences: [fence, other] });
  }
});

test.each(["", "2"])("vkCmdWaitEvents%s waits for the host, and commands set and reset events", (form) => {
  const gpu = open();
  const { vk } = gpu;
  const [gate, reached] = [vk.vkCreateEvent(), vk.vkCreateEvent()];
  vk.call(`vkCmdSetEvent${form}`, { event: reached });
  vk.call(`vkCmdWaitEvents${form}`, { pEvents: [gate], ...(form && { pDependencyInfos: [{}] }) });
  vk.call(`vkCmdResetEvent${form}`, { event: reached });
  gpu.submit();
  expect(vk.vkGetEventStatus({ event: reached })).toBe(VK.EVENT_SET);
  vk.vkSetEvent({ event: gate });
  expect(vk.vkGetEventStatus({ event: reached })).toBe(VK.EVENT_RESET);
});

describe("a swapchain", () => {
  test("hands out each image once, and again after its present has run", () => {
    const gpu = open({}, { present: true });
    const { vk, app } = gpu;
    const { swapchain, images } = gpu.swapchain({ minImageCount: 2 });
    const fence = vk.vkCreateFence();
    const acquire = () => vk.try.vkAcquireNextImageKHR({ swapchain, fence });
    expect(images).toHaveLength(2);
    expect([acquire(), acquire(), acquire()]).toMatchObject([
      { pImageIndex: 0 },
      { pImageIndex: 1 },
      { result: VK.NOT_READY },
    ]);
    expect(isSignaled(gpu, fence)).toBe(true);
    app.driver.pauseQueues();
    vk.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [1] } });
    expect(acquire().result).toBe(VK.NOT_READY);
    app.driver.release();
    app.driver.failCall({ command: "vkAcquireNextImageKHR", result: "VK_SUBOPTIMAL_KHR" });
    expect(acquire()).toEqual({ result: VK.SUBOPTIMAL_KHR, pImageIndex: 1 });
    app.driver.failCall({ command: "vkQueuePresentKHR", result: "VK_ERROR_OUT_OF_DATE_KHR" });
    const rejected = vk.try.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [0] } });
    expect([rejected.result, acquire()]).toEqual([VK.ERROR_OUT_OF_DATE_KHR, { result: VK.SUCCESS, pImageIndex: 0 }]);
  });

  test("has a surface whose answers can be set", () => {
    const outputs = { VkSurfaceCapabilitiesKHR: { maxImageCount: 3 }, VkPresentModeKHR: ["VK_PRESENT_MODE_FIFO_KHR"] };
    const gpu = open({ devices: [{ outputs }] }, { present: true });
    const { vk } = gpu;
    const surface = gpu.surface();
    expect(vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR({ surface })).toMatchObject({
      minImageCount: 2,
      maxImageCount: 3,
    });
    expect(vk.vkGetPhysicalDeviceSurfacePresentModesKHR({ surface })).toEqual([VK.PRESENT_MODE_FIFO_KHR]);
    expect(
      [0, 1].map((queueFamilyIndex) => vk.vkGetPhysicalDeviceSurfaceSupportKHR({ surface, queueFamilyIndex })),
    ).toEqual([true, false]);
    expect(vk.try.vkGetPhysicalDeviceSurfaceFormatsKHR({ surface, pSurfaceFormatCount: 1 })).toMatchObject({
      result: VK.INCOMPLETE,
      pSurfaceFormats: [{ format: VK.FORMAT_B8G8R8A8_UNORM }],
    });
  });
});
