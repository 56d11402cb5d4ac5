import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { VK } from "@vkstrata/testkit";
import {
  atDispatch,
  crash,
  dispatch,
  dumpOfLoss,
  dumps,
  filesIn,
  hex,
  open,
  queueAt,
  requestDump,
  timelineBatch,
} from "./support";

const start = (more = {}) => open({ driver: "test", features: ["timelineSemaphore"], ...more });
const commandsOf = (dump) => dump.queues[0].submissions[0].commandBuffers[0].commands;

function lose(gpu) {
  gpu.app.driver.loseDevice();
  return dumpOfLoss(gpu);
}

test("the file and the record say the same", () => {
  const gpu = start();
  gpu.name(gpu.commandBuffer, "main");
  gpu.vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "queue" } });
  gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "carried" } });
  gpu.submitAndWait();
  const dump = crash(gpu);
  const suspect = { command: "vkCmdDispatch", labels: ["queue", "carried"], commandBuffer: { name: "main" } };
  const shared = {
    reason: "device_lost",
    failedCall: "vkDeviceWaitIdle",
    verdict: 'The device was lost in vkCmdDispatch inside "queue" › "carried".',
    system: { gpu: "vkstrata test device 0", pid: gpu.app.pid, os: expect.stringMatching(/^Linux /) },
    suspects: [suspect],
  };
  expect(dump).toMatchObject(shared);
  expect(dump.suspects[0].parameters).toEqual({ groupCountX: 99, groupCountY: 1, groupCountZ: 1 });
  const [dumpFile] = filesIn(gpu.world.captureDirectory, ".yaml");
  expect(gpu.world.records("crash")).toMatchObject([{ ...shared, dumpFile }]);
  expect(gpu.app.stderr).toBe(`vkstrata flight-recorder: ${shared.verdict} The dump is "${dumpFile}".\n`);
});

test.each(["vkGetFenceStatus", "vkAllocateMemory", "vkQueueSubmit"])("a loss is caught from %s", (command) => {
  const gpu = start();
  const parameters = command === "vkGetFenceStatus" ? { fence: gpu.vk.vkCreateFence() } : {};
  gpu.app.driver.failCall({ command, result: "VK_ERROR_DEVICE_LOST", times: 2 });
  for (let round = 0; round < 2; round++) expect(gpu.vk.call(command, parameters).result).toBe(VK.ERROR_DEVICE_LOST);
  expect(dumps(gpu)).toMatchObject([{ reason: "device_lost", failedCall: command, suspects: [] }]);
});

test("parameters are copied at any depth, and outlive the program's memory", () => {
  const gpu = start({ features: ["synchronization2"] });
  const buffer = gpu.name(gpu.buffer(), "particles");
  const barrier = { buffer, size: VK.WHOLE_SIZE, srcAccessMask: VK.ACCESS_2_SHADER_WRITE_BIT };
  gpu.vk.vkCmdPipelineBarrier2({ pDependencyInfo: { pBufferMemoryBarriers: [{}, barrier] } });
  gpu.vk.vkCmdPushConstants({ pValues: Uint8Array.of(1, 2, 3, 4, 255, 0, 0, 16) });
  gpu.vk.vkCmdSetViewport({ pViewports: [{ x: 0.1, y: -Infinity, width: NaN }] });
  gpu.vk.vkCmdDrawIndexed({ vertexOffset: -5 });
  const pNext = [{ $type: "VkDeviceGroupRenderPassBeginInfo", deviceMask: 1 }];
  gpu.vk.vkCmdBeginRenderPass({ pRenderPassBegin: { pNext } });
  gpu.vk.vkCmdEndRenderPass();
  expect(commandsOf(crash(gpu)).map(({ parameters }) => parameters ?? {})).toMatchObject([
    {
      "pDependencyInfo.pBufferMemoryBarriers[0].buffer": "VK_NULL_HANDLE",
      "pDependencyInfo.pBufferMemoryBarriers[1].buffer": `VkBuffer ${hex(buffer)} "particles"`,
      "pDependencyInfo.pBufferMemoryBarriers[1].size": "0xffffffffffffffff",
      "pDependencyInfo.pBufferMemoryBarriers[1].srcAccessMask": "VK_ACCESS_2_SHADER_WRITE_BIT",
      "pDependencyInfo.pImageMemoryBarriers": "NULL",
    },
    { size: 8, pValues: "01020304 ff000010" },
    { "pViewports[0].x": 0.1, "pViewports[0].y": -Infinity, "pViewports[0].width": NaN },
    { vertexOffset: -5 },
    {
      "pRenderPassBegin.pNext<VkDeviceGroupRenderPassBeginInfo>.deviceMask": 1,
      contents: "VK_SUBPASS_CONTENTS_INLINE",
    },
    {},
    { groupCountX: 99 },
  ]);
});

