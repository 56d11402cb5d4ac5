import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { openGpu, VK } from "@vkstrata/testkit";
import { dispatcher, draw, FRAME_END, recorded, submit, workloadsOf } from "../../runtime/test/gpu-queries/support";

const open = (more = {}) =>
  openGpu({
    layers: ["profile"],
    driver: "test",
    extensions: ["VK_EXT_frame_boundary"],
    features: ["frameBoundary"],
    ...more,
  });

/** Each records its one dispatch anew, for one submission. */
function runFrames(gpu, count) {
  for (let frame = 0; frame < count; frame++) {
    const commandBuffer = recorded(gpu, { begin: { flags: VK.COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT } }, (buffer) =>
      gpu.vk.vkCmdDispatch({ commandBuffer: buffer, groupCountX: 2, groupCountY: 1, groupCountZ: 1 }),
    );
    submit(gpu, [commandBuffer], { pNext: [FRAME_END] });
  }
}

function sampledFrames(gpu) {
  const workloads = workloadsOf(gpu);
  const frames = workloads.map(({ frame }) => frame);
  expect(workloads).toMatchObject(frames.map(() => ({ sampled: true, counters: { computeInvocations: 2 } })));
  expect(gpu.world.records("sample").map(({ frame }) => frame)).toEqual(frames);
  return frames;
}

const config = (keys) => ({
  files: { "layer_config.json": JSON.stringify({ layer: "VK_LAYER_LGL_gpu_profile", ...keys }) },
});
const BOTH = { periodic_frame: 4, periodic_min_frame: 1, frame_list: [7, 2] };

test.each([
  ["nothing", {}, [0, 10]],
  ["a period", { settings: { sample_mode: "periodic_frame", periodic_frame: 3, periodic_min_frame: 4 } }, [6, 9]],
  ["a list alone", { settings: { frame_list: "5,1,5,99" } }, [1, 5]],
  ["the older file, periodic", config({ ...BOTH, sample_mode: "periodic_frame" }), [4, 8]],
  ["the older file, listed", config({ ...BOTH, sample_mode: "frame_list" }), [2, 7]],
  ["the older file, disabled", config({ ...BOTH, sample_mode: "disabled" }), []],
  ["the newer file, periodic", config({ ...BOTH, frame_mode: "periodic", sample_mode: "workload" }), [4, 8]],
  ["the newer file, listed", config({ ...BOTH, frame_mode: "list", sample_mode: "frame" }), [2, 7]],
  ["the newer file, disabled", config({ ...BOTH, frame_mode: "disabled", sample_mode: "workload" }), []],
  ["a variable over the file", { ...config({ ...BOTH, frame_mode: "list" }), settings: { frame_list: "3" } }, [3]],
])("the frames follow from %s", (_, options, frames) => {
  const gpu = open(options);
  runFrames(gpu, 11);
  expect(sampledFrames(gpu)).toEqual(frames);
  expect(gpu.app.stderr).toBe("");
});

test.each([
  [{ sample_mode: "periodic_frame", periodic_frame: 0 }, "ignoring periodic_frame: 0 is below the minimum, 1", [0]],
  [{ frame_mode: "list", frame_list: [] }, "frame_list is empty", []],
])("%j draws a message", (keys, message, frames) => {
  const gpu = open(config(keys));
  runFrames(gpu, 3);
  expect(sampledFrames(gpu)).toEqual(frames);
  expect(gpu.app.stderr).toContain(message);
});

test("a request samples the frames after the one in progress, though sampling is disabled", () => {
  const gpu = open({ settings: { sample_mode: "disabled" } });
  const ask = (count) =>
    gpu.vk.vkQueueInsertDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: `vkstrata sample ${count}` } });
  for (const count of ["many", 2, 1]) {
    ask(count);
    runFrames(gpu, 4);
  }
  expect(sampledFrames(gpu)).toEqual([5, 6, 9]);
  expect(gpu.app.stderr).toContain('ignoring the label "vkstrata sample many"');
});

test.each([
  ["workload", [2, 3]],
  ["frame", []],
])("in %s mode, the frames with barriers are %j", (mode, expected) => {
  const gpu = open({ settings: { sample_mode: mode, frame_list: "3" } });
  gpu.app.driver.record(["vkCmdPipelineBarrier"]);
  const serialized = [0, 1, 2, 3, 4].filter(() => {
    gpu.app.driver.clearCalls();
    runFrames(gpu, 1);
    return gpu.app.driver.calls().some(({ params }) => params.dstStageMask === VK.PIPELINE_STAGE_ALL_COMMANDS_BIT);
  });
  expect(serialized).toEqual(expected);
  expect(workloadsOf(gpu)).toMatchObject([{ frame: 3, serialized: mode === "workload" }]);
  expect(gpu.world.records("sample")).toMatchObject([{ frame: 3, mode }]);
});

test("each sampled frame becomes a CSV file, in which a label is no formula", () => {
  const gpu = open({ driver: "lavapipe", layers: ["timeline", "profile"], settings: { "profile.frame_list": "1" } });
  const [dispatch, pipeline] = [dispatcher(gpu), gpu.graphicsPipeline()];
  for (let frame = 0; frame < 3; frame++) {
    gpu.label("=SUM(A1)", () => gpu.label("inner", () => dispatch(3)));
    gpu.beginRenderPass();
    draw(gpu, pipeline, 6);
    gpu.vk.vkCmdEndRenderPass();
    gpu.submitAndWait({ pNext: [FRAME_END] });
  }
  workloadsOf(gpu);
  const out = gpu.world.path("tables");
  const words = ["vkstrata", "export", "--format", "csv", "--out", out, dirname(gpu.world.captureFiles()[0])];
  expect(spawnSync("npx", words, { cwd: resolve(__dirname, "../../..") }).status).toBe(0);
  expect(readdirSync(out)).toEqual(["frame_00001.csv"]);
  const lines = readFileSync(`${out}/frame_00001.csv`, "utf8").trim().split(/\r?\n/);
  const [names, ...rows] = lines.map((line) => line.split(","));
  const column = (name) => rows.map((row) => row[names.indexOf(name)]);
  expect(["Index", "Workload type", "computeInvocations", "inputVertices"].map(column)).toEqual([
    ["0", "1"],
    ["compute", "renderpass"],
    ["24", "0"],
    ["0", "6"],
  ]);
  expect(column("Label")[0]).toMatch(/^"?'=SUM\(A1\)\|inner"?$/);
}, 120_000);
