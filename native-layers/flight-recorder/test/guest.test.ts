// What the layer adds must be valid, must not change the program's results, and must not pile up.
import { createWorld, testWith, VK } from "@vkstrata/testkit";
import { dispatch, LAYER, METHODS, open, recorded, SIMULTANEOUS, timelineBatch } from "./support";

const FORMAT = VK.FORMAT_R8G8B8A8_UNORM;
const [SUSPENDS, RESUMES] = [VK.RENDERING_SUSPENDING_BIT, VK.RENDERING_RESUMING_BIT];
const CONTINUES = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;

function draw(gpu, pipeline, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline });
  gpu.vk.vkCmdDraw({ commandBuffer, vertexCount: 3, instanceCount: 1 });
}

function runEveryKindOfPass(gpu) {
  const { vk } = gpu;
  const dstBuffer = gpu.buffer();
  const fill = (commandBuffer) => vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, size: 4 });
  const pipeline = gpu.graphicsPipeline();
  gpu.beginRenderPass();
  draw(gpu, pipeline);
  vk.vkCmdEndRenderPass();

  const begin = { flags: CONTINUES, pInheritanceInfo: { renderPass: gpu.defaultRenderPass } };
  const drawing = recorded(gpu, { secondary: true, begin }, (buffer) => draw(gpu, pipeline, buffer));
  gpu.beginRenderPass({ contents: VK.SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS });
  vk.vkCmdExecuteCommands({ pCommandBuffers: [drawing] });
  vk.vkCmdEndRenderPass();
  const filling = recorded(gpu, { secondary: true, begin: { flags: SIMULTANEOUS } }, fill);
  vk.vkCmdExecuteCommands({ pCommandBuffers: [filling, filling] });

  const renderPass = gpu.renderPass({ pNext: [{ $type: "VkRenderPassMultiviewCreateInfo", pViewMasks: [3] }] });
  const layered = gpu.view(gpu.image({ arrayLayers: 2 }), { viewType: VK.IMAGE_VIEW_TYPE_2D_ARRAY });
  gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views: [layered] }) });
  draw(gpu, gpu.graphicsPipeline({ renderPass }));
  vk.vkCmdEndRenderPass();
  const views = [gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }))];
  gpu.submitAndWait();

  const dynamic = gpu.graphicsPipeline({ rendering: [FORMAT] });
  const part = (flags) => (commandBuffer) => {
    vk.vkCmdSetLineWidth({ commandBuffer, lineWidth: 1 });
    gpu.beginRendering({ views, flags }, commandBuffer);
    draw(gpu, dynamic, commandBuffer);
    vk.vkCmdEndRendering({ commandBuffer });
    vk.vkCmdSetLineWidth({ commandBuffer, lineWidth: 1 });
  };
  const parts = [part(0), part(SUSPENDS), () => {}, part(SUSPENDS | RESUMES), part(RESUMES), fill];
  const pCommandBuffers = parts.map((body) => recorded(gpu, { begin: { flags: SIMULTANEOUS } }, body));
  vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers }] });
  vk.vkQueueWaitIdle();
  return { fill };
}

const features = ["dynamicRendering", "multiview", "synchronization2", "timelineSemaphore"];

for (const [peer, more] of [
  ["khronos", {}],
  ["khronos-current", { loader: "chromium", driver: "swiftshader" }],
]) {
  for (const all of [false, true]) {
    const needs = peer === "khronos" ? [peer] : [peer, "chromium-loader", "swiftshader"];
    testWith(...needs)(`${peer} below finds nothing wrong (all marked: ${all})`, () => {
      const gpu = open({ layers: [LAYER, peer], features, settings: { instrument_all_commands: all }, ...more });
      const { fill } = runEveryKindOfPass(gpu);
      // Enough rounds for the layer to reuse its buffers and fences.
      const fence = gpu.vk.vkCreateFence();
      const commandBuffer = recorded(gpu, {}, fill);
      for (let round = 0; round < 50; round++) {
        gpu.vk.vkQueueSubmit2({ pSubmits: [{ pCommandBufferInfos: [{ commandBuffer }] }], fence });
        gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
        gpu.vk.vkResetFences({ pFences: [fence] });
      }
      gpu.app.destroyAll();
      expect(gpu.takeMessages().filter(({ severity }) => severity === "error")).toEqual([]);
    });
  }
}

