import { VK } from "@vkstrata/testkit";
import {
  atDispatch,
  crash,
  dispatch,
  dumpOfLoss,
  hex,
  METHODS,
  names,
  open,
  queueAt,
  recorded,
  SIMULTANEOUS,
  waitForDump,
  WATCHDOG,
} from "./support";

const [MARKERS, CHECKPOINTS] = ["VK_AMD_buffer_marker", "VK_NV_device_diagnostic_checkpoints"];
const without = (...remove) => ({ test: { devices: [{ extensions: { remove } }] } });
const counts = (dump) => dump.suspects.map(({ parameters }) => parameters?.groupCountX);

test.each([
  ["buffer_marker", without(), []],
  ["checkpoints", without(MARKERS), []],
  ["core", without(MARKERS, CHECKPOINTS), []],
  ["core", without(MARKERS), [CHECKPOINTS]],
  ["core", { test: { preset: "minimal" } }, []],
])("takes %s where that is the best that the device and the program leave", (breadcrumbs, driver, extensions) => {
  const gpu = open({ driver, extensions, messenger: false });
  expect(crash(gpu)).toMatchObject({ breadcrumbs, suspects: [{ command: "vkCmdDispatch", exact: true }] });
});

test("a method that the device lacks is mentioned, and another is used", () => {
  const gpu = open({ driver: without(MARKERS), settings: { breadcrumbs: "buffer_marker" } });
  expect(crash(gpu).breadcrumbs).toBe("checkpoints");
  expect(gpu.app.stderr).toMatch(/setting breadcrumbs names cannot be used/);
});

describe.each(METHODS)("with %s", (breadcrumbs) => {
  const start = (settings = {}) => open({ driver: "test", settings: { breadcrumbs, ...settings } });

  function loseInPass(gpu) {
    dispatch(gpu, 1);
    gpu.beginRenderPass();
    for (const firstVertex of [1, 2, 3]) gpu.vk.vkCmdDraw({ firstVertex });
    gpu.vk.vkCmdEndRenderPass();
    dispatch(gpu, 2);
    gpu.app.driver.loseDeviceAt({ command: "vkCmdDraw", where: { firstVertex: 2 } });
    gpu.submit();
    return dumpOfLoss(gpu);
  }

  const wholePass = ["vkCmdBeginRenderPass", "vkCmdDraw", "vkCmdDraw", "vkCmdDraw", "vkCmdEndRenderPass"];

  test("a pass is a range, and the dump says so", () => {
    const dump = loseInPass(start());
    expect(dump.suspects).toMatchObject(wholePass.map((command) => ({ command, exact: false })));
    expect(dump.verdict).toBe(
      "The device was lost in a range of 5 commands from vkCmdBeginRenderPass to vkCmdEndRenderPass.",
    );
  });

  test("marking every command finds the draw, as far as the device allows", () => {
    const { suspects } = loseInPass(start({ instrument_all_commands: true }));
    if (breadcrumbs === "core") expect(names(suspects)).toEqual(wholePass);
    else expect(suspects).toMatchObject([{ exact: true, parameters: { firstVertex: 2 } }]);
  });

  test("a buffer that is submitted twice before any wait gives two distinct executions", () => {
    const gpu = start({ dump_all_command_buffers: true });
    const buffer = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (commandBuffer) => {
      for (const count of [1, 2, 3]) dispatch(gpu, count, commandBuffer);
    });
    gpu.app.driver.pauseQueues();
    for (let round = 0; round < 3; round++) gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [buffer] }] });
    gpu.app.driver.loseDeviceAt(atDispatch(2, 2));
    gpu.app.driver.release();
    const { submissions } = dumpOfLoss(gpu).queues[0];
    expect(submissions.map(({ commandBuffers }) => commandBuffers[0].commands.map(({ state }) => state))).toEqual([
      ["finished", "finished", "finished"],
      ["finished", "begun", "not_begun"],
      ["not_begun", "not_begun", "not_begun"],
    ]);
  });

  test("the watchdog names a hang on each of two queues", () => {
    const gpu = start(WATCHDOG);
    const queues = [gpu.queue, queueAt(gpu, 0, 1)];
    queues.forEach((queue, family) => {
      const buffer = recorded(gpu, { commandPool: gpu.newCommandPool(family) }, (commandBuffer) => {
        for (const count of [1, 2, 3]) dispatch(gpu, 10 * family + count, commandBuffer);
      });
      gpu.app.driver.hangAt(atDispatch(10 * family + 2));
      gpu.vk.vkQueueSubmit({ queue, pSubmits: [{ pCommandBuffers: [buffer] }] });
    });
    const dump = waitForDump(gpu, ({ suspects }) => suspects.length > 1);
    expect(counts(dump)).toEqual([2, 12]);
    expect(dump.suspects).toMatchObject(queues.map((queue) => ({ exact: true, queue: { handle: hex(queue) } })));
    gpu.app.driver.release();
  });

  test("a queue that runs a hung buffer to its end does not hide the other's hang", () => {
    const gpu = start();
    const buffer = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (commandBuffer) => {
      for (const count of [1, 2, 3]) dispatch(gpu, count, commandBuffer);
    });
    gpu.app.driver.hangAt(atDispatch(2));
    for (const queue of [gpu.queue, queueAt(gpu, 1)]) {
      gpu.vk.vkQueueSubmit({ queue, pSubmits: [{ pCommandBuffers: [buffer] }] });
    }
    gpu.app.driver.loseDevice();
    // Only checkpoints are kept for each queue.
    expect(counts(dumpOfLoss(gpu))).toEqual(breadcrumbs === "checkpoints" ? [2] : [1, 2, 3]);
  });

  test("a buffer that is recorded anew is judged by its new commands", () => {
    const gpu = start();
    for (let round = 0; round < 3; round++) {
      for (const count of [1, 2, 3]) dispatch(gpu, count);
      gpu.submitAndWait();
    }
    expect(crash(gpu)).toMatchObject({ suspects: [{ index: 0 }], queues: [{ submitted: 4, finished: 3 }] });
  });
});

