import { loadModel } from "@vkstrata/model";
import { VK } from "@vkstrata/testkit";
import { fillWord, open, words } from "./helpers";
import { RandomCalls } from "./random-calls";

const model = loadModel({ supplements: true });
const PORTABILITY = "VK_KHR_portability_subset";

/** With every extension on, and the driver's own handles and functions, which the loader cannot get in the way of. */
function openEverything(record: boolean) {
  const extensions = Object.values(model.extensions).flatMap(({ name, device }) =>
    device && name !== PORTABILITY ? [name] : [],
  );
  const gpu = open({ preset: "everything", record: true }, { extensions });
  const { native, driver } = gpu.app;
  const instance = driver.calls("vkCreateInstance")[0].params.pInstance as bigint;
  const physicalDevice = driver.calls("vkCreateDevice")[0].params.physicalDevice as bigint;
  const lookUp = native.symbol("vk_icdGetInstanceProcAddr", native.libraryOf(gpu.vk.procAddress("vkCmdDraw")));
  const first = { instance, physicalDevice, device: gpu.device, queue: gpu.queue, commandBuffer: gpu.commandBuffer };
  driver.clearCalls();
  driver.record(record);
  const commands = Object.values(model.commands).filter(
    ({ name, params }) => params[0].name in first && !/ProcAddr$|^vkDestroy(Instance|Device)$/.test(name),
  );
  const call = ({ name, params: [{ name: key }] }, params = {}) =>
    gpu.vk.with({ via: native.call(lookUp, instance, name) }).call(name, { ...params, [key]: first[key] });
  return { gpu, driver, commands, call };
}

test("every command of the registry is accepted, and gives fresh handles", () => {
  const { gpu, driver, commands, call } = openEverything(true);
  const unhappy = {};
  const created: bigint[] = [];
  for (const command of commands) {
    const outcome = call(command);
    if (command.returnType === "VkResult" && (outcome.result as number) < 0)
      unhappy[command.name.replace(/2?(KHR)?$/, "")] = outcome.result;
    const output = command.params.at(-1);
    if (command.name.startsWith("vkCreate") && !output.length && model.handles[output.type])
      created.push(outcome[output.name] as bigint);
  }
  // What is left is what a zero cannot be: an image format, memory to map, a swapchain.
  expect(Object.keys(unhappy).sort()).toEqual([
    "vkAcquireNextImage",
    "vkGetPhysicalDeviceImageFormatProperties",
    "vkMapMemory",
  ]);
  expect(created.length).toBeGreaterThan(50);
  expect(new Set([0n, ...created]).size).toBe(created.length + 1);
  expect([...new Set(driver.calls().map(({ command }) => command))]).toEqual(commands.map(({ name }) => name));
  gpu.app.kill();
});

test.each([
  [1, false],
  [2, true],
])("thousands of invalid calls do no harm (seed %i, recording %s)", (seed, record) => {
  const { gpu, driver, commands, call } = openEverything(record);
  const random = new RandomCalls(model, seed);
  const remember = (type, handle) => handle && random.handles.set(type, [...(random.handles.get(type) ?? []), handle]);
  remember("VkBuffer", gpu.buffer());
  remember("VkCommandBuffer", gpu.newCommandBuffer({ secondary: true }));
  // These would wait for ever, rightly, for a queue that waits for an event.
  const canonical = commands.filter(({ name, alias }) => !alias && !name.endsWith("WaitIdle"));
  for (let round = 0; round < 4; round++) {
    for (const command of canonical) {
      const outcome = call(command, random.members(command.params));
      const { name, type } = command.params.at(-1);
      if (/^vk(Create|Allocate)/.test(command.name) && model.handles[type])
        [outcome[name]].flat().forEach((handle) => remember(type, handle));
      if (command.name.startsWith("vkCmd")) continue;
      call(model.commands.vkQueueSubmit, { pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }] });
    }
  }
  expect(driver.calls("vkCmdDraw")).toHaveLength(record ? 4 : 0);
  expect(random.handles.size).toBeGreaterThan(25);
  gpu.app.kill();
});

test("mistakes that would hang a real queue do not hang this one", () => {
  const gpu = open();
  const { vk, commandBuffer } = gpu;
  const queryPool = vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1 } });
  const buffer = gpu.buffer();
  vk.vkCmdExecuteCommands({ pCommandBuffers: [commandBuffer, commandBuffer] });
  vk.vkCmdFillBuffer({ dstBuffer: buffer, dstOffset: 4, size: 2 ** 50, data: 1 });
  gpu.submitAndWait({ pWaitSemaphores: [vk.vkCreateSemaphore()] });
  expect(words(gpu, buffer, 2)).toEqual([0, 1]);
  const flags = VK.QUERY_RESULT_WAIT_BIT;
  expect(vk.try.vkGetQueryPoolResults({ queryPool, queryCount: 1, dataSize: 4, flags }).result).toBe(VK.NOT_READY);
});

test("threads can create, record, submit and wait at once", () => {
  const gpu = open();
  const { vk, app } = gpu;
  const buffer = gpu.buffer();
  const worker = (queueIndex) => {
    const queue = vk.vkGetDeviceQueue({ queueIndex });
    const commandBuffer = gpu.newCommandBuffer({ commandPool: gpu.newCommandPool() });
    return () => {
      const fence = vk.vkCreateFence();
      vk.vkBeginCommandBuffer({ commandBuffer });
      fillWord(gpu, buffer, queueIndex, queueIndex + 1, commandBuffer);
      vk.vkQueueSubmit({ queue, pSubmits: [{ pCommandBuffers: [commandBuffer] }], fence });
      vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
      vk.vkDestroyFence({ fence });
    };
  };
  const workers = [0, 1, 2].map(worker);
  app.driver.record(["vkDestroyFence"]);
  app.concurrently(1000, ...workers);
  expect(new Set(app.driver.calls().map(({ params }) => params.fence)).size).toBe(3000);
  expect(app.driver.status().liveObjects.VkFence).toBeUndefined();
  expect(words(gpu, buffer, 3)).toEqual([1, 2, 3]);
});

test("memory stays flat while nothing is recorded", () => {
  const { vk, app, commandPool } = open();
  const descriptorPool = vk.vkCreateDescriptorPool();
  const heapAfterChurn = () => {
    app.repeat(6000, () => {
      vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts: [0n, 0n] } });
      vk.vkResetDescriptorPool({ descriptorPool });
      vk.vkDestroySampler({ sampler: vk.vkCreateSampler() });
      const pCommandBuffers = vk.vkAllocateCommandBuffers({ pAllocateInfo: { commandPool, commandBufferCount: 1 } });
      vk.vkCmdDraw({ commandBuffer: pCommandBuffers[0] });
      vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers }] });
      vk.vkFreeCommandBuffers({ commandPool, pCommandBuffers });
    });
    return app.native.memoryUse().heapBytes;
  };
  const warm = heapAfterChurn();
  expect(heapAfterChurn() - warm).toBeLessThan(6000);
});
