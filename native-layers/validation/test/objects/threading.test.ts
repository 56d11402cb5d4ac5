import { readFileSync } from "node:fs";
import { VK, waitFor, type Gpu } from "@vkstrata/testkit";
import { BUFFER, hex, open, setPool, UNIFORM } from "./support";

const ID = "STRATA-threading-concurrent-use";

/** Holds one thread inside `command`, and makes the second call on this one. Gives its messages. */
function overlap(gpu: Gpu, command: string, first: () => unknown, second: () => unknown) {
  const { app } = gpu;
  app.driver.blockCall({ command });
  const holder = app.spawn(first);
  waitFor(`${command} to block`, () => app.driver.status().waitingCalls.length > 0);
  const intruder = app.spawn(second);
  waitFor("the second call to end or be reported", () => intruder.finished || app.messages().length > 0);
  app.driver.release();
  holder.join();
  intruder.join();
  return gpu.takeMessages();
}

const conflictOn = (type: string, handle: bigint, command: string) => [
  { id: ID, text: expect.stringMatching(`uses ${type} ${hex(handle)} while thread \\d+ .* is in ${command},`) },
];

const openOnTestDriver = (options = {}) => open({ driver: "test", ...options });

test("the message names both threads and commands, and the second waits for the first", () => {
  const gpu = openOnTestDriver({ driver: { test: { record: ["vkResetEvent"] } }, messenger: { skip: [] } });
  const { app, vk } = gpu;
  const event = gpu.name(vk.vkCreateEvent(), "ready");
  app.driver.blockCall({ command: "vkSetEvent" });
  const first = app.spawn(() => vk.vkSetEvent({ event })).waitUntilBlocked();
  const waiter = app.spawn(() => vk.vkResetEvent({ event }));
  const second = waiter.waitUntilBlocked();
  const name = readFileSync(`/proc/${first}/comm`, "utf8").trim();
  // It gives up waiting in the end, since the first may be waiting for it.
  waiter.join();
  expect(app.driver.calls("vkResetEvent")).toHaveLength(1);
  app.driver.release();
  const [message] = gpu.takeMessages();
  expect(message.text).toContain(
    `vkResetEvent: thread ${second} "${name}" uses VkEvent ${hex(event)} while thread ${first} "${name}" is in vkSetEvent`,
  );
  expect(message.objects).toMatchObject([{ handle: event, name: "ready" }]);
});

describe("is reported", () => {
  test("a read during a write", () => {
    const gpu = openOnTestDriver();
    const { vk } = gpu;
    const fence = vk.vkCreateFence();
    const reset = () => vk.vkResetFences({ pFences: [fence] });
    expect(overlap(gpu, "vkResetFences", reset, () => vk.vkGetFenceStatus({ fence }))).toMatchObject(
      conflictOn("VkFence", fence, "vkResetFences"),
    );
  });

  test("one command buffer on two threads, without its labels", () => {
    const gpu = openOnTestDriver();
    gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "Scene" } });
    const record = () => gpu.vk.vkCmdSetLineWidth({ lineWidth: 1 });
    const messages = overlap(gpu, "vkCmdSetLineWidth", record, record);
    expect(messages).toMatchObject(conflictOn("VkCommandBuffer", gpu.commandBuffer, "vkCmdSetLineWidth"));
    expect(messages[0].commandBufferLabels).toEqual([]);
  });

  test("two command buffers of one pool", () => {
    const gpu = openOnTestDriver();
    const record = (commandBuffer: bigint) => () => gpu.vk.vkCmdSetLineWidth({ commandBuffer, lineWidth: 1 });
    expect(overlap(gpu, "vkCmdSetLineWidth", record(gpu.commandBuffer), record(gpu.newCommandBuffer()))).toMatchObject(
      conflictOn("VkCommandPool", gpu.commandPool, "vkCmdSetLineWidth"),
    );
  });

  test("a pool that is a member of a struct", () => {
    const gpu = openOnTestDriver();
    const { descriptorPool, allocate } = setPool(gpu);
    expect(overlap(gpu, "vkAllocateDescriptorSets", allocate, allocate)).toMatchObject(
      conflictOn("VkDescriptorPool", descriptorPool, "vkAllocateDescriptorSets"),
    );
  });

  test("a submission during vkDeviceWaitIdle, and the other way round", () => {
    for (const [first, second] of [
      ["vkDeviceWaitIdle", "vkQueueSubmit"],
      ["vkQueueSubmit", "vkDeviceWaitIdle"],
    ] as const) {
      const gpu = openOnTestDriver();
      const call = (command: typeof first) => () => gpu.vk[command]({});
      expect(overlap(gpu, first, call(first), call(second))).toMatchObject(conflictOn("VkQueue", gpu.queue, first));
    }
  });

  test("a reset of the pool of a set that is being updated", () => {
    const gpu = openOnTestDriver();
    const { descriptorPool, allocate } = setPool(gpu);
    const [set] = allocate();
    const reset = () => gpu.vk.vkResetDescriptorPool({ descriptorPool });
    expect(overlap(gpu, "vkUpdateDescriptorSets", updater(gpu, set), reset)).toMatchObject(
      conflictOn("VkDescriptorSet", set, "vkUpdateDescriptorSets"),
    );
  });
});

function updater(gpu: Gpu, dstSet: bigint) {
  const pBufferInfo = [{ buffer: gpu.buffer(), range: 16 }];
  return () => gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ dstSet, descriptorType: UNIFORM, pBufferInfo }] });
}

