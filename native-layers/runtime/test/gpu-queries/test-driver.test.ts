// What the timeline and the profile layer both owe, on devices that lavapipe cannot be.
import { openGpu, VK } from "@vkstrata/testkit";
import { FRAME_END, notesOf, recorded, SIMULTANEOUS, submit, workloadsOf } from "./support";

const HANG_MS = 50;
const TRANSFER_FAMILY = 2;

describe.each(["timeline", "profile"])("%s", (layer) => {
  const open = (device = {}, more = {}) =>
    openGpu({
      layers: [layer],
      settings: { "profile.periodic_frame": 1 },
      driver: { test: { devices: [device] } },
      extensions: ["VK_EXT_frame_boundary"],
      features: ["frameBoundary"],
      ...more,
    });
  const fill = (gpu, commandBuffer = gpu.commandBuffer, dstBuffer = gpu.buffer()) =>
    gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
  const family = (timestampValidBits) => [{ queueFlags: ["VK_QUEUE_GRAPHICS_BIT"], queueCount: 1, timestampValidBits }];

  test.each([
    ["a period of 52.5 ns", { limits: { timestampPeriod: 52.5 } }],
    ["a period of 0.25 ns", { limits: { timestampPeriod: 0.25 } }],
    ["36 bits, which have wrapped", { queueFamilies: family(36), clockOffsetNs: 2n ** 50n }],
    ["no calibration", { extensions: { remove: ["VK_EXT_calibrated_timestamps"] } }],
  ])("times are on the capture's clock with %s", (_, device) => {
    const gpu = open(device);
    gpu.app.driver.hangAt({ command: "vkCmdFillBuffer", durationMs: HANG_MS, times: 2 });
    fill(gpu);
    fill(gpu);
    gpu.submitAndWait();
    gpu.submitAndWait({ pNext: [FRAME_END] });
    const [first, second] = workloadsOf(gpu);
    for (const { gpuNs } of [first, second]) expect(gpuNs).toBeGreaterThan(HANG_MS * 0.99e6);
    expect(first.gpuStartNs).toBeGreaterThanOrEqual(first.submitNs);
    expect(second.gpuStartNs).toBeGreaterThan(first.gpuStartNs + first.gpuNs * 0.99);
    expect(second.gpuStartNs + second.gpuNs).toBeLessThan(gpu.world.records("frame")[0].endNs);
  });

  test("calibration shows how long work waited before it began", () => {
    const gpu = open();
    gpu.app.driver.hangAt({ command: "vkCmdSetLineWidth", durationMs: HANG_MS });
    gpu.vk.vkCmdSetLineWidth({ lineWidth: 1 });
    fill(gpu);
    gpu.submitAndWait();
    const [{ submitNs, gpuStartNs }] = workloadsOf(gpu);
    expect(gpuStartNs - submitNs).toBeGreaterThan(HANG_MS * 0.9e6);
  });

  test("a queue without timestamps gives one note, and the workloads", () => {
    const gpu = open({ queueFamilies: family(0) });
    gpu.app.driver.record(["vkCmdWriteTimestamp"]);
    fill(gpu);
    fill(gpu);
    gpu.submitAndWait();
    expect(gpu.app.driver.calls()).toEqual([]);
    expect(workloadsOf(gpu).map(({ gpuNs }) => gpuNs)).toEqual([undefined, undefined]);
    expect(notesOf(gpu)).toEqual(["no-timestamps"]);
    expect(gpu.app.stderr).toMatch(/^vkstrata \w+: a queue family has no timestamps.*\n$/);
  });

  test("a transfer queue is timed with no command that it lacks", () => {
    const gpu = open({}, { queueFamily: TRANSFER_FAMILY });
    gpu.app.driver.record(["vkCmdResetQueryPool", "vkCmdCopyQueryPoolResults", "vkCmdSetEvent", "vkCmdBeginQuery"]);
    const commandBuffer = recorded(gpu, {}, (buffer) => fill(gpu, buffer));
    for (let count = 0; count < 3; count++) {
      submit(gpu, [commandBuffer]);
      gpu.vk.vkQueueWaitIdle();
    }
    submit(gpu, [recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (buffer) => fill(gpu, buffer))]);
    expect(gpu.app.driver.calls()).toEqual([]);
    const starts = workloadsOf(gpu).map(({ gpuStartNs }) => gpuStartNs);
    expect([new Set(starts).size, starts.indexOf(undefined)]).toEqual([4, 3]);
    expect(notesOf(gpu)).toEqual(["simultaneous-use"]);
  });

  test("a protected command buffer gets no query", () => {
    const gpu = open({ features: { protectedMemory: true } }, { features: ["protectedMemory"], extensions: [] });
    const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
    const [commandBuffer] = gpu.vk.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool, commandBufferCount: 1 } });
    gpu.app.driver.record(["vkCmdWriteTimestamp", "vkCmdBeginQuery", "vkCmdResetQueryPool"]);
    gpu.vk.vkBeginCommandBuffer({ commandBuffer });
    fill(gpu, commandBuffer);
    expect(gpu.app.driver.calls()).toEqual([]);
    workloadsOf(gpu);
    expect(notesOf(gpu)).toEqual(["no-queries"]);
  });

  test("a secondary that runs twice in one primary is not given its second times twice", () => {
    const gpu = open();
    const secondary = recorded(gpu, { secondary: true, begin: { flags: SIMULTANEOUS } }, (buffer) => fill(gpu, buffer));
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary, secondary] });
    gpu.submitAndWait();
    expect(workloadsOf(gpu).map(({ gpuNs }) => gpuNs !== undefined)).toEqual([false, true]);
    expect(notesOf(gpu)).toEqual(["repeated-secondary"]);
  });

  test.each(["vkCreateQueryPool", "vkAllocateMemory", "vkCreateEvent"])(
    "if its own %s fails, the work runs and later work is timed",
    (command) => {
      const gpu = open();
      const dstBuffer = gpu.buffer();
      gpu.app.driver.failCall({ command, result: "VK_ERROR_OUT_OF_DEVICE_MEMORY", times: 1 });
      for (const data of [1, 2]) {
        gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4, data });
        gpu.submitAndWait();
        expect(gpu.read(dstBuffer)[0]).toBe(data);
      }
      expect(workloadsOf(gpu)).toMatchObject([{}, { gpuNs: expect.any(Number) }]);
      expect(gpu.app.stderr.trim().split("\n")).toHaveLength(1);
    },
  );

  test("a lost device leaves its workloads without times, and none of the layer's objects behind", () => {
    const gpu = open();
    gpu.app.driver.loseDeviceAt({ command: "vkCmdFillBuffer" });
    fill(gpu);
    gpu.submit();
    expect(gpu.vk.try.vkQueueWaitIdle().result).toBe(VK.ERROR_DEVICE_LOST);
    gpu.app.driver.record(["vkDestroyQueryPool", "vkDestroyEvent"]);
    gpu.app.destroyAll();
    expect(new Set(gpu.app.driver.calls().map(({ command }) => command)).size).toBe(2);
    expect(workloadsOf(gpu).map(({ gpuNs }) => gpuNs)).toEqual([undefined]);
  });

  test("memory stays flat over a long run", () => {
    const gpu = open({}, { timeoutMs: 300_000 });
    const [dstBuffer, { vk, commandPool }] = [gpu.buffer(), gpu];
    const run = (frames) => {
      gpu.app.repeat(frames, () => {
        const [commandBuffer] = vk.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool, commandBufferCount: 1 } });
        vk.vkBeginCommandBuffer({ commandBuffer });
        fill(gpu, commandBuffer, dstBuffer);
        vk.vkEndCommandBuffer({ commandBuffer });
        submit(gpu, [commandBuffer], { pNext: [FRAME_END] });
        vk.vkQueueWaitIdle();
        vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers: [commandBuffer] });
      });
      return gpu.app.native.memoryUse().heapBytes;
    };
    // Sanitizers make each frame many times slower.
    const frames = process.env.VKSTRATA_SANITIZE ? 2000 : 10_000;
    const warm = run(frames);
    // Less than the smallest allocation for each frame.
    expect(run(frames) - warm).toBeLessThan(process.env.VKSTRATA_SANITIZE ? 200_000 : 8 * frames);
  }, 300_000);
});