// No Khronos layer here checks what lies between the parts of a suspended pass, or has a driver with these extensions.
test.each(METHODS)("with %s, nothing is added where the specification forbids it", (breadcrumbs) => {
  const settings = { breadcrumbs, instrument_all_commands: true, watchdog_timeout_ms: 100_000 };
  const gpu = open({ driver: { test: { record: true } }, features, settings });
  runEveryKindOfPass(gpu);
  const flagsOfParts = gpu.app.driver.calls("vkCmdBeginRendering").map(({ params }) => params.pRenderingInfo.flags);
  const contents = gpu.app.driver.calls("vkCmdBeginRenderPass").map(({ params }) => params.contents);
  const [seen, primaries] = [new Set(), []];
  let [scope, flags] = ["outside", 0];
  for (const { command, commandBuffer } of gpu.app.driver.executed()) {
    const isOwn = scope !== "secondaries" || commandBuffer === primaries.at(-1);
    if (/Marker|Checkpoint/.test(command) && isOwn) seen.add(`vendor ${scope}`);
    if (/Fill|Barrier/.test(command)) seen.add(`core ${scope}`);
    if (command === "vkCmdBeginRenderPass") {
      scope = contents.shift() ? "secondaries" : "inline";
      primaries.push(commandBuffer);
    }
    if (command === "vkCmdBeginRendering") [scope, flags] = ["inline", flagsOfParts.shift()];
    if (/^vkCmdEndRender/.test(command)) scope = flags & SUSPENDS ? "suspended" : "outside";
  }
  const vendor = breadcrumbs === "core" ? [] : ["vendor outside", "vendor inline"];
  expect(seen).toEqual(new Set(["core outside", ...vendor]));
});

testWith("vkcube", "khronos")("vkcube presents its frames, with Khronos' layer below and nothing to report", () => {
  const settings = { [`${LAYER}.watchdog_timeout_ms`]: 60_000 };
  const world = createWorld({ layers: [LAYER, "khronos"], display: true, settings });
  const { status, stdout, stderr } = world.run("vkcube", ["--c", "25"]);
  expect([status, (stdout + stderr).match(/.*(VUID|vkstrata).*/g)]).toEqual([0, null]);
  expect(world.records("frame")).toHaveLength(25);
});

test("the program's own queries count only its own work", () => {
  const gpu = open({ features: ["pipelineStatisticsQuery"], settings: { instrument_all_commands: true } });
  const pipelineStatistics =
    VK.QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
    VK.QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
  const pCreateInfo = { queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, queryCount: 1, pipelineStatistics };
  const queryPool = gpu.vk.vkCreateQueryPool({ pCreateInfo });
  gpu.vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
  gpu.vk.vkCmdBeginQuery({ queryPool });
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
  dispatch(gpu, 5);
  gpu.beginRenderPass();
  draw(gpu, gpu.graphicsPipeline());
  gpu.vk.vkCmdEndRenderPass();
  gpu.vk.vkCmdEndQuery({ queryPool });
  gpu.submitAndWait();
  const pData = new Uint32Array(2);
  gpu.vk.vkGetQueryPoolResults({ queryPool, queryCount: 1, pData, stride: 8, flags: VK.QUERY_RESULT_WAIT_BIT });
  expect([...pData]).toEqual([3, 5]);
});

function heapGrowthOverFrames(gpu) {
  const { vk } = gpu;
  vk.vkEndCommandBuffer();
  const frames = (count) => {
    gpu.app.repeat(count, () => {
      const pAllocateInfo = { commandPool: gpu.commandPool, commandBufferCount: 1, level: 1 };
      const [secondary] = vk.vkAllocateCommandBuffers({ pAllocateInfo });
      vk.vkBeginCommandBuffer({ commandBuffer: secondary, pBeginInfo: { pInheritanceInfo: {} } });
      dispatch(gpu, 1, secondary);
      vk.vkEndCommandBuffer({ commandBuffer: secondary });
      vk.vkBeginCommandBuffer();
      gpu.label("frame", () => vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] }));
      const semaphore = vk.vkCreateSemaphore();
      gpu.submit(timelineBatch({ signals: [[semaphore, 0]] }));
      vk.vkQueueBindSparse({ pBindInfo: [{}] });
      vk.vkQueueWaitIdle();
      vk.vkDestroySemaphore({ semaphore });
      vk.vkFreeCommandBuffers({ commandPool: gpu.commandPool, pCommandBuffers: [secondary] });
    });
    return gpu.app.native.memoryUse().heapBytes;
  };
  const warm = frames(200);
  return frames(3000) - warm;
}

test("memory stays flat over many frames, and the layer's objects go with the device", () => {
  const [gpu, bare] = [[LAYER], []].map((layers) => open({ layers, driver: "test", features }));
  const { vk } = gpu;
  expect(heapGrowthOverFrames(gpu) - heapGrowthOverFrames(bare)).toBeLessThan(10_000);
  expect(gpu.app.driver.status().liveObjects).toMatchObject({ VkBuffer: 1, VkDeviceMemory: 1 });

  gpu.app.driver.record(["vkDestroyBuffer", "vkFreeMemory", "vkDestroyCommandPool"]);
  vk.vkDestroyCommandPool({ commandPool: gpu.commandPool });
  vk.vkDestroyDevice();
  expect(gpu.app.driver.calls()).toHaveLength(4);
});