describe("depends on how the object was made:", () => {
  test.each([
    [0, [ID]],
    [VK.DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT, []],
    [VK.DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT, []],
  ])("a set with binding flags %i", (flags, ids) => {
    const gpu = openOnTestDriver({
      features: ["descriptorBindingUniformBufferUpdateAfterBind", "descriptorBindingUpdateUnusedWhilePending"],
    });
    const { vk } = gpu;
    const layout = vk.vkCreateDescriptorSetLayout({
      pCreateInfo: {
        pNext: [{ $type: "VkDescriptorSetLayoutBindingFlagsCreateInfo", pBindingFlags: [flags] }],
        flags: VK.DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
        pBindings: [{ descriptorType: UNIFORM, descriptorCount: 1 }],
      },
    });
    const descriptorPool = vk.vkCreateDescriptorPool({
      pCreateInfo: {
        flags: VK.DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT,
        maxSets: 1,
        pPoolSizes: [{ type: UNIFORM, descriptorCount: 1 }],
      },
    });
    const update = updater(
      gpu,
      vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts: [layout] } })[0],
    );
    expect(overlap(gpu, "vkUpdateDescriptorSets", update, update).map(({ id }) => id)).toEqual(ids);
  });

  test.each([
    [0, []],
    [VK.PIPELINE_CACHE_CREATE_EXTERNALLY_SYNCHRONIZED_BIT, [ID]],
  ])("a pipeline cache with flags %i", (flags, ids) => {
    const gpu = openOnTestDriver({ features: ["pipelineCreationCacheControl"] });
    const pipelineCache = gpu.vk.vkCreatePipelineCache({ pCreateInfo: { flags } });
    const pCreateInfos = [gpu.computePipelineInfo()];
    const create = () => gpu.vk.vkCreateComputePipelines({ pipelineCache, pCreateInfos });
    expect(overlap(gpu, "vkCreateComputePipelines", create, create).map(({ id }) => id)).toEqual(ids);
  });

  test.each([
    ["its own", [ID]],
    ["a repeated", []],
  ])("an event with %s handle", (which, ids) => {
    const gpu = openOnTestDriver();
    gpu.vk.vkCreateEvent();
    if (which === "a repeated") gpu.app.driver.repeatHandle("VkEvent");
    const event = gpu.vk.vkCreateEvent();
    const set = () => gpu.vk.vkSetEvent({ event });
    expect(overlap(gpu, "vkSetEvent", set, set).map(({ id }) => id)).toEqual(ids);
  });
});

describe("is valid", () => {
  test("submitting one buffer of a pool while another is recorded", () => {
    const gpu = openOnTestDriver();
    const { vk } = gpu;
    const commandBuffer = gpu.newCommandBuffer();
    vk.vkEndCommandBuffer({ commandBuffer });
    const submit = () => vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [commandBuffer] }] });
    expect(overlap(gpu, "vkCmdSetLineWidth", () => vk.vkCmdSetLineWidth({ lineWidth: 1 }), submit)).toEqual([]);
  });

  test("one thread naming an object twice in one call", () => {
    const gpu = open();
    const fence = gpu.vk.vkCreateFence();
    gpu.vk.vkResetFences({ pFences: [fence, fence] });
    gpu.app.spawn(() => gpu.vk.vkResetFences({ pFences: [fence] })).join();
    expect(gpu).toHaveReportedNothing();
  });

  test("creating and using an object while another thread is still destroying one", () => {
    const gpu = openOnTestDriver();
    const { vk } = gpu;
    const event = vk.vkCreateEvent();
    const createAndUse = () => vk.vkSetEvent({ event: vk.vkCreateEvent() });
    expect(overlap(gpu, "vkDestroyEvent", () => vk.vkDestroyEvent({ event }), createAndUse)).toEqual([]);
  });

  test("on lavapipe, threads that share what they only read, while the tables grow and churn", () => {
    const gpu = open();
    const { app, vk } = gpu;
    const dstBuffer = gpu.buffer();
    const worker = () => {
      const commandBuffer = gpu.newCommandBuffer({ commandPool: gpu.newCommandPool(), begin: false });
      const { descriptorPool, allocate } = setPool(gpu);
      return () => {
        const buffers = Array.from({ length: 40 }, () => vk.vkCreateBuffer({ pCreateInfo: BUFFER }));
        vk.vkBeginCommandBuffer({ commandBuffer });
        vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
        vk.vkEndCommandBuffer({ commandBuffer });
        allocate(4);
        vk.vkResetDescriptorPool({ descriptorPool });
        for (const buffer of buffers) vk.vkDestroyBuffer({ buffer });
      };
    };
    app.concurrently(500, worker(), worker(), worker());
    expect(gpu).toHaveReportedNothing();
  });
});

test("on lavapipe, a real race on a command buffer is reported, and the driver survives it", () => {
  const gpu = open({ messenger: { skip: [] } });
  const { app, vk } = gpu;
  const record = () => vk.vkCmdSetLineWidth({ lineWidth: 1 });
  waitFor("the threads to meet", () => {
    vk.vkEndCommandBuffer();
    vk.vkBeginCommandBuffer();
    app.concurrently(50_000, record, record);
    return app.messages().length > 0;
  });
  gpu.submitAndWait();
  expect(gpu).toHaveReported(ID);
});
