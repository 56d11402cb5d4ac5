import { VK } from "@vkstrata/testkit";
import { fillWord, open } from "./helpers";

const GARBAGE = 0xdead0000beefn;

function recorder(options = {}) {
  const gpu = open({}, options);
  const { driver } = gpu.app;
  driver.record();
  return { gpu, vk: gpu.vk, driver, last: () => driver.calls().at(-1) };
}

test("calls come back in order, by the name used, with results and handles", () => {
  const { gpu, vk, driver } = recorder({ extensions: ["VK_KHR_maintenance1"] });
  const { device, commandPool } = gpu;
  const fence = vk.vkCreateFence();
  vk.vkTrimCommandPoolKHR({ commandPool });
  vk.vkTrimCommandPool({ commandPool });
  vk.vkGetFenceStatus({ fence });
  const pCreateInfo = { sType: VK.STRUCTURE_TYPE_FENCE_CREATE_INFO, pNext: [], flags: 0 };
  expect(driver.calls()).toEqual([
    {
      command: "vkCreateFence",
      params: { device, pCreateInfo, pAllocator: null, pFence: fence },
      result: VK.SUCCESS,
      thread: 0,
    },
    { command: "vkTrimCommandPoolKHR", params: { device, commandPool, flags: 0 }, thread: 0 },
    { command: "vkTrimCommandPool", params: { device, commandPool, flags: 0 }, thread: 0 },
    { command: "vkGetFenceStatus", params: { device, fence }, result: VK.NOT_READY, thread: 0 },
  ]);
  expect(driver.calls("vkTrimCommandPoolKHR")).toHaveLength(2);
});

test("recording is off by default, and can be limited and cleared", () => {
  const { vk, app } = open();
  vk.vkCreateFence();
  expect(app.driver.calls()).toEqual([]);
  app.driver.record(["vkCreateEvent"]);
  vk.vkCreateFence();
  vk.vkCreateEvent();
  expect(app.driver.calls()).toMatchObject([{ command: "vkCreateEvent" }]);
  app.driver.clearCalls();
  expect(app.driver.calls()).toEqual([]);
});

test("parameters are deep: arrays, strings, floats, unions, bytes and 64-bit values", () => {
  const { gpu, vk, last } = recorder();
  const pLabelName = 'a "b"\\\n\u0001é';
  vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName, color: [0.5, NaN, -Infinity, 1] } });
  expect(last().params.pLabelInfo).toMatchObject({ pLabelName, color: [0.5, NaN, -Infinity, 1] });
  const pMemoryBarriers = [{ srcAccessMask: 1n << 33n }, { dstStageMask: 2n }];
  vk.vkCmdPipelineBarrier2({ pDependencyInfo: { pMemoryBarriers } });
  expect(last().params.pDependencyInfo).toMatchObject({ pMemoryBarriers, pImageMemoryBarriers: null });
  vk.vkCmdUpdateBuffer({ dstBuffer: GARBAGE, pData: Uint8Array.of(1, 2, 3, 255) });
  expect(last().params).toMatchObject({ dstBuffer: GARBAGE, dataSize: 4n, pData: Uint8Array.of(1, 2, 3, 255) });
  vk.vkCmdClearColorImage({ image: GARBAGE, pColor: { int32: [-1, 2, 3, 4] }, pRanges: [{}] });
  expect(last().params.pColor).toMatchObject({ int32: [-1, 2, 3, 4], uint32: [0xffffffff, 2, 3, 4] });
  vk.vkCmdSetBlendConstants({ blendConstants: [1, 2, 3, 4] });
  expect(last().params).toEqual({ commandBuffer: gpu.commandBuffer, blendConstants: [1, 2, 3, 4] });
});

test("arrays are followed by stride, by row and by the type that a sibling gives", () => {
  const extensions = ["VK_EXT_multi_draw", "VK_KHR_acceleration_structure", "VK_KHR_deferred_host_operations"];
  const { vk, app } = open({ preset: "everything", record: true }, { extensions });
  const last = () => app.driver.calls().at(-1).params;
  vk.vkCmdDrawMultiEXT({ drawCount: 2, stride: 12, pVertexInfo: Uint32Array.of(1, 2, 99, 3, 4) });
  expect(last().pVertexInfo).toEqual([
    { firstVertex: 1, vertexCount: 2 },
    { firstVertex: 3, vertexCount: 4 },
  ]);

  const geometry = { geometryType: VK.GEOMETRY_TYPE_AABBS_KHR, geometry: { aabbs: { stride: 24n } } };
  const ppBuildRangeInfos = [[{ primitiveCount: 5 }, { primitiveCount: 6 }]];
  vk.vkCmdBuildAccelerationStructuresKHR({ pInfos: [{ pGeometries: [geometry, geometry] }], ppBuildRangeInfos });
  expect(last()).toMatchObject({ pInfos: [{ pGeometries: [geometry, geometry] }], ppBuildRangeInfos });

  const pSettings = [
    { type: VK.LAYER_SETTING_TYPE_STRING_EXT, valueCount: 2, pValues: ["a", "b"] },
    { type: VK.LAYER_SETTING_TYPE_INT32_EXT, valueCount: 1, pValues: Int32Array.of(-3) },
  ];
  vk.vkCreateFence({ pCreateInfo: { pNext: [{ $type: "VkLayerSettingsCreateInfoEXT", pSettings }] } });
  expect(last().pCreateInfo.pNext[0].pSettings).toMatchObject([{ pValues: ["a", "b"] }, { pValues: [-3] }]);
});