test("any label or name reads back as it was, and none reaches the terminal raw", () => {
  const texts = [
    ...["null", "true", "0x10", "~", "", " padded ", "a: b # c", "- [x, {y}]", "*alias &anchor !!tag", "%TAG"],
    ...["\"double\" and 'single'", 'only "double"', "back\\slash\\", "two\nlines\r\n---\n...\n", "\ttab"],
    ...["\x1b[2J\x07\x7f", "\u0085\u009b\u00a0\u2028\u202e\ufeff\uffff", "日本語 🙂", "vk: x", "{}{0}%s%n"],
  ];
  const gpu = start();
  const name = texts.join("|");
  gpu.name(gpu.commandBuffer, name);
  for (const pLabelName of texts) gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName } });
  const broken = Uint8Array.of(0x61, 0xff, 0xc0, 0xaf, 0xed, 0xa0, 0x80, 0xe2, 0x82, 0);
  gpu.vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: broken } });
  const [suspect] = crash(gpu).suspects;
  expect(suspect.labels).toEqual([...texts, `a${"\ufffd".repeat(8)}`]);
  expect(suspect.commandBuffer.name).toBe(name);
  const file = readFileSync(filesIn(gpu.world.captureDirectory, ".yaml")[0], "utf8");
  for (const output of [file, gpu.app.stderr]) expect(output.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});

