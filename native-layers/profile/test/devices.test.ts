import { describeWith, openGpu, VK } from "@vkstrata/testkit";
import { notesOf, recorded, SIMULTANEOUS, submit, workloadsOf } from "../../runtime/test/gpu-queries/support";

const open = (device, settings = {}, more = {}) =>
  openGpu({ layers: ["profile"], driver: { test: { devices: [device] } }, settings, ...more });
const dispatch = (gpu, commandBuffer = gpu.commandBuffer) =>
  gpu.vk.vkCmdDispatch({ commandBuffer, groupCountX: 5, groupCountY: 1, groupCountZ: 1 });

function drawTwice(gpu, renderPass = gpu.defaultRenderPass) {
  gpu.beginRenderPass({ renderPass });
  for (const vertexCount of [3, 6]) gpu.vk.vkCmdDraw({ vertexCount, instanceCount: 1 });
  gpu.vk.vkCmdEndRenderPass();
}

test("a device without statistics gives a note, and times", () => {
  const gpu = open({ features: { pipelineStatisticsQuery: false } });
  dispatch(gpu);
  gpu.submitAndWait();
  expect(workloadsOf(gpu).map(({ counters, gpuNs }) => [counters, typeof gpuNs])).toEqual([[{}, "number"]]);
  expect(notesOf(gpu)).toEqual(["no-statistics"]);
});

test("a compute queue counts only what it can", () => {
  const gpu = open({}, {}, { queueFamily: 1 });
  dispatch(gpu);
  gpu.submitAndWait();
  expect(workloadsOf(gpu)[0].counters).toEqual({ computeInvocations: 5 });
});

test("no statistics query is active at a mesh draw", () => {
  const gpu = open({ preset: "everything" }, {}, { extensions: ["VK_EXT_mesh_shader"] });
  gpu.app.driver.record(["vkCmdBeginQuery", "vkCmdEndQuery", "vkCmdDrawMeshTasksEXT"]);
  gpu.beginRenderPass();
  gpu.vk.vkCmdDraw();
  gpu.vk.vkCmdDrawMeshTasksEXT();
  gpu.vk.vkCmdEndRenderPass();
  gpu.submitAndWait();
  expect(gpu.app.driver.calls().map(({ command }) => command)).toEqual([
    "vkCmdBeginQuery",
    "vkCmdEndQuery",
    "vkCmdDrawMeshTasksEXT",
  ]);
  expect([workloadsOf(gpu)[0].counters, notesOf(gpu)]).toEqual([{ computeInvocations: 0 }, ["mesh-statistics"]]);
});

describe("hardware counters", () => {
  const performanceCounters = [
    { name: "GPU cycles", increment: 1000 },
    { name: "ALU busy", increment: 3, storage: "VK_PERFORMANCE_COUNTER_STORAGE_FLOAT32_KHR" },
    { name: "ALU stalls", increment: 7, storage: "VK_PERFORMANCE_COUNTER_STORAGE_UINT32_KHR" },
    { name: "Bytes read", pass: 1 },
    { name: "Whole", scope: "VK_PERFORMANCE_COUNTER_SCOPE_COMMAND_BUFFER_KHR" },
  ];
  const device = { performanceCounters };

  test("are chosen by name", () => {
    const gpu = open(device, { counters: "gpu cycles,ALU *,Bytes read,Whole,GPU cylces" });
    gpu.app.driver.record(["vkReleaseProfilingLockKHR"]);
    drawTwice(gpu);
    dispatch(gpu);
    gpu.submitAndWait();
    gpu.app.destroyAll();
    expect(gpu.app.driver.calls("vkReleaseProfilingLockKHR")).toHaveLength(1);
    const counters = workloadsOf(gpu).map((each) => each.counters);
    expect(counters).toMatchObject([
      { "GPU cycles": 2000, "ALU busy": 6, "ALU stalls": 14, inputVertices: 9 },
      { "GPU cycles": 1000, "ALU busy": 3, "ALU stalls": 7, computeInvocations: 5 },
    ]);
    expect(Object.keys(counters[0])).toHaveLength(11 + 3);
    expect(gpu.app.stderr).toContain('has no counter "GPU cylces"; did you mean "GPU cycles"?');
    expect(gpu.app.stderr).toContain('skipping the counters "Bytes read": they would need another pass');
    expect(gpu.app.stderr).toContain('skipping the counters "Whole": they count only whole command buffers');
  });

  test("of a simultaneous-use buffer are kept, unless it is submitted again before they are fetched", () => {
    const gpu = open(device, { counters: "GPU cycles" });
    const commandBuffer = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (buffer) => dispatch(gpu, buffer));
    submit(gpu, [commandBuffer]);
    submit(gpu, [commandBuffer, commandBuffer]);
    expect(workloadsOf(gpu).map(({ counters }) => counters["GPU cycles"])).toEqual([1000, undefined, 1000]);
    expect(notesOf(gpu)).toEqual(["counters-overwritten"]);
  });

  test("are left out of a pass that may execute secondaries", () => {
    const gpu = open(device, { counters: "GPU cycles" });
    drawTwice(gpu, gpu.renderPass({ pSubpasses: [{}, {}] }));
    gpu.submitAndWait();
    const [{ counters }] = workloadsOf(gpu);
    expect([counters["GPU cycles"], counters.inputVertices, notesOf(gpu)]).toEqual([undefined, 9, ["pass-counters"]]);
  });

  test.each([
    ["lacks VK_KHR_performance_query", { driver: "lavapipe" }],
    ["uses VK_KHR_performance_query itself", { extensions: ["VK_KHR_performance_query"] }],
    [
      "vkAcquireProfilingLockKHR gave VK_TIMEOUT",
      {
        driver: {
          test: { faults: [{ kind: "failCall", command: "vkAcquireProfilingLockKHR", result: "VK_TIMEOUT" }] },
        },
      },
    ],
  ])("are skipped with the note: %s", (reason, options) => {
    const gpu = open({}, { counters: "GPU cycles" }, options);
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    gpu.submitAndWait();
    expect(Object.keys(workloadsOf(gpu)[0].counters)).toHaveLength(11);
    expect(gpu.app.stderr).toContain(reason);
  });

  describeWith("khronos")("over Khronos' layer", () => {
    test("draw no error", () => {
      const gpu = open(device, { counters: "GPU cycles" }, { layers: ["profile", "khronos"] });
      const [dstBuffer, pipeline] = [gpu.buffer(), gpu.computePipeline()];
      for (let round = 0; round < 2; round++) {
        gpu.beginRenderPass();
        gpu.vk.vkCmdEndRenderPass();
        gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
        dispatch(gpu);
        gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
        gpu.submitAndWait();
      }
      expect(workloadsOf(gpu).map(({ counters }) => counters["GPU cycles"])).toEqual([0, 1000, 0, 0, 1000, 0]);
    });
  });
});
