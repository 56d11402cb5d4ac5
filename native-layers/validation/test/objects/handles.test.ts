import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { openGpu, startApp, VK } from "@vkstrata/testkit";
import { scratchFolder } from "../../../../packages/builder/test/support/scratch";
import { anotherDevice, BUFFER, hex, onlyMessage, open, setPool } from "./support";

const FILL = "VUID-vkCmdFillBuffer-dstBuffer-parameter";
const BIND = "VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter";

test("a handle that never existed", () => {
  const gpu = open();
  for (const dstBuffer of [0xdead0n, 2n ** 64n - 1n]) {
    gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
    expect(onlyMessage(gpu)).toMatchObject({
      id: FILL,
      text: expect.stringContaining(`dstBuffer (${hex(dstBuffer)}) is not a VkBuffer: it was never created`),
    });
  }
});

test("a destroyed object is reported with its former name", () => {
  const gpu = open();
  const buffer = gpu.name(gpu.buffer(), "particles");
  gpu.vk.vkDestroyBuffer({ buffer });
  gpu.vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
  const { id, text, objects } = onlyMessage(gpu);
  expect(id).toBe(FILL);
  expect(text).toContain("has been destroyed by vkDestroyBuffer");
  expect(objects[0]).toEqual({ type: VK.OBJECT_TYPE_BUFFER, handle: buffer, name: "particles" });

  gpu.vk.vkDestroyBuffer({ buffer });
  expect(gpu).toHaveReported("VUID-vkDestroyBuffer-buffer-parameter");
});

test("the last 512 destroyed objects of a type are remembered", () => {
  const gpu = open({ driver: "test" });
  const { app, vk } = gpu;
  const createAndDestroy = () => vk.vkDestroyBuffer({ buffer: vk.vkCreateBuffer({ pCreateInfo: BUFFER }) });
  const buffer = gpu.buffer();
  vk.vkDestroyBuffer({ buffer });
  app.repeat(511, createAndDestroy);
  vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
  expect(onlyMessage(gpu).text).toContain("has been destroyed");
  createAndDestroy();
  vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
  expect(onlyMessage(gpu).text).toContain("destroyed some time ago");
});

test("a handle of another type is called what it is", () => {
  const gpu = open();
  const image = gpu.name(gpu.image(), "albedo");
  gpu.vk.vkCmdFillBuffer({ dstBuffer: image, size: 4 });
  const { id, text, objects } = onlyMessage(gpu);
  expect(id).toBe(FILL);
  expect(text).toContain("is a VkImage, not a VkBuffer");
  expect(objects[0]).toEqual({ type: VK.OBJECT_TYPE_IMAGE, handle: image, name: "albedo" });
});

describe("a handle of another parent", () => {
  test("device", () => {
    const gpu = open();
    const other = anotherDevice(gpu);
    const buffer = other.buffer();
    gpu.vk.vkDestroyBuffer({ buffer });
    const { id, objects } = onlyMessage(gpu);
    expect(id).toBe("VUID-vkDestroyBuffer-buffer-parent");
    expect(objects.map(({ handle }) => handle)).toEqual([buffer, other.device]);
    gpu.vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
    expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-commonparent");
    other.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReportedNothing();
  });

  test("instance", () => {
    const gpu = open({ driver: "test", present: true });
    const surface = openGpu({ app: gpu.app, present: true }).surface();
    gpu.vk.vkDestroySurfaceKHR({ surface });
    expect(onlyMessage(gpu)).toMatchObject({
      id: "VUID-vkDestroySurfaceKHR-surface-parent",
      text: expect.stringContaining("of another VkInstance"),
    });
    gpu.app.kill();
  });

  test("pool", () => {
    const gpu = open();
    gpu.vk.vkFreeCommandBuffers({ commandPool: gpu.newCommandPool(), pCommandBuffers: [gpu.commandBuffer] });
    expect(gpu).toHaveReported("VUID-vkFreeCommandBuffers-pCommandBuffers-parent");
    const [own, other] = [setPool(gpu), setPool(gpu)];
    const pDescriptorSets = own.allocate();
    gpu.vk.vkFreeDescriptorSets({ descriptorPool: other.descriptorPool, pDescriptorSets });
    expect(gpu).toHaveReported("VUID-vkFreeDescriptorSets-pDescriptorSets-parent");
    gpu.vk.vkFreeDescriptorSets({ descriptorPool: own.descriptorPool, pDescriptorSets });
    expect(gpu).toHaveReportedNothing();
  });
});

describe("what goes with its pool", () => {
  test.each(["vkResetDescriptorPool", "vkDestroyDescriptorPool"] as const)("sets, at %s", (command) => {
    const gpu = open();
    const [pool, other] = [setPool(gpu), setPool(gpu)];
    const [first, freed, last] = pool.allocate(3);
    const [spared] = other.allocate();
    gpu.vk.vkFreeDescriptorSets({ descriptorPool: pool.descriptorPool, pDescriptorSets: [freed, 0n] });
    gpu.vk[command]({ descriptorPool: pool.descriptorPool });
    [first, freed, last, spared].forEach(pool.bind);
    const withPool = { id: BIND, text: expect.stringContaining(`freed with its VkDescriptorPool by ${command}`) };
    expect(gpu.takeMessages()).toMatchObject([
      withPool,
      { id: BIND, text: expect.stringContaining("by vkFreeDescriptorSets") },
      withPool,
    ]);
  });

  test("command buffers, which a reset keeps", () => {
    const gpu = open();
    const commandPool = gpu.newCommandPool();
    const commandBuffer = gpu.newCommandBuffer({ commandPool });
    gpu.vk.vkResetCommandPool({ commandPool });
    gpu.vk.vkBeginCommandBuffer({ commandBuffer });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkDestroyCommandPool({ commandPool });
    gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [commandBuffer] }] });
    expect(onlyMessage(gpu).text).toContain("freed with its VkCommandPool");
  });

  test("swapchain images, however often they were fetched", () => {
    const gpu = open({ present: true });
    const { swapchain, images } = gpu.swapchain();
    gpu.vk.vkGetSwapchainImagesKHR({ swapchain });
    gpu.vk.vkGetImageMemoryRequirements({ image: images[0] });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkDestroySwapchainKHR({ swapchain });
    gpu.vk.vkGetImageMemoryRequirements({ image: images[0] });
    expect(onlyMessage(gpu).text).toContain("freed with its VkSwapchainKHR");
  });
});

