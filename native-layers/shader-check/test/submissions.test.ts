import { describeWith, VK } from "@vkstrata/testkit";
import {
  BOUNDS,
  bufferOf,
  COMPUTE,
  dispatch,
  draw,
  heard,
  moduleFrom,
  open,
  prepare,
  push,
  PUSHED,
  STORAGE,
  WRITER,
} from "./support";

/** `record` dispatches a write to each of the indices. Only 0 is in range. */
function start(options) {
  const gpu = open(options);
  const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer: bufferOf(gpu, [0]) }]);
  const pipeline = gpu.name(gpu.computePipeline({ shader: WRITER, layout }), "scatter");
  const record = (indices, commandBuffer = gpu.commandBuffer) => {
    gpu.vk.vkCmdBindDescriptorSets({ commandBuffer, pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
    for (const index of indices) {
      push(gpu, layout, index, commandBuffer);
      dispatch(gpu, pipeline, 64, commandBuffer);
    }
  };
  return { gpu, record };
}

describeWith("khronos")("a finding", () => {
  test("names the dispatch, its pipeline and its labels, also in a secondary", () => {
    const { gpu, record } = start();
    const secondary = gpu.newCommandBuffer({ secondary: true });
    gpu.label("inner", () => record([0, 0, 5], secondary), secondary);
    gpu.vk.vkEndCommandBuffer({ commandBuffer: secondary });
    gpu.label("other", () => record([0]));
    gpu.label("outer", () => gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] }));
    gpu.vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "queue" } });
    gpu.submitAndWait();
    expect(heard(gpu)).toEqual([expect.stringMatching(/writes element 5 .* of dispatch 2$/)]);
    expect(gpu.world.records("finding")).toMatchObject([
      { command: "vkCmdDispatch", labels: ["queue", "outer", "inner"], objects: [{ name: "scatter" }, {}] },
    ]);
  });

  test.each(["vkCmdDispatchBase", "vkCmdDispatchIndirect"])("comes from %s too", (command) => {
    const { gpu, record } = start();
    record([5]);
    const buffer = bufferOf(gpu, [1, 1, 1], { usage: VK.BUFFER_USAGE_INDIRECT_BUFFER_BIT });
    gpu.vk.call(command, command.endsWith("Base") ? { groupCountX: 1, groupCountY: 1, groupCountZ: 1 } : { buffer });
    gpu.submitAndWait();
    expect(gpu).toHaveReported(BOUNDS);
    expect(gpu.world.records("finding").map((each) => each.command)).toEqual(["vkCmdDispatch", command]);
  });

  test("comes with each submission, by the time that its fence is seen, and vetoes nothing", () => {
    const { gpu, record } = start();
    record([1]);
    gpu.vk.vkEndCommandBuffer();
    for (let round = 0; round < 3; round++) {
      const fence = gpu.vk.vkCreateFence();
      gpu.strict.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }], fence });
      expect(gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 })).toBe(VK.SUCCESS);
      expect(heard(gpu)).toEqual([expect.stringContaining(BOUNDS)]);
    }
  });

  test("comes once from a buffer for simultaneous use, until that is recorded again", () => {
    const { gpu, record } = start();
    gpu.vk.vkEndCommandBuffer();
    const pSubmits = [{ pCommandBuffers: [gpu.commandBuffer, gpu.commandBuffer] }];
    const runTwice = () => {
      gpu.vk.vkQueueSubmit({ pSubmits });
      gpu.vk.vkQueueWaitIdle();
      return heard(gpu);
    };
    for (const index of [1, 2]) {
      gpu.vk.vkBeginCommandBuffer({ pBeginInfo: { flags: VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT } });
      record([index]);
      gpu.vk.vkEndCommandBuffer();
      expect([runTwice(), runTwice()]).toEqual([[expect.stringContaining(`writes element ${index} of`)], []]);
    }
  });

  test("is counted as lost once the log has lapped, and the log goes on", () => {
    const { gpu, record } = start({
      layers: ["shader-check"],
      settings: { "shader-check.duplicate_message_limit": 1 },
    });
    record([1]);
    // More than a page of slots, too.
    gpu.app.repeat(19_999, () => gpu.vk.vkCmdDispatch({ groupCountX: 1, groupCountY: 1, groupCountZ: 1 }));
    gpu.submitAndWait();
    expect(heard(gpu)).toEqual([
      expect.stringMatching(/of dispatch 15904$/),
      expect.stringContaining("15904 invocations were overwritten"),
    ]);
    record([1]);
    gpu.submitAndWait();
    gpu.app.destroyAll();
    const counts = gpu.world.records("finding").flatMap(({ id, count }) => (id === BOUNDS ? [count] : []));
    expect(counts.reduce((sum, count) => sum + count)).toBe(4097);
  });

  test("is read from a pass that is suspended and resumed, which the layer leaves whole", () => {
    const gpu = open({ features: ["dynamicRendering"] });
    const vertex = "void main() { gl_Position = vec4(intBitsToFloat(0x7fc00000 + gl_VertexIndex)); }";
    const pipeline = gpu.graphicsPipeline({ vertex, rendering: [VK.FORMAT_R8G8B8A8_UNORM] });
    const views = [gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }))];
    const second = gpu.newCommandBuffer();
    gpu.beginRendering({ views, flags: VK.RENDERING_SUSPENDING_BIT });
    gpu.vk.vkCmdBindPipeline({ pipeline });
    gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    gpu.vk.vkCmdEndRendering();
    gpu.beginRendering({ views, flags: VK.RENDERING_RESUMING_BIT }, second);
    gpu.vk.vkCmdEndRendering({ commandBuffer: second });
    gpu.vk.vkEndCommandBuffer({ commandBuffer: second });
    gpu.submitAndWait({ pCommandBuffers: [gpu.commandBuffer, second] });
    expect(gpu).toHaveReported("STRATA-shader-output-not-finite");
  });
});

