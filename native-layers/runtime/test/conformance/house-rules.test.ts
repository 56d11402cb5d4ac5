// The rule language, through the rules in tools/test-layer/rules.
import { openGpu, VK } from "@vkstrata/testkit";

const open = (more = {}) => openGpu({ layers: ["test-layer"], driver: "test", ...more });
/** Each message as "ID: its sentence". */
const said = (gpu) => gpu.takeMessages().map(({ id, text }) => `${id}: ${text.split("\n")[1].replace(/^ +\w+: /, "")}`);

test("a message is written from the condition, with the path and the values", () => {
  const gpu = open({ driver: { test: { devices: [{ formats: { VK_FORMAT_BC1_RGB_UNORM_BLOCK: null } }] } } });
  const create = (info) => gpu.vk.try.vkCreateImage({ pCreateInfo: { format: VK.FORMAT_R8_UNORM, ...info } }).result;
  const usage = VK.IMAGE_USAGE_SAMPLED_BIT;
  expect(create({ usage, extent: { width: 4096, height: 4096 } })).toBe(VK.SUCCESS);
  expect(create({ usage, extent: { width: 4096, height: 4097 } })).toBe(VK.ERROR_VALIDATION_FAILED_EXT);
  create({ usage: usage | VK.IMAGE_USAGE_STORAGE_BIT, tiling: VK.IMAGE_TILING_LINEAR, extent: { width: 4000 } });
  create({ usage, format: VK.FORMAT_BC1_RGB_UNORM_BLOCK, extent: { width: 4001 } });
  expect(said(gpu)).toEqual([
    "HOUSE-size: max(pCreateInfo->extent.width, pCreateInfo->extent.height) (4097) must be at most 4096",
    "HOUSE-usage: pCreateInfo->usage (VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT) must not include VK_IMAGE_USAGE_STORAGE_BIT",
    'HOUSE-tiling: {pCreateInfo->tiling (VK_IMAGE_TILING_LINEAR)} is "slow"',
    expect.stringMatching(/^HOUSE-blocks: ceilDiv\(.*\) \(1001\) must be greater than 1001$/),
    expect.stringMatching(
      /^HOUSE-format: the optimalTilingFeatures of pCreateInfo->format \(\w+_BC1_\w+\) \(0\) must include/,
    ),
  ]);
});

test("a rule on a struct runs wherever it occurs, for each member of its family, and in a chain", () => {
  const gpu = open();
  const pRegions = [{ size: 1 }, { size: 2 ** 20, srcOffset: 2, dstOffset: 2 }];
  gpu.vk.vkCmdCopyBuffer({ pRegions });
  gpu.vk.vkCmdCopyBuffer2({ pCopyBufferInfo: { pRegions } });
  for (const pNext of [
    [],
    ...[4000, 4001, 4002].map((initialValue) => [{ $type: "VkSemaphoreTypeCreateInfo", initialValue }]),
  ]) {
    gpu.vk.try.vkCreateSemaphore({ pCreateInfo: { pNext } });
  }
  expect(said(gpu)).toEqual([
    "HOUSE-fits-VkBufferCopy: pRegions[1].srcOffset (2) + pRegions[1].size (1048576) must lie within 1 << 20",
    expect.stringMatching(/^HOUSE-fits-VkBufferCopy2: pCopyBufferInfo->pRegions\[1\].srcOffset \(2\)/),
    "HOUSE-chain: pCreateInfo->pNext<VkSemaphoreTypeCreateInfo>.initialValue (4001) must not be 4001",
    "HOUSE-chained: pCreateInfo->pNext<VkSemaphoreTypeCreateInfo>.initialValue (4002) must not be 4002",
  ]);
});

