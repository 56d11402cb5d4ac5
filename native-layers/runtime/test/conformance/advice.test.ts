// Advice, costs and muted labels, through tools/test-layer/rules/advice.ts.
import { openGpu, VK } from "@vkstrata/testkit";
import { frameEnd } from "./support";

const MARK = 4000;
const open = (settings = {}) => openGpu({ layers: ["test-layer"], settings });
const queryPool = (gpu, queryCount) =>
  gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryType: VK.QUERY_TYPE_OCCLUSION, queryCount } });
const fill = (gpu, dstBuffer, size) => gpu.vk.vkCmdFillBuffer({ dstBuffer, size, data: MARK });

test("advice on a new object names it, with the cost, the fix and the code", () => {
  const gpu = open();
  queryPool(gpu, MARK + 10);
  const pool = queryPool(gpu, MARK + 11);
  expect(gpu.app.stderr.split("\n")).toEqual([
    "performance HOUSE-queries",
    "  vkCreateQueryPool: pCreateInfo->queryCount - 4000 (11) should be at most count (10)",
    `  pQueryPool  VkQueryPool 0x${pool.toString(16)}`,
    "  cost        31.3 KiB of memory held",
    '  fix         Use "fewer" of them.',
    "  PerfDoc     code 900",
    "",
  ]);
  expect(gpu.world.records("finding")).toMatchObject([
    { code: 900, cost: 32088, costUnit: "bytesHeld", fix: 'Use "fewer" of them.' },
  ]);
});

test.each([
  [{}, ["HOUSE-queries", "HOUSE-fill"]],
  [{ "test-layer.count": 11, "test-layer.frames": "4,8" }, []],
  [{ "test-layer.verbose": true }, ["HOUSE-fill"]],
  [{ "test-layer.mode": "periodic" }, []],
])("rules read the settings %j", (settings, ids) => {
  const gpu = open(settings);
  queryPool(gpu, MARK + 11);
  fill(gpu, gpu.buffer(), 8);
  expect(gpu.takeMessages().map(({ id }) => id)).toEqual(ids);
});

test("hidden advice reaches the capture by frame and labels, with its cost added up", () => {
  const gpu = open({ duplicate_message_limit: 1 });
  const buffer = gpu.buffer();
  gpu.label("a", () => [4, 8, 16].forEach((size) => fill(gpu, buffer, size)));
  gpu.label("b", () => fill(gpu, buffer, 32));
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext: [frameEnd()] }] });
  gpu.label("a", () => fill(gpu, buffer, 64));
  gpu.app.exit(0);
  const rows = gpu.world.records("finding").map(({ frame, labels, count, cost }) => [frame, ...labels, count, cost]);
  expect(rows).toEqual([
    [0, "a", 1, 4],
    [0, "a", 2, 24],
    [0, "b", 1, 32],
    [1, "a", 1, 64],
  ]);
});

test("a muted label silences all that lies within it, and uses up none of the limit", () => {
  const gpu = open({ muted_labels: "other,imgui*", duplicate_message_limit: 1, "test-layer.actions": "report" });
  const buffer = gpu.buffer();
  gpu.label("ImGui pass", () => {
    gpu.label("text", () => fill(gpu, buffer, 4));
    gpu.vk.vkCmdSetStencilReference({ faceMask: VK.STENCIL_FACE_FRONT_BIT });
  });
  gpu.label("mine", () => fill(gpu, buffer, 8));
  gpu.app.exit(0);
  expect(gpu.world.records("finding").filter(({ id }) => id !== "TEST-instance")).toMatchObject([
    { labels: ["mine"], cost: 8, objects: [{ type: "VkBuffer" }, { type: "VkCommandBuffer" }] },
  ]);
});
