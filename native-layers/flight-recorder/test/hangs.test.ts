// Real hangs, on drivers that have no vendor extension.
import { readdirSync } from "node:fs";
import { describeWith, VK, waitFor } from "@vkstrata/testkit";
import {
  dispatch,
  dumps,
  hex,
  names,
  open,
  recorded,
  requestDump,
  SIMULTANEOUS,
  timelineBatch,
  waitForDump,
  waitForEvent,
  WATCHDOG,
} from "./support";

const COMPUTE = VK.PIPELINE_BIND_POINT_COMPUTE;
const stuckIn = (command) => (dump) => names(dump.suspects).join() === command;

function realHangs(driver) {
  const watched = (more = {}) => open({ driver, settings: WATCHDOG, features: ["timelineSemaphore"], ...more });

  test("a wait for an event that nobody sets is named, with the thread that waits for it", () => {
    const gpu = watched();
    const [event, dstBuffer] = [gpu.name(gpu.vk.vkCreateEvent(), "upload done"), gpu.buffer()];
    const fence = gpu.name(gpu.vk.vkCreateFence(), "frame fence");
    const waiter = gpu.app.spawn(() => gpu.vk.vkWaitForFences({ pFences: [fence], waitAll: true, timeout: -1 }));
    waiter.waitUntilBlocked();
    gpu.label("Frame", () => {
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
      gpu.label("Upload", () => waitForEvent(gpu, event));
      gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 8 });
    });
    gpu.submit({ fence });

    const dump = waitForDump(gpu, stuckIn("vkCmdWaitEvents"));
    expect(dump).toMatchObject({ reason: "watchdog", breadcrumbs: "core" });
    expect(dump.suspects).toMatchObject([{ exact: true, index: 3, labels: ["Frame", "Upload"] }]);
    expect(dump.suspects[0].parameters["pEvents[0]"]).toBe(`VkEvent ${hex(event)} "upload done"`);
    const states = dump.queues[0].submissions[0].commandBuffers[0].commands.map(({ state }) => state);
    expect(states).toEqual([...Array(3).fill("finished"), "begun", ...Array(3).fill("not_begun")]);
    expect(dump.threads).toMatchObject([{ command: "vkWaitForFences", objects: [{ name: "frame fence" }] }]);
    expect(dump.waits).toMatchObject([
      { object: { name: "upload done" }, outlook: "never" },
      { object: { name: "frame fence" }, outlook: "pending", signaller: expect.stringMatching(/^submission 1 on/) },
    ]);
    expect(dump.verdict).toMatch(/^The GPU made no progress for 150 ms in vkCmdWaitEvents inside "Frame" › "Upload"; /);

    gpu.vk.vkSetEvent({ event });
    expect(waiter.join().results).toEqual([VK.SUCCESS]);
  });

  test("a dispatch that does not end is named, with its pipeline, shader and sets", () => {
    const gpu = watched();
    const descriptorType = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType, buffer: gpu.buffer() }]);
    const glsl = "layout(binding = 0) buffer B { uint n; }; void main() { atomicAdd(n, 1); }";
    const shader = gpu.name(gpu.shader("comp", glsl), "count.comp");
    const pipeline = gpu.name(gpu.computePipeline({ shader, layout }), "counter");
    gpu.vk.vkDestroyShaderModule({ shaderModule: shader });
    gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline });
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [gpu.name(set, "totals")] });
    dispatch(gpu, 1);
    gpu.vk.vkCmdDispatch({ groupCountX: 65535, groupCountY: 32000, groupCountZ: 1 });
    dispatch(gpu, 2);
    gpu.submit();

    const dump = waitForDump(gpu, ({ suspects }) => suspects[0]?.parameters.groupCountX === 65535);
    gpu.app.kill();
    expect(dump.suspects).toMatchObject([
      {
        command: "vkCmdDispatch",
        exact: true,
        pipeline: { name: "counter" },
        shaders: [{ stage: "VK_SHADER_STAGE_COMPUTE_BIT", entryPoint: "main", module: { name: "count.comp" } }],
        descriptorSets: [{ name: "totals", role: "set 0" }],
      },
    ]);
  });

  test("a draw that does not end is among the suspects of its pass", () => {
    const gpu = watched();
    const dstBuffer = gpu.buffer();
    gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
    gpu.label("Scene", () => {
      gpu.beginRenderPass();
      gpu.vk.vkCmdBindPipeline({ pipeline: gpu.name(gpu.graphicsPipeline(), "white") });
      gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 2 ** 30 });
      gpu.vk.vkCmdEndRenderPass();
    });
    gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 8 });
    gpu.submit();
    const dump = waitForDump(gpu, ({ suspects }) => names(suspects).includes("vkCmdDraw"));
    gpu.app.kill();
    expect(dump.verdict).toMatch(
      /a range of 4 commands from vkCmdBeginRenderPass to vkCmdEndRenderPass inside "Scene"/,
    );
    expect(dump.suspects[2]).toMatchObject({
      exact: false,
      pipeline: { name: "white" },
      shaders: [{ stage: "VK_SHADER_STAGE_VERTEX_BIT" }, { stage: "VK_SHADER_STAGE_FRAGMENT_BIT" }],
    });
  });

  test("a hang in a secondary is placed in the execution that hangs", () => {
    const gpu = watched();
    const [event, dstBuffer] = [gpu.vk.vkCreateEvent(), gpu.buffer()];
    const secondary = recorded(gpu, { secondary: true, begin: { flags: SIMULTANEOUS } }, (commandBuffer) => {
      gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
      waitForEvent(gpu, event, commandBuffer);
      gpu.vk.vkCmdResetEvent({ commandBuffer, event, stageMask: VK.PIPELINE_STAGE_ALL_COMMANDS_BIT });
    });
    const execute = () => gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] });
    for (const label of ["first", "second", "third"]) gpu.label(label, execute);
    gpu.vk.vkSetEvent({ event });
    gpu.submit();
    const dump = waitForDump(gpu, ({ waits }) => waits.length > 0);
    gpu.app.kill();
    const commandBuffer = { handle: hex(secondary) };
    expect(dump.suspects).toMatchObject([{ command: "vkCmdWaitEvents", labels: ["second"], commandBuffer }]);
  });

  test("a wait for a timeline value that nothing signals is called out", () => {
    const gpu = watched();
    const semaphore = gpu.name(gpu.timelineSemaphore(3), "uploads");
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    gpu.submit(timelineBatch({ waits: [[semaphore, 7]] }));
    const dump = waitForDump(gpu);
    expect(dump.suspects).toEqual([]);
    expect(dump.semaphores).toMatchObject([{ semaphore: { name: "uploads" }, timeline: true, value: 3 }]);
    expect(dump.queues[0].submissions).toMatchObject([{ state: "not_begun", waits: [{ value: 7 }] }]);
    expect(dump.verdict).toMatch(/"uploads" to go from 3 to 7, which nothing submitted will signal\.$/);
    gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 7 } });
    gpu.vk.vkQueueWaitIdle();
  });
}