const BRANCHES = `#version 450
${PUSHED}
layout(binding = 0) buffer Data { int data[]; };
void main() {
  if (gl_GlobalInvocationID.x == 0) {
    for (int k = 0; k < i; ++k)
      data[0] += 1;
  } else if (i < 0) {
    data[1] = 1;
  }
}
`;

/** How often each line's busiest block ran, and how often each branch took its first way. */
function totals(world, stage) {
  const { hash, blocks, files } = world.records("shader").find((each) => each.stage === stage);
  const records = world.records("coverage").filter((each) => each.hash === hash);
  const sum = (field, index) => records.reduce((total, each) => total + Number(each[field][index]), 0);
  const lines = {};
  const taken = {};
  blocks.forEach((block, index) => {
    for (const { line } of block.lines) lines[line] = Math.max(lines[line] ?? 0, sum("counts", index));
    if (block.branch) taken[block.branch.line] = [sum("taken", index), sum("counts", index)];
  });
  return { lines, taken, files, records: records.length };
}

for (const driver of ["lavapipe", "swiftshader"]) {
  describeWith(driver, "khronos")(`coverage on ${driver}`, () => {
    const settings = { "shader-check.coverage": true };

    test("is exact, and is written as increments", () => {
      const gpu = open({ driver, settings });
      const shader = moduleFrom(gpu, ["glslangValidator", "-V", "-g"], "count.comp", BRANCHES);
      const run = prepare(
        gpu,
        "compute",
        shader,
        gpu.descriptorSet([{ descriptorType: STORAGE, buffer: gpu.buffer() }]),
      );
      expect([3, 2].map(run)).toEqual([[], []]);
      gpu.app.destroyAll();
      expect(totals(gpu.world, "compute")).toMatchObject({
        lines: { 5: 8, 6: 7, 7: 5, 8: 6, 9: 0 },
        taken: { 5: [2, 8], 6: [5, 7], 8: [0, 6] },
        files: [{ name: "count.comp", text: expect.stringContaining("data[1] = 1;") }],
        records: 2,
      });
    });

    test("counts each fragment once, and those that are discarded", () => {
      const gpu = open({ driver, settings });
      const source = `#version 450
        layout(location = 0) out vec4 color;
        void main() {
          if (gl_FragCoord.x < 3) discard;
          color = vec4(1);
        }`;
      draw(
        gpu,
        gpu.graphicsPipeline({ fragment: moduleFrom(gpu, ["glslangValidator", "-V", "-g"], "a.frag", source) }),
      );
      gpu.submitAndWait();
      gpu.app.destroyAll();
      expect(totals(gpu.world, "fragment")).toMatchObject({ lines: { 4: 256, 5: 208 }, taken: { 4: [48, 256] } });
    });
  });
}

test("coverage is written every 60 frames, for a program that never waits idle", () => {
  const settings = { "shader-check.coverage": true };
  const { gpu, record } = start({ settings, extensions: ["VK_EXT_frame_boundary"], layers: ["shader-check"] });
  const fence = gpu.vk.vkCreateFence();
  record([0]);
  gpu.submit({ fence });
  gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
  const countsAfter = (frames) => {
    const pNext = [{ $type: "VkFrameBoundaryEXT", flags: VK.FRAME_BOUNDARY_FRAME_END_BIT_EXT }];
    gpu.app.repeat(frames, () => gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext }] }));
    return gpu.world.records("coverage").map(({ counts }) => counts.map(Number));
  };
  expect(countsAfter(59)).toEqual([]);
  expect(countsAfter(1)).toEqual([[64]]);
  expect(countsAfter(60)).toEqual([[64]]);
});
