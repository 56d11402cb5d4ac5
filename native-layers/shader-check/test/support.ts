import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openGpu, VK } from "@vkstrata/testkit";
import { scratchFolder } from "../../../packages/builder/test/support/scratch";
import { layerBuild } from "../../../packages/testkit/src/build";

export const LAYER = "shader-check";
export const COMPUTE = VK.PIPELINE_BIND_POINT_COMPUTE;
export const GRAPHICS = VK.PIPELINE_BIND_POINT_GRAPHICS;
export const STORAGE = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
export const UNIFORM = VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER;
export const BOUNDS = "STRATA-shader-buffer-bounds";
export const KNOWS_1_4 = "STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO" in VK;

export const STORES = ["vertexPipelineStoresAndAtomics", "fragmentStoresAndAtomics"];

/** With Khronos' layer below, whose errors would show among the messages. */
export function open({ features = STORES, settings = {}, ...options } = {}) {
  return openGpu({
    layers: [LAYER, "khronos"],
    features,
    settings: { [`${LAYER}.dump_dir`]: "dump", [`${LAYER}.duplicate_message_limit`]: 0, ...settings },
    ...options,
  });
}

/** Gives how many modules were rewritten, having run spirv-val on each. */
export function validateDumps(world, flags = []) {
  const folder = join(world.directory, "dump");
  const names = existsSync(folder) ? readdirSync(folder) : [];
  for (const name of names) {
    const { status, stderr } = spawnSync("spirv-val", ["--target-env", "vulkan1.3", ...flags, join(folder, name)], {
      encoding: "utf8",
    });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  }
  return names.length;
}

/** Makes a module with a tool that takes a file of source and `-o`. */
export function moduleFrom(gpu, [tool, ...flags], name, source) {
  const cwd = gpu.world.directory;
  writeFileSync(join(cwd, name), source);
  const { status, stdout, stderr } = spawnSync(tool, [...flags, name, "-o", "made.spv"], { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(stdout + stderr);
  const pCode = new Uint32Array(new Uint8Array(readFileSync(join(cwd, "made.spv"))).buffer);
  return gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode } });
}

export const ints = (gpu, buffer) => [...new Int32Array(new Uint8Array(gpu.read(buffer)).buffer)];
export const bufferOf = (gpu, values, info = {}) => gpu.buffer({ data: new Int32Array(values), ...info });

export function push(gpu, layout, value, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdPushConstants({
    commandBuffer,
    layout,
    stageFlags: VK.SHADER_STAGE_ALL,
    pValues: new Int32Array([value]),
  });
}

export function dispatch(gpu, pipeline, groupCountX = 1, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipelineBindPoint: COMPUTE, pipeline });
  gpu.vk.vkCmdDispatch({ commandBuffer, groupCountX, groupCountY: 1, groupCountZ: 1 });
}

/** Each message as its severity, its ID and what it says of the shader. */
export const heard = (gpu) =>
  gpu
    .takeMessages()
    .map(({ severity, id, text }) => `${severity} ${id}: ${/the \w+ shader .*/.exec(text)?.[0] ?? text}`);

export const notes = (gpu) =>
  gpu.world
    .records("finding")
    .filter(({ id }) => id === "STRATA-shader-unchecked")
    .map(({ severity, message, count }) => `${severity} ${count} ${message}`);

export const PUSHED = "layout(push_constant) uniform Push { int i; };";

/** Of each stage, one invocation runs the body of a case. */
export const STAGES = {
  compute: {
    invocation: "invocation (3, 0, 0) of dispatch 0",
    main: (body) => `void main() { if (gl_GlobalInvocationID.x == 3) { ${body} } }`,
  },
  vertex: {
    invocation: "vertex 2 of instance 0 of draw 0",
    main: (body) => `void main() { gl_Position = vec4(0, 0, 0, 1); if (gl_VertexIndex == 2) { ${body} } }`,
  },
  fragment: {
    invocation: "fragment (5, 7) of draw 0",
    main: (body) =>
      `layout(location = 0) out vec4 color;
       void main() { color = vec4(1); if (ivec2(gl_FragCoord) == ivec2(5, 7)) { ${body} } }`,
  },
};

/** Gives a function that runs the shader with a value for `i`, and returns the messages. */
export function prepare(gpu, stage, shader, { set, pipelineLayout: layout }) {
  const computes = stage === "compute";
  const pipeline = computes
    ? gpu.computePipeline({ shader, layout })
    : gpu.graphicsPipeline({ [stage]: shader, layout });
  expect(validateDumps(gpu.world)).toBeGreaterThan(0);
  return (value) => {
    const pipelineBindPoint = computes ? COMPUTE : GRAPHICS;
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint, layout, pDescriptorSets: [set] });
    push(gpu, layout, value);
    if (computes) {
      dispatch(gpu, pipeline, 4);
    } else {
      draw(gpu, pipeline);
    }
    gpu.submitAndWait();
    return heard(gpu);
  };
}

export function draw(gpu, pipeline) {
  gpu.beginRenderPass();
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: GRAPHICS, pipeline });
  gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
  gpu.vk.vkCmdEndRenderPass();
}

/** Writes 1 to element `i` of binding 0. */
export const WRITER = `${PUSHED} layout(binding = 0) buffer Data { int data[]; }; void main() { data[i] = 1; }`;

/** On the test driver, the first fact in the slot that a bind of the layer's set points to. */
export function firstFact(gpu, { params }) {
  const FIRST_FACT_OFFSET = 16;
  const slots = gpu.app.driver.calls("vkMapMemory").at(-1).params.ppData;
  const bytes = gpu.app.native.read(slots + BigInt(params.pDynamicOffsets[0] + FIRST_FACT_OFFSET), 4);
  return Buffer.from(bytes).readUInt32LE();
}

/** The loader accepts an extension that any layer's manifest lists. */
export function layerThatLists(name) {
  const manifest = JSON.parse(readFileSync(layerBuild().manifest(LAYER), "utf8"));
  manifest.layer.library_path = layerBuild().library(LAYER);
  manifest.layer.device_extensions.push({ name, spec_version: "1" });
  return join(scratchFolder({ "layer.json": JSON.stringify(manifest) }), "layer.json");
}
