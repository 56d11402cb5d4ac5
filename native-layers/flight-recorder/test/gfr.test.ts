// The layer as GFR's users run it: implicit, set by GFR's variables, and with no capture.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { readCapture } from "@vkstrata/protocol";
import { compileGlsl, openGpu, VK, waitFor } from "@vkstrata/testkit";
import { parse } from "yaml";
import { atDispatch, crash, dispatch, dumps, filesIn, LAYER, names, timelineBatch, waitForEvent } from "./support";

function start(variables, more = {}) {
  const env = { VK_STRATA_CAPTURE_DIR: undefined, GFR_ENABLE: "1", GFR_OUTPUT_PATH: "gfr", ...variables };
  const options = { availableLayers: [LAYER], enableBy: "implicit", features: ["timelineSemaphore"] };
  const gpu = openGpu({ driver: "test", ...options, env, ...more });
  return { gpu, root: gpu.world.path("gfr") };
}

test("it is off without GFR_ENABLE", () => {
  const { gpu, root } = start({ GFR_ENABLE: undefined });
  gpu.app.driver.loseDevice();
  expect(gpu.vk.try.vkQueueWaitIdle().result).toBe(VK.ERROR_DEVICE_LOST);
  expect(filesIn(root, "")).toEqual([]);
});

test("a run that goes well writes and says nothing", () => {
  const { gpu } = start({});
  dispatch(gpu, 1);
  gpu.submitAndWait();
  gpu.app.close();
  expect([filesIn(gpu.world.directory, ""), gpu.app.stderr]).toEqual([[], ""]);
});

test("GFR_WATCHDOG_TIMEOUT_MS catches a real hang, and a capture is put beside the dump", async () => {
  const { gpu, root } = start({ GFR_WATCHDOG_TIMEOUT_MS: "150" }, { driver: "lavapipe" });
  const event = gpu.vk.vkCreateEvent();
  waitForEvent(gpu, event);
  gpu.submit();
  waitFor("the dump", () => dumps(gpu, root).find(({ suspects }) => names(suspects).join() === "vkCmdWaitEvents"));
  gpu.vk.vkSetEvent({ event });
  gpu.app.close();
  const [capture] = filesIn(root, ".vkstrata");
  const records = [];
  for await (const batch of readCapture(capture)) records.push(...batch);
  expect(records).toMatchObject([{ kind: "process" }, { kind: "crash", reason: "watchdog" }]);
  expect(dirname(records[1].dumpFile)).toBe(dirname(capture));
});

test("the keys that LunarG's crash diagnostic layer shares are read from its settings file, and its others are let be", () => {
  const keys = ["output_path = cdl", "trace_on = true", "dump_commands = running"];
  const files = { "vk_layer_settings.txt": keys.map((key) => `lunarg_crash_diagnostic.${key}\n`).join("") };
  const { gpu } = start({ GFR_OUTPUT_PATH: undefined }, { files });
  expect(crash(gpu, gpu.world.path("cdl")).suspects).toHaveLength(1);
  expect(gpu.app.stderr).toMatch(/vkCmdDispatch[^]*vkQueueSubmit/);
  expect(gpu.app.stderr).not.toContain("dump_commands");
});

test("without GFR_OUTPUT_PATH the dump is under vkstrata-out", () => {
  const { gpu } = start({ GFR_OUTPUT_PATH: undefined });
  expect(crash(gpu, gpu.world.path("vkstrata-out")).suspects).toHaveLength(1);
});

test("an output folder that cannot be written sends the dump to stderr", () => {
  const { gpu } = start({ GFR_OUTPUT_PATH: "taken/in" }, { files: { taken: "" } });
  dispatch(gpu, 1);
  gpu.app.driver.loseDeviceAt(atDispatch(1));
  gpu.submit();
  expect(gpu.vk.try.vkQueueWaitIdle().result).toBe(VK.ERROR_DEVICE_LOST);
  const [prose, document] = gpu.app.stderr.split(/^(?=---$)/m);
  expect(prose).toMatch(/cannot write under ".*taken\/in": Not a directory.*\n.*The dump follows\.\n$/);
  expect(names(parse(document).suspects)).toEqual(["vkCmdDispatch"]);
});