describe("waits", () => {
  test("a cycle across queues is called out, and a wait behind it is not", () => {
    const gpu = start();
    const [a, b] = ["a", "b"].map((name) => gpu.name(gpu.timelineSemaphore(), name));
    const batches = [
      { waits: [[a, 1]], signals: [[b, 1]] },
      { waits: [[b, 1]], signals: [[a, 2]] },
      { waits: [[b, 1]] },
    ];
    batches.forEach((batch, index) =>
      gpu.vk.vkQueueSubmit({ queue: queueAt(gpu, index), pSubmits: [timelineBatch(batch)] }),
    );
    const dump = lose(gpu);
    expect(dump.waits).toMatchObject([
      { submission: 1, object: { name: "a" }, outlook: "cycle", signaller: expect.stringMatching(/^submission 2 /) },
      { submission: 2, object: { name: "b" }, outlook: "cycle" },
      { submission: 3, outlook: "pending" },
    ]);
    expect(dump.verdict).toMatch(/because they wait in a cycle\.$/);
  });

  test("a signal that is queued behind its own wait is a cycle", () => {
    const gpu = start({ features: ["timelineSemaphore", "synchronization2"] });
    const info = [{ semaphore: gpu.timelineSemaphore(), value: 1 }];
    gpu.vk.vkQueueSubmit2({ pSubmits: [{ pWaitSemaphoreInfos: info }, { pSignalSemaphoreInfos: info }] });
    expect(lose(gpu).waits).toMatchObject([{ submission: 1, outlook: "cycle" }]);
  });

  test("values follow the host's signals and finished work, for binary semaphores too", () => {
    const gpu = start();
    const named = (semaphore, name) => gpu.name(semaphore, name);
    const [host, device] = ["host", "device"].map((name) => named(gpu.timelineSemaphore(), name));
    const [used, unused, due] = ["used", "unused", "due"].map((name) => named(gpu.vk.vkCreateSemaphore(), name));
    gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore: host, value: 4 } });
    const first = timelineBatch({
      signals: [
        [device, 9],
        [used, 0],
        [unused, 0],
      ],
    });
    gpu.vk.vkQueueSubmit({
      pSubmits: [
        first,
        timelineBatch({
          waits: [
            [used, 0],
            [host, 4],
          ],
        }),
      ],
    });
    dispatch(gpu, 1);
    gpu.app.driver.hangAt(atDispatch(1));
    gpu.submit(
      timelineBatch({
        signals: [
          [device, 10],
          [due, 0],
        ],
      }),
    );
    gpu.vk.vkQueueSubmit({ queue: queueAt(gpu, 1), pSubmits: [timelineBatch({ waits: [[due, 0]] })] });
    const dump = lose(gpu);
    const values = Object.fromEntries(dump.semaphores.map(({ semaphore, value }) => [semaphore.name, value]));
    expect(values).toEqual({ host: 4, device: 9, used: 0, unused: 1, due: 0 });
    expect(dump.waits).toMatchObject([{ object: { name: "due" }, outlook: "pending" }]);
  });

  test("a semaphore that is shared with the outside is not blamed", () => {
    const gpu = start();
    const pNext = [
      { $type: "VkSemaphoreTypeCreateInfo", semaphoreType: VK.SEMAPHORE_TYPE_TIMELINE },
      { $type: "VkExportSemaphoreCreateInfo", handleTypes: VK.EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT },
    ];
    gpu.submit(timelineBatch({ waits: [[gpu.vk.vkCreateSemaphore({ pCreateInfo: { pNext } }), 1]] }));
    const dump = lose(gpu);
    expect([dump.waits[0].outlook, dump.verdict]).toEqual([
      "external",
      "The device was lost while no command was running.",
    ]);
  });

  test("a fence that a present or the outside has yet to signal is not blamed", () => {
    const extensions = [
      "VK_EXT_swapchain_maintenance1",
      "VK_EXT_surface_maintenance1",
      "VK_KHR_get_surface_capabilities2",
    ];
    const driver = { test: { preset: "everything" } };
    const gpu = start({ driver, present: true, extensions, settings: { trigger_file: "trigger" } });
    const { vk, app } = gpu;
    const { swapchain } = gpu.swapchain();
    const pNext = [{ $type: "VkExportFenceCreateInfo", handleTypes: VK.EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT }];
    const pFences = [vk.vkCreateFence(), vk.vkCreateFence({ pCreateInfo: { pNext } }), vk.vkCreateFence()];
    const [presented, , reset] = pFences;
    vk.vkAcquireNextImageKHR({ swapchain, fence: reset, timeout: -1 });
    vk.vkResetFences({ pFences: [reset] });
    app.driver.pauseQueues();
    const fenced = { $type: "VkSwapchainPresentFenceInfoEXT", pFences: [presented] };
    vk.vkQueuePresentKHR({ pPresentInfo: { pNext: [fenced], pSwapchains: [swapchain], pImageIndices: [0] } });
    app.spawn(() => vk.vkWaitForFences({ pFences, waitAll: true, timeout: -1 })).waitUntilBlocked();
    expect(requestDump(gpu).waits).toMatchObject([
      { outlook: "pending", signaller: "vkQueuePresentKHR" },
      { outlook: "external" },
      { outlook: "never" },
    ]);
    app.kill();
  });

  test("threads that are held in the driver are listed, and do not hold the dump up", () => {
    const gpu = start();
    const pWaitInfo = { pSemaphores: [gpu.timelineSemaphore(1)], pValues: [2] };
    const queue = queueAt(gpu, 1);
    const calls = {
      vkWaitSemaphores: { pWaitInfo, timeout: -1 },
      vkQueueSubmit: { queue, pSubmits: [{}] },
    };
    const threads = Object.entries(calls).map(([command, parameters]) => {
      gpu.app.driver.blockCall({ command });
      const thread = gpu.app.spawn(() => gpu.vk.try[command](parameters));
      thread.waitUntilBlocked();
      return thread;
    });
    const dump = lose(gpu);
    expect(dump.threads.map(({ command }) => command)).toEqual(Object.keys(calls));
    expect(dump.waits).toMatchObject([{ thread: dump.threads[0].id, value: 2, current: 1, outlook: "never" }]);
    gpu.app.driver.release();
    for (const thread of threads) thread.join();
    expect(dumps(gpu)).toHaveLength(1);
  });
});