test("the last of several fallbacks counts when no struct is there", () => {
  const gpu = open();
  for (const pNext of [
    [],
    [
      {
        $type: "VkMemoryDedicatedAllocateInfo",
        buffer: gpu.vk.vkCreateBuffer({ pCreateInfo: { size: 16, usage: 1 } }),
      },
    ],
  ]) {
    gpu.vk.try.vkAllocateMemory({ pAllocateInfo: { pNext, allocationSize: 4003 } });
  }
  expect(said(gpu)).toEqual(["HOUSE-fallbacks: it must be for one buffer"]);
});

const MOST = 2n ** 64n - 1n;
test.each([
  ["a sum that would wrap", { srcOffset: MOST, dstOffset: MOST, size: 4000 }, ["fits-VkBufferCopy", "product"]],
  [
    "a product past 128 bits",
    { srcOffset: 2n ** 63n, dstOffset: 2n ** 63n, size: 4096 },
    ["fits-VkBufferCopy", "product"],
  ],
  ["a difference below zero", { srcOffset: 3, dstOffset: 2, size: 4000 }, ["difference"]],
  ["a quotient", { dstOffset: 1, size: 4000 }, ["quotient"]],
  ["a division by zero, which has no verdict", { size: 4000 }, []],
])("arithmetic is exact in %s", (_, region, ids) => {
  const gpu = open();
  gpu.vk.vkCmdCopyBuffer({ pRegions: [region] });
  expect(gpu.takeMessages().map(({ id }) => id)).toEqual(ids.map((id) => `HOUSE-${id}`));
});

test.each([
  [[2], []],
  [
    [2, 0],
    ["past-the-end", "repeat"],
  ],
  [
    [0xfffffffe, 2],
    ["sum", "repeat"],
  ],
  [[3], ["native"]],
])("loops, helpers and C++ functions judge the counts %j; an index past the end has no verdict", (counts, ids) => {
  const gpu = open();
  const pPoolSizes = counts.map((descriptorCount) => ({ descriptorCount }));
  gpu.vk.try.vkCreateDescriptorPool({ pCreateInfo: { maxSets: 4000, pPoolSizes } });
  expect(gpu.takeMessages().map(({ id }) => id)).toEqual(ids.map((id) => `HOUSE-${id}`));
});

test("a pointer that the specification ignores is null to a rule", () => {
  const gpu = open();
  const begin = (secondary) => {
    const commandBuffer = gpu.newCommandBuffer({ secondary, begin: false });
    gpu.vk.vkBeginCommandBuffer({ commandBuffer, pBeginInfo: { pInheritanceInfo: { subpass: 4000 } } });
  };
  begin(false);
  expect(gpu).toHaveReportedNothing();
  begin(true);
  expect(gpu).toHaveReported("HOUSE-inherited");
});

test("rules see the device's features, limits, properties, version and queue family", () => {
  const judge = (lineWidth, device, more) => {
    const gpu = open({ driver: { test: { preset: "everything", devices: [device] } }, ...more });
    gpu.vk.vkCmdSetLineWidth({ lineWidth });
    return said(gpu);
  };
  const limits = { maxImageDimension2D: 2000 };
  const extensions = ["VK_KHR_push_descriptor"];
  const features = ["wideLines", "hostQueryReset"];
  expect(judge(4000, { limits, properties: { maxPushDescriptors: 65 } }, { features, extensions })).toEqual([]);
  const poor = {
    limits,
    properties: { maxPushDescriptors: 64 },
    queueFamilies: [{ queueFlags: "VK_QUEUE_COMPUTE_BIT" }],
  };
  expect(judge(4000.5, poor, { features: ["wideLines"], extensions, apiVersion: "1.2" })).toEqual([
    "HOUSE-feature: the feature hostQueryReset must be enabled",
    "HOUSE-limit: lineWidth / 2 (2000.25) must be at most maxImageDimension2D (2000)",
    "HOUSE-property: maxPushDescriptors (64) must be greater than 64",
    "HOUSE-version: VK_KHR_synchronization2 must be enabled",
    "HOUSE-queue: the queue family's queueFlags (VK_QUEUE_COMPUTE_BIT) must include VK_QUEUE_GRAPHICS_BIT",
  ]);
});
