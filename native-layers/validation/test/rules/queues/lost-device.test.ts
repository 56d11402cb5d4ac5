// A submit that loses the device may have run, and other threads may have learnt that before it returns.
import { openGpu, VK, waitFor } from "@vkstrata/testkit";
import { move, need } from "../layouts/support";
import { ONE_TIME, recorded, submit1, submit2, SYNC } from "../lifecycle/support";

const open = () => openGpu({ layers: ["validation"], driver: "test", features: SYNC, present: true });

describe.each([
  ["vkQueueSubmit", submit1],
  ["vkQueueSubmit2", submit2],
])("%s", (command, submit) => {
  test("another thread may free and destroy what the call names, once it has seen the loss", () => {
    const gpu = open();
    const { app, vk } = gpu;
    const [commandPool, semaphore, image] = [gpu.newCommandPool(), gpu.timelineSemaphore(), gpu.image()];
    const buffers = [
      recorded(gpu, { commandPool }, (_, buffer) => move(gpu, image, "UNDEFINED", "GENERAL", {}, buffer)),
    ];
    app.driver.blockCall({ command });
    const submitter = app.spawn(() => submit({ vk: vk.try }, { buffers, signals: [[semaphore, 1]] }));
    waitFor(`${command} to block`, () => app.driver.status().waitingCalls.length > 0);
    app.driver.loseDevice();
    expect(vk.try.vkGetSemaphoreCounterValue({ semaphore }).result).toBe(VK.ERROR_DEVICE_LOST);
    vk.vkDestroyCommandPool({ commandPool });
    vk.vkDestroySemaphore({ semaphore });
    app.driver.release();
    expect(submitter.join().results).toEqual([VK.ERROR_DEVICE_LOST]);
    expect(gpu).toHaveReportedNothing();
  });

  test("a program may take the call for one that did nothing, or for one that ran", () => {
    const gpu = open();
    const [image, fence, signals] = [gpu.image(), gpu.vk.vkCreateFence(), [gpu.vk.vkCreateSemaphore()]];
    const once = (record) => [recorded(gpu, { flags: ONE_TIME }, (_, buffer) => record(buffer))];
    const first = once((buffer) => move(gpu, image, "UNDEFINED", "GENERAL", {}, buffer));
    const second = once((buffer) => need(gpu, image, "GENERAL", {}, buffer));
    gpu.app.driver.loseDevice();
    for (const buffers of [first, first, second]) {
      expect(() => submit(gpu, { buffers, signals }, { fence })).toThrow("DEVICE_LOST");
    }
    gpu.vk.vkDestroyFence({ fence });
    expect(gpu).toHaveReportedNothing();
  });
});

test("a present after such a call gets no verdict on its semaphores or its layout", () => {
  const gpu = open();
  const { swapchain, images } = gpu.swapchain();
  const [acquired, rendered] = [gpu.vk.vkCreateSemaphore(), gpu.vk.vkCreateSemaphore()];
  const index = gpu.vk.vkAcquireNextImageKHR({ swapchain, semaphore: acquired, timeout: -1 });
  const buffers = [
    recorded(gpu, {}, (_, buffer) => move(gpu, images[index], "UNDEFINED", "PRESENT_SRC_KHR", {}, buffer)),
  ];
  gpu.app.driver.loseDevice();
  for (const batch of [{}, { waits: [acquired], buffers, signals: [rendered] }]) {
    expect(() => submit1(gpu, batch)).toThrow("DEVICE_LOST");
  }
  const pPresentInfo = { pWaitSemaphores: [rendered], pSwapchains: [swapchain], pImageIndices: [index] };
  expect(() => gpu.vk.vkQueuePresentKHR({ pPresentInfo })).toThrow("DEVICE_LOST");
  expect(gpu).toHaveReportedNothing();
});