describe("a dead first parameter", () => {
  test("a freed command buffer, under the ID of the command's core name", () => {
    const gpu = open({ extensions: ["VK_EXT_extended_dynamic_state"] });
    const commandBuffer = gpu.name(gpu.newCommandBuffer(), "shadows");
    const vk = gpu.vk.with({ via: gpu.vk.procAddress("vkCmdSetCullModeEXT") });
    gpu.vk.vkFreeCommandBuffers({ commandPool: gpu.commandPool, pCommandBuffers: [commandBuffer] });
    vk.vkCmdSetCullModeEXT({ commandBuffer });
    expect(onlyMessage(gpu)).toMatchObject({
      id: "VUID-vkCmdSetCullMode-commandBuffer-parameter",
      text: expect.stringContaining("destroyed by vkFreeCommandBuffers"),
      objects: [{ handle: commandBuffer, name: "shadows" }],
    });
  });

  test("a destroyed device, its queue, and null", () => {
    const gpu = open();
    const { device, queue, commandPool, vk } = anotherDevice(gpu);
    vk.vkDestroyCommandPool({ commandPool });
    vk.vkDestroyDevice();
    const through = (name: string) => gpu.vk.with({ via: gpu.vk.procAddress(name) });
    through("vkDeviceWaitIdle").vkDeviceWaitIdle({ device });
    through("vkQueueWaitIdle").vkQueueWaitIdle({ queue });
    through("vkQueueWaitIdle").vkQueueWaitIdle({ queue: 0n });
    expect(gpu.takeMessages()).toMatchObject([
      { id: "VUID-vkDeviceWaitIdle-device-parameter", text: expect.stringContaining("destroyed by vkDestroyDevice") },
      { id: "VUID-vkQueueWaitIdle-queue-parameter", text: expect.stringContaining("is not a VkQueue") },
      { id: "VUID-vkQueueWaitIdle-queue-parameter", text: expect.stringContaining("is VK_NULL_HANDLE") },
    ]);
  });

  test("one that belongs to no instance is told to the callbacks of all, and is logged once", () => {
    const gpu = open({ messenger: { tag: 1 } });
    gpu.app.createInstance({ messenger: { tag: 2 } });
    gpu.vk.with({ via: gpu.vk.procAddress("vkQueueWaitIdle") }).vkQueueWaitIdle({ queue: 0n });
    const heard = gpu.takeMessages().map(({ tag, id }) => `${tag} ${id}`);
    expect(heard.sort()).toEqual([1, 2].map((tag) => `${tag} VUID-vkQueueWaitIdle-queue-parameter`));
    expect(gpu.app.stderr.match(/error VUID-vkQueueWaitIdle/g)).toHaveLength(1);
  });
});

describe("in a program that is newer than the registry", () => {
  test("what a newer command may have made draws no error", () => {
    const gpu = open({ driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.9" });
    const [buffer, pipeline] = [gpu.buffer(), gpu.computePipeline()];
    gpu.vk.vkDestroyBuffer({ buffer });
    gpu.vk.vkDestroyPipeline({ pipeline });
    gpu.vk.vkCmdFillBuffer({ dstBuffer: 0xdead0n, size: 4 });
    gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkCmdFillBuffer({ dstBuffer: buffer, size: 4 });
    expect(onlyMessage(gpu)).toMatchObject({ id: FILL, severity: "warning" });
  });

  test("an unknown instance extension excuses a surface, and no buffer", () => {
    // The loader accepts an extension that a layer's manifest lists.
    const name = "VK_STRATA_future_surface";
    const { layer, ...manifest } = JSON.parse(readFileSync(buildPaths().manifest("validation"), "utf8"));
    const lister = { ...layer, library_path: buildPaths().library("validation") };
    const files = {
      "future.json": JSON.stringify({
        ...manifest,
        layer: { ...lister, instance_extensions: [{ name, spec_version: "1" }] },
      }),
    };
    const app = startApp({
      layers: [join(scratchFolder(files), "future.json")],
      driver: "test",
      env: { VK_LOADER_DISABLE_INST_EXT_FILTER: "1" },
    });
    const instance = app.createInstance({ extensions: [name, "VK_KHR_surface"] });
    const gpu = openGpu({ app, instance, extensions: ["VK_KHR_swapchain"] });
    // The loader reads a surface, so it has to be a real one that this instance has not seen made.
    gpu.vk.vkGetDeviceGroupSurfacePresentModesKHR({ surface: openGpu({ app, present: true }).surface() });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkCmdFillBuffer({ dstBuffer: 0xdead0n, size: 4 });
    expect(onlyMessage(gpu)).toMatchObject({ id: FILL, severity: "error" });
  });
});