test.each([
  ["0", ["vkCmdSetLineWidth", "vkCmdSetStencilReference"]],
  ["1", ["vkCmdSetStencilReference"]],
])("GFR_INSTRUMENT_ALL_COMMANDS=%s", (GFR_INSTRUMENT_ALL_COMMANDS, expected) => {
  const { gpu, root } = start({ GFR_INSTRUMENT_ALL_COMMANDS });
  dispatch(gpu, 1);
  gpu.vk.vkCmdSetLineWidth();
  gpu.vk.vkCmdSetStencilReference();
  gpu.app.driver.loseDeviceAt({ command: "vkCmdSetStencilReference" });
  expect(names(crash(gpu, root).suspects)).toEqual(expected);
});

test.each([
  ["0", ["begun"]],
  ["1", ["finished", "begun"]],
])("GFR_DUMP_ALL_COMMAND_BUFFERS=%s", (GFR_DUMP_ALL_COMMAND_BUFFERS, expected) => {
  const { gpu, root } = start({ GFR_DUMP_ALL_COMMAND_BUFFERS });
  dispatch(gpu, 1);
  gpu.submitAndWait();
  const { submissions } = crash(gpu, root).queues[0];
  expect(submissions.map(({ commandBuffers }) => commandBuffers[0].commands[0].state)).toEqual(expected);
});

test("GFR_TRACE_ON logs calls, and results other than success", () => {
  const { gpu } = start({ GFR_TRACE_ON: "1" });
  gpu.vk.vkCmdSetLineWidth();
  gpu.submit();
  gpu.vk.vkGetFenceStatus({ fence: gpu.vk.vkCreateFence() });
  expect(gpu.app.stderr.match(/calls \w+|returns \w+/g).slice(-6)).toEqual([
    ...["vkCmdSetLineWidth", "vkEndCommandBuffer", "vkQueueSubmit", "vkCreateFence", "vkGetFenceStatus"].map(
      (command) => `calls ${command}`,
    ),
    "returns VK_NOT_READY",
  ]);
});

test.each([
  ["0", 0],
  ["1", 1],
])("GFR_TRACK_SEMAPHORES=%s", (GFR_TRACK_SEMAPHORES, count) => {
  const { gpu, root } = start({ GFR_TRACK_SEMAPHORES });
  gpu.timelineSemaphore();
  expect(crash(gpu, root).semaphores).toHaveLength(count);
});

test("GFR_TRACE_ALL_SEMAPHORES logs each event", () => {
  const { gpu } = start({ GFR_TRACE_ALL_SEMAPHORES: "1" });
  const semaphore = gpu.name(gpu.timelineSemaphore(1), "s");
  gpu.submit(timelineBatch({ waits: [[semaphore, 2]], signals: [[semaphore, 3]] }));
  gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 2 } });
  gpu.vk.vkWaitSemaphores({ pWaitInfo: { pSemaphores: [semaphore], pValues: [3] } });
  const lines = gpu.app.stderr.replace(/vkstrata flight-recorder: | VkSemaphore 0x\w+/g, "");
  expect(lines.trimEnd().split("\n")).toEqual([
    "vkCreateSemaphore creates at 1",
    'vkQueueSubmit waits for "s" at 2',
    'vkQueueSubmit signals "s" at 3',
    'vkSignalSemaphore signals "s" at 2',
    'vkWaitSemaphores waits for "s" at 3',
  ]);
});

test.each([
  ["GFR_SHADERS_DUMP", [3, 3, 3]],
  ["GFR_SHADERS_DUMP_ON_BIND", [0, 2, 2]],
  ["GFR_SHADERS_DUMP_ON_CRASH", [0, 0, 1]],
])("%s leaves %j files after creation, binding and the crash", (variable, expected) => {
  const { gpu, root } = start({ [variable]: "1" });
  const sources = [1, 2, 3].map((size) => `layout(local_size_x = ${size}) in; void main() {}`);
  const pipelines = sources.map((source) => {
    const shader = gpu.shader("comp", source);
    const pipeline = gpu.computePipeline({ shader });
    gpu.vk.vkDestroyShaderModule({ shaderModule: shader });
    return pipeline;
  });
  const counts = [filesIn(root, ".spv").length];
  for (const pipeline of pipelines.slice(0, 2)) {
    gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline });
  }
  counts.push(filesIn(root, ".spv").length);
  const [{ file }] = crash(gpu, root).suspects[0].shaders;
  expect([...counts, filesIn(root, ".spv").length]).toEqual(expected);
  const code = compileGlsl("comp", sources[1]);
  expect(readFileSync(file).equals(Buffer.from(code.buffer, code.byteOffset, code.byteLength))).toBe(true);
});