test("fault addresses are resolved to buffers, live or destroyed", () => {
  const gpu = start({ features: ["bufferDeviceAddress"] });
  const [live, gone] = ["live", "gone"].map((name) => {
    const buffer = gpu.name(gpu.buffer({ size: 100, usage: VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT }), name);
    return { buffer, address: gpu.vk.vkGetBufferDeviceAddress({ pInfo: { buffer } }) };
  });
  gpu.vk.vkDestroyBuffer({ buffer: gone.buffer });
  const addressType = "VK_DEVICE_FAULT_ADDRESS_TYPE_WRITE_INVALID_EXT";
  gpu.app.driver.setDeviceFault({
    description: "page fault",
    addresses: [live.address + 8n, live.address + 104n, gone.address, 2n ** 63n].map((reportedAddress) => ({
      addressType,
      reportedAddress,
    })),
    vendorInfos: [{ description: "unit 3", vendorFaultCode: 0xabn, vendorFaultData: 2n ** 64n - 1n }],
  });
  const { fault, verdict } = crash(gpu);
  expect(fault).toMatchObject({
    description: "page fault",
    vendorInfos: [{ description: "unit 3", code: "0xab", data: "0xffffffffffffffff" }],
  });
  expect(fault.addresses.map(({ place }) => place.replace(/ 0x\w+/, ""))).toEqual([
    'at offset 8 of VkBuffer "live" of 100 bytes',
    '4 bytes past the end of VkBuffer "live" of 100 bytes',
    'at offset 0 of VkBuffer "gone" of 100 bytes, which had been destroyed',
    "in no buffer whose address the program asked for",
  ]);
  expect(verdict).toMatch(/; the driver reports a fault at offset 8 of VkBuffer \w+ "live"/);
});

test("a pass too long for the record is cut there, with counts of what is left out", () => {
  const gpu = start();
  gpu.vk.vkCmdBeginRenderPass();
  gpu.app.repeat(20_100, () => gpu.vk.vkCmdSetLineWidth());
  gpu.vk.vkCmdEndRenderPass();
  gpu.app.driver.loseDeviceAt({ command: "vkCmdEndRenderPass" });
  gpu.submit();
  gpu.vk.try.vkQueueWaitIdle();
  const [record] = gpu.world.records("crash");
  expect([record.suspects.length, record.suspectsLeftOut]).toEqual([20_000, 102]);
  const [{ commands, commandsLeftOut }] = record.queues[0].submissions[0].commandBuffers;
  expect([commands.length, commandsLeftOut]).toEqual([200, 19_902]);
  expect(readFileSync(record.dumpFile, "utf8").match(/exact: false/g)).toHaveLength(20_102);
});

test("each run gets a folder of its own, which stays where it was when the program changes its working folder", () => {
  const first = start({ settings: { output_path: "out" } });
  const second = open({ app: first.world.start() });
  second.app.native.call("chdir", "/");
  for (const gpu of [first, second]) {
    gpu.app.driver.loseDevice();
    gpu.vk.try.vkQueueWaitIdle();
  }
  expect(new Set(filesIn(first.world.path("out"), "dump-1.yaml").map(dirname)).size).toBe(2);
});