test("outputs are recorded as they were returned", () => {
  const { vk, last } = recorder();
  vk.vkGetPhysicalDeviceProperties();
  expect(last().params.pProperties).toMatchObject({
    deviceName: "vkstrata test device 0",
    limits: { minTexelOffset: -32 },
  });
  vk.vkGetPhysicalDeviceQueueFamilyProperties({ pQueueFamilyPropertyCount: 9 });
  expect(last().params).toMatchObject({
    pQueueFamilyPropertyCount: 3,
    pQueueFamilyProperties: [{ queueCount: 4 }, {}, {}],
  });
});

test("a chain shows known structs by member, and unknown ones by sType, address and first bytes", () => {
  const { gpu, vk, last } = recorder();
  const unknown = gpu.app.keep({ $type: "raw", sType: 1999999999, bytes: Uint8Array.of(9, 8, 7, 6, 5, 4, 3, 2) });
  vk.vkCreateSemaphore({ pCreateInfo: { pNext: [{ $type: "VkSemaphoreTypeCreateInfo", initialValue: 5 }, unknown] } });
  const [known, foreign, ...rest] = last().params.pCreateInfo.pNext;
  expect(known).toMatchObject({ $type: "VkSemaphoreTypeCreateInfo", initialValue: 5n });
  expect(foreign).toMatchObject({ $type: "raw", sType: 1999999999, address: unknown });
  expect([...foreign.bytes.subarray(0, 8)]).toEqual([9, 8, 7, 6, 5, 4, 3, 2]);
  expect(rest).toEqual([]);
});

test("a frame boundary reaches a driver that has the extension", () => {
  const extensions = ["VK_EXT_frame_boundary"];
  const gpu = open({ record: true, devices: [{ extensions }] }, { extensions, features: ["frameBoundary"] });
  const pNext = [{ $type: "VkFrameBoundaryEXT", frameID: 12n, pBuffers: [GARBAGE] }] as const;
  gpu.submit({ pNext });
  expect(gpu.app.driver.calls("vkQueueSubmit")).toMatchObject([{ params: { pSubmits: [{ pNext }] } }]);
});

test("a cyclic chain is shown once round", () => {
  const { vk, last } = recorder();
  const link = { $type: "VkExportFenceCreateInfo" };
  vk.vkCreateFence({ pCreateInfo: { pNext: [link, { $type: "raw", sType: 1999999999 }, link] } });
  expect(last().params.pCreateInfo.pNext).toMatchObject([link, { $type: "raw" }, expect.any(BigInt)]);
});

test("a pointer that is ignored, or cannot be read, is shown as its address", () => {
  const { gpu, vk, last } = recorder();
  const readable = gpu.app.keep({ $type: "VkCommandBufferInheritanceInfo", subpass: 3 });
  vk.vkBeginCommandBuffer({ pBeginInfo: { pInheritanceInfo: readable } });
  expect(last().params.pBeginInfo.pInheritanceInfo).toBe(readable);
  gpu.newCommandBuffer({ secondary: true, begin: { pInheritanceInfo: readable } });
  expect(last().params.pBeginInfo.pInheritanceInfo).toMatchObject({ subpass: 3 });

  const pBufferInfo = [{ buffer: 1n }];
  const write = { descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER, pBufferInfo, pImageInfo: readable };
  vk.vkUpdateDescriptorSets({ pDescriptorWrites: [write] });
  expect(last().params.pDescriptorWrites).toMatchObject([write]);

  vk.vkCmdBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: GARBAGE, pNext: [GARBAGE] } });
  expect(last().params.pLabelInfo).toMatchObject({ pLabelName: GARBAGE, pNext: [GARBAGE] });
  vk.vkCmdSetViewport({ viewportCount: 2, pViewports: GARBAGE });
  expect(last().params.pViewports).toBe(GARBAGE);
});

test("the data of an update template is recorded as far as the template reads", () => {
  const { vk, last } = recorder();
  const entry = { descriptorCount: 2, descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, offset: 8, stride: 16 };
  const descriptorUpdateTemplate = vk.vkCreateDescriptorUpdateTemplate({
    pCreateInfo: { pDescriptorUpdateEntries: [entry] },
  });
  const data = Uint8Array.from({ length: 64 }, (_, index) => index);
  vk.vkUpdateDescriptorSetWithTemplate({ descriptorUpdateTemplate, pData: data });
  expect(last().params.pData).toEqual(data.slice(0, 32));
});

test("a call that waits is listed from its arrival, with its thread", () => {
  const { gpu, vk, driver } = recorder();
  const fence = vk.vkCreateFence();
  driver.clearCalls();
  const waiter = gpu.app.spawn(() => vk.vkWaitForFences({ pFences: [fence], timeout: -1 }));
  waiter.waitUntilBlocked();
  expect(driver.status().waitingCalls).toEqual(["vkWaitForFences"]);
  expect(driver.calls()[0]).not.toHaveProperty("result");
  vk.vkQueueSubmit({ fence });
  waiter.join();
  expect(driver.calls()).toMatchObject([
    { command: "vkWaitForFences", thread: 1, result: VK.SUCCESS },
    { command: "vkQueueSubmit", thread: 0 },
  ]);
});

test("executed commands are listed apart from the calls that recorded them", () => {
  const { gpu, driver } = recorder();
  const { queue, commandBuffer } = gpu;
  fillWord(gpu, GARBAGE, 0, 1);
  gpu.vk.vkCmdDispatch();
  expect(driver.executed()).toEqual([]);
  gpu.submit();
  expect(driver.executed()).toEqual([
    { command: "vkCmdFillBuffer", queue, commandBuffer, index: 0 },
    { command: "vkCmdDispatch", queue, commandBuffer, index: 1 },
  ]);
});