test("a batch that can take no buffers of the layer's is one range", () => {
  const gpu = open({ driver: "test" });
  for (const count of [1, 2]) dispatch(gpu, count);
  gpu.app.driver.loseDeviceAt(atDispatch(2));
  gpu.submit({ pNext: [{ $type: "VkDeviceGroupSubmitInfo", pCommandBufferDeviceMasks: [1] }] });
  expect(counts(dumpOfLoss(gpu))).toEqual([1, 2]);
});

test("protected buffers and batches get nothing added", () => {
  const driver = { test: { record: ["vkQueueSubmit", "vkCmdWriteBufferMarkerAMD"] } };
  const gpu = open({ driver });
  const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
  const pCommandBuffers = [recorded(gpu, { commandPool }, (commandBuffer) => dispatch(gpu, 1, commandBuffer))];
  const pNext = [{ $type: "VkProtectedSubmitInfo", protectedSubmit: true }];
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext, pCommandBuffers }] });
  expect(gpu.app.driver.calls()).toMatchObject([{ params: { pSubmits: [{ commandBufferCount: 1 }] } }]);
});

test("without memory for marks it says so, and still lists the guilty command", () => {
  const gpu = open({ driver: "test" });
  gpu.app.driver.failCall({ command: "vkAllocateMemory", result: "VK_ERROR_OUT_OF_DEVICE_MEMORY" });
  dispatch(gpu, 1);
  gpu.submitAndWait();
  dispatch(gpu, 2);
  expect(counts(crash(gpu))).toEqual([2, 99]);
  expect(gpu.app.stderr).toMatch(/no memory for breadcrumbs \(VK_ERROR_OUT_OF_DEVICE_MEMORY\)/);
});

test("a submission that the driver refuses is forgotten", () => {
  const gpu = open({ driver: "test" });
  gpu.app.driver.failCall({ command: "vkQueueSubmit", result: "VK_ERROR_OUT_OF_HOST_MEMORY" });
  expect(gpu.vk.try.vkQueueSubmit({ pSubmits: [{}, {}] }).result).toBe(VK.ERROR_OUT_OF_HOST_MEMORY);
  expect(crash(gpu)).toMatchObject({ suspects: [{ exact: true }], queues: [{ submitted: 1, finished: 0 }] });
});
