// The failures of other layers that come of threads, and of what ends while something else goes on.
import { openGpu, startApp, VK, waitFor } from "@vkstrata/testkit";
import { describeLayers, exercise, expectNoComplaint } from "./support";

describeLayers((layer) => {
  const layers = [layer];

  test("instances and devices outlive one another", () => {
    const app = startApp({ layers });
    const [first, second] = [openGpu({ app }), openGpu({ app })];
    const sibling = openGpu({ app, instance: second.instance });
    first.vk.vkDestroyCommandPool({ commandPool: first.commandPool });
    first.vk.vkDestroyDevice();
    for (const { type, handle, instance } of [...app.caller.objects.live]) {
      if (type === "VkDebugUtilsMessengerEXT" && instance === first.instance) {
        first.vk.vkDestroyDebugUtilsMessengerEXT({ messenger: handle });
      }
    }
    first.vk.vkDestroyInstance();
    sibling.vk.vkDestroyCommandPool({ commandPool: sibling.commandPool });
    sibling.vk.vkDestroyDevice();
    exercise(second);
    app.destroyAll();
    // The loader has closed the library by now.
    exercise(openGpu({ app }));
    expectNoComplaint(app);
    app.close();
    expect(app.world.captureFiles()).toHaveLength(1);
    expect(app.world.records("device")).toHaveLength(4);
  });

  test.each([
    ["", "KHR"],
    ["KHR", ""],
  ])("vkWaitSemaphores%s does not block vkSignalSemaphore%s on another thread", (waits, signals) => {
    const gpu = openGpu({ layers, extensions: ["VK_KHR_timeline_semaphore"], features: ["timelineSemaphore"] });
    const semaphore = gpu.timelineSemaphore();
    const pWaitInfo = { pSemaphores: [semaphore], pValues: [1] };
    const waiter = gpu.app.spawn(() => gpu.vk[`vkWaitSemaphores${waits}`]({ pWaitInfo, timeout: -1 }));
    waiter.waitUntilBlocked();
    gpu.vk[`vkSignalSemaphore${signals}`]({ pSignalInfo: { semaphore, value: 1 } });
    expect(waiter.join().results).toEqual([VK.SUCCESS]);
    expectNoComplaint(gpu);
  });

  describe("a thread that saw work end before its vkQueueSubmit returned", () => {
    const fill = (gpu, commandBuffer, dstBuffer, label) => {
      gpu.vk.vkBeginCommandBuffer({ commandBuffer });
      gpu.label(label, () => gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 }), commandBuffer);
      gpu.vk.vkEndCommandBuffer({ commandBuffer });
    };
    test.each([
      ["records its buffer again", (gpu, { commandBuffer, dstBuffer }) => fill(gpu, commandBuffer, dstBuffer, "later")],
      [
        "frees its buffer",
        ({ vk }, { commandPool, commandBuffer }) =>
          vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers: [commandBuffer] }),
      ],
      ["destroys its pool", ({ vk }, { commandPool }) => vk.vkDestroyCommandPool({ commandPool })],
      ["destroys its semaphore", ({ vk }, { semaphore }) => vk.vkDestroySemaphore({ semaphore })],
    ])("%s", (_, act) => {
      const gpu = openGpu({ layers, driver: "test", features: ["timelineSemaphore"] });
      const { vk, app } = gpu;
      const [commandPool, dstBuffer, semaphore] = [gpu.newCommandPool(), gpu.buffer(), gpu.timelineSemaphore()];
      const [commandBuffer] = vk.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool, commandBufferCount: 1 } });
      fill(gpu, commandBuffer, dstBuffer, "submitted");
      const pNext = [{ $type: "VkTimelineSemaphoreSubmitInfo", pSignalSemaphoreValues: [7] }];
      const pSubmits = [{ pNext, pCommandBuffers: [commandBuffer], pSignalSemaphores: [semaphore] }];
      app.driver.blockReturn({ command: "vkQueueSubmit" });
      const submitter = app.spawn(() => vk.vkQueueSubmit({ pSubmits }));
      waitFor("the work to end", () => app.driver.status().waitingCalls.length > 0);
      const other = app.spawn(() => {
        vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [7] }, timeout: -1 });
        act(gpu, { commandPool, commandBuffer, dstBuffer, semaphore });
      });
      other.waitUntilStill();
      app.driver.release();
      submitter.join();
      other.join();
      expectNoComplaint(gpu);
      if (layer !== "timeline") return;
      app.close();
      expect(gpu.world.records("workload")).toMatchObject([{ labels: ["submitted"] }]);
      expect(gpu.world.records("submission")).toMatchObject([{ signals: [{ value: 7 }] }]);
    });
  });

  test("calls from an exit handler work", () => {
    const gpu = openGpu({ layers });
    exercise(gpu);
    gpu.app.exit(0, () => {
      exercise(gpu);
      gpu.app.destroyAll();
      exercise(openGpu({ app: gpu.app }));
      gpu.app.destroyAll();
    });
    expect(gpu.world.records("device")).toHaveLength(2);
  });

  test("threads submit at once to a queue that synchronizes itself", () => {
    const INTERNALLY_SYNCHRONIZED = 4;
    const gpu = openGpu({ layers, driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.9" });
    const { vk, app } = gpu;
    const pQueueCreateInfos = [{ flags: INTERNALLY_SYNCHRONIZED, pQueuePriorities: [1] }];
    const device = vk.vkCreateDevice({ pCreateInfo: { pQueueCreateInfos } });
    const queue = vk.vkGetDeviceQueue2({ device, pQueueInfo: { flags: INTERNALLY_SYNCHRONIZED } });
    app.driver.blockCall({ command: "vkQueueSubmit" });
    const first = app.spawn(() => vk.vkQueueSubmit({ queue, pSubmits: [{}] }));
    waitFor("the first to arrive", () => app.driver.status().waitingCalls.length > 0);
    const second = app.spawn(() => vk.vkQueueSubmit({ queue, pSubmits: [{}] }));
    // Of ours, only this one keeps no state for a queue.
    expect(second.waitUntilStill().finished).toBe(layer === "unique-handles");
    app.driver.release();
    for (const thread of [first, second]) thread.join();
    const submitter = () => {
      vk.vkQueueBeginDebugUtilsLabelEXT({ queue, pLabelInfo: { pLabelName: "shared" } });
      vk.vkQueueSubmit({ queue, pSubmits: [{}] });
      vk.vkQueueEndDebugUtilsLabelEXT({ queue });
      vk.vkQueueWaitIdle({ queue });
    };
    app.concurrently(100, submitter, submitter);
    expectNoComplaint(gpu);
  });

  test("threads record, allocate and submit at once", () => {
    const gpu = openGpu({ layers });
    const dstBuffer = gpu.buffer();
    const worker = (commandPool) => () => {
      const [commandBuffer] = gpu.vk.vkAllocateCommandBuffers({
        pAllocateInfo: { commandPool, commandBufferCount: 1 },
      });
      gpu.vk.vkBeginCommandBuffer({ commandBuffer });
      gpu.label("thread", () => gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 }), commandBuffer);
      gpu.vk.vkEndCommandBuffer({ commandBuffer });
      gpu.vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers: [commandBuffer] });
      gpu.vk.vkDestroyFence({ fence: gpu.vk.vkCreateFence() });
    };
    const submitter = () => {
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
      gpu.submitAndWait();
    };
    gpu.app.concurrently(300, worker(gpu.newCommandPool()), worker(gpu.newCommandPool()), submitter);
    expectNoComplaint(gpu);
  });
});