describe("lavapipe", () => realHangs("lavapipe"));
describeWith("swiftshader")("SwiftShader", () => realHangs("swiftshader"));

describe("the watchdog", () => {
  /** A second device's stall proves that the time has passed, whatever the machine's load. */
  function outlastTimeout(gpu) {
    const other = open({ app: gpu.app });
    for (let round = 1; round <= 3; round++) {
      const event = other.vk.vkCreateEvent();
      waitForEvent(other, event);
      other.submit();
      waitForDump(other, ({ waits }) => waits[0]?.object.handle === hex(event));
      other.vk.vkSetEvent({ event });
      other.vk.vkQueueWaitIdle();
      other.vk.vkBeginCommandBuffer();
    }
    return dumps(gpu).filter(({ device }) => device.handle === hex(gpu.device));
  }

  test("stays quiet while the host sleeps, with work that has finished but was never waited for", () => {
    const gpu = open({ driver: "test", settings: WATCHDOG });
    dispatch(gpu, 1);
    gpu.submit();
    gpu.vk.vkQueueBindSparse({ pBindInfo: [{}] });
    gpu.vk.vkQueueSubmit({ fence: gpu.vk.vkCreateFence() });
    expect(outlastTimeout(gpu)).toEqual([]);
  });

  test("dumps one stall once", () => {
    const gpu = open({ driver: "test", settings: WATCHDOG });
    const event = gpu.vk.vkCreateEvent();
    waitForEvent(gpu, event);
    gpu.submit();
    expect(outlastTimeout(gpu)).toHaveLength(1);
    gpu.vk.vkSetEvent({ event });
  });

  test("stays quiet while one long buffer advances, and while another queue waits for it", () => {
    const gpu = open({ driver: "test", settings: { watchdog_timeout_ms: 1500 }, features: ["timelineSemaphore"] });
    const semaphore = gpu.timelineSemaphore();
    const queue = gpu.vk.vkGetDeviceQueue({ queueIndex: 1 });
    gpu.vk.vkQueueSubmit({ queue, pSubmits: [timelineBatch({ waits: [[semaphore, 1]] })] });
    for (let count = 0; count < 100; count++) dispatch(gpu, 1);
    gpu.app.driver.hangAt({ command: "vkCmdDispatch", times: Infinity, durationMs: 25 });
    gpu.submit(timelineBatch({ signals: [[semaphore, 1]] }));
    gpu.vk.vkDeviceWaitIdle();
    expect(dumps(gpu)).toEqual([]);
  });

  test("sees a stuck queue beside one that stays busy", () => {
    const gpu = open({ driver: "test", settings: WATCHDOG });
    const queue = gpu.vk.vkGetDeviceQueue({ queueIndex: 1 });
    const event = gpu.vk.vkCreateEvent();
    waitForEvent(gpu, event);
    gpu.submit();
    const dump = waitFor("the dump", () => (gpu.vk.vkQueueSubmit({ queue, pSubmits: [{}] }), dumps(gpu)[0]));
    expect(names(dump.suspects)).toEqual(["vkCmdWaitEvents"]);
    gpu.vk.vkSetEvent({ event });
  });

  test("ends with an instance whose device the program forgot", () => {
    const gpu = open({ driver: "test", settings: WATCHDOG, messenger: false });
    const tasks = `/proc/${gpu.app.pid}/task`;
    const threads = () => readdirSync(tasks).length;
    const before = threads();
    gpu.vk.vkDestroyInstance();
    expect(waitFor("its thread to end", () => threads() === before - 1)).toBe(true);
    gpu.app.kill();
  });

  test("can abort the program after its dump", () => {
    const gpu = open({ settings: { ...WATCHDOG, watchdog_action: "abort" } });
    waitForEvent(gpu, gpu.vk.vkCreateEvent());
    expect(() => gpu.submitAndWait()).toThrow(/SIGABRT/);
    expect(gpu.world.records("crash")).toMatchObject([{ reason: "watchdog" }]);
  });
});

test("a dump on demand shows a stuck queue, and later that it is idle", () => {
  const gpu = open({ settings: { trigger_file: "trigger" } });
  const event = gpu.vk.vkCreateEvent();
  waitForEvent(gpu, event);
  gpu.submit();
  const dump = waitFor("the queue to get there", () => [requestDump(gpu)].find(stuckIn("vkCmdWaitEvents")));
  expect(dump.verdict).toMatch(/^A dump was requested in vkCmdWaitEvents/);
  gpu.vk.vkSetEvent({ event });
  gpu.vk.vkQueueWaitIdle();
  expect(requestDump(gpu)).toMatchObject({ suspects: [], queues: [{ submitted: 1, finished: 1 }] });
});
