import { describeWith, VK } from "@vkstrata/testkit";
import {
  CONTINUES,
  dispatcher,
  draw,
  FRAME_END,
  multiviewPasses,
  notesOf,
} from "../../runtime/test/gpu-queries/support";
import { openChecked, recorded, SIMULTANEOUS, submit, suspendedPass } from "../../runtime/test/gpu-queries/support";
import { workloadsOf } from "../../runtime/test/gpu-queries/support";

const open = (more = {}) => openChecked(["profile"], more);
const counted = (gpu, ...names) => workloadsOf(gpu).map(({ counters }) => names.map((name) => counters[name]));
const SECONDARIES = VK.SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS;

describeWith("khronos")("on lavapipe, over Khronos' layer", () => {
  test("draws and dispatches are counted exactly", () => {
    const gpu = open();
    const [pipeline, dispatch] = [gpu.graphicsPipeline(), dispatcher(gpu)];
    gpu.beginRenderPass();
    for (const vertices of [3, 30]) draw(gpu, pipeline, vertices);
    gpu.vk.vkCmdEndRenderPass();
    dispatch(7);
    gpu.vk.vkCmdDispatchIndirect({ buffer: gpu.buffer({ data: Uint32Array.of(2, 3, 4) }) });
    gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 });
    gpu.submitAndWait();
    expect(counted(gpu, "inputVertices", "inputPrimitives", "vertexInvocations", "computeInvocations")).toEqual([
      [33, 11, 33, 0],
      [0, 0, 0, 56],
      [0, 0, 0, 192],
      [0, 0, 0, 0],
    ]);
    expect(gpu.app.stderr).toBe("");
  });

  test("a pass adds up its subpasses and secondaries", () => {
    const gpu = open();
    const pColorAttachments = [{ attachment: 0, layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }];
    const stages = {
      srcStageMask: VK.PIPELINE_STAGE_ALL_GRAPHICS_BIT,
      dstStageMask: VK.PIPELINE_STAGE_ALL_GRAPHICS_BIT,
    };
    const pDependencies = [0, 1].map((srcSubpass) => ({ srcSubpass, dstSubpass: srcSubpass + 1, ...stages }));
    const renderPass = gpu.renderPass({ pSubpasses: Array(3).fill({ pColorAttachments }), pDependencies });
    const pipelines = [0, 1, 2].map((subpass) => gpu.graphicsPipeline({ renderPass, subpass }));
    const begin = { flags: CONTINUES, pInheritanceInfo: { renderPass, subpass: 1 } };
    const dispatch = dispatcher(gpu);
    gpu.beginRenderPass({ renderPass });
    draw(gpu, pipelines[0], 3);
    gpu.vk.vkCmdNextSubpass({ contents: SECONDARIES });
    const drawing = (count) =>
      recorded(gpu, { secondary: true, begin }, (each) => draw(gpu, pipelines[1], count, each));
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [30, 300].map(drawing) });
    gpu.vk.vkCmdNextSubpass2();
    draw(gpu, pipelines[2], 3000);
    gpu.vk.vkCmdEndRenderPass();
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [recorded(gpu, { secondary: true }, (each) => dispatch(2, each))] });
    gpu.submitAndWait();
    expect(counted(gpu, "inputVertices", "computeInvocations")).toEqual([
      [3333, 0],
      [0, 16],
    ]);
  });

  test("a suspended pass adds up its pieces in each sampled frame, and multiview counts each view at most once", () => {
    const gpu = open({ settings: { periodic_frame: 2 } });
    const pieces = suspendedPass(gpu);
    for (let frame = 0; frame < 4; frame++) {
      submit(gpu, pieces, { pNext: [FRAME_END] });
      gpu.vk.vkQueueWaitIdle();
    }
    multiviewPasses(gpu);
    gpu.submitAndWait();
    const [first, second, ...multiview] = counted(gpu, "inputVertices").flat();
    expect([first, second, multiview.length]).toEqual([18, 18, 2]);
    for (const vertices of multiview) expect([3, 6]).toContain(vertices);
  });

  test("a buffer that is recorded once is counted afresh in each sampled frame, with none waited for", () => {
    const gpu = open({ settings: { frame_list: "1,3" } });
    const [dispatch, buffer] = [dispatcher(gpu), gpu.buffer({ data: Uint32Array.of(1, 1, 1) })];
    const again = recorded(gpu, { begin: { flags: SIMULTANEOUS } }, (commandBuffer) => {
      dispatch(1, commandBuffer);
      gpu.vk.vkCmdDispatchIndirect({ commandBuffer, buffer });
    });
    for (let frame = 0; frame < 5; frame++) {
      const change = recorded(gpu, {}, (commandBuffer) =>
        gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer: buffer, size: 4, data: 10 + frame }),
      );
      submit(gpu, [change, again], { pNext: [FRAME_END] });
    }
    expect(counted(gpu, "computeInvocations").flat()).toEqual([0, 8, 88, 0, 8, 104]);
  });

  test("a simultaneous-use secondary leaves its pass with a time and a note, not with wrong counts", () => {
    const gpu = open();
    const begin = { flags: CONTINUES | SIMULTANEOUS, pInheritanceInfo: { renderPass: gpu.defaultRenderPass } };
    const drawing = recorded(gpu, { secondary: true, begin }, (each) => draw(gpu, gpu.graphicsPipeline(), 3, each));
    gpu.beginRenderPass({ contents: SECONDARIES });
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [drawing, drawing] });
    gpu.vk.vkCmdEndRenderPass();
    gpu.submitAndWait();
    expect(workloadsOf(gpu).map(({ counters, gpuNs }) => [counters.inputVertices, typeof gpuNs])).toEqual([
      [undefined, "number"],
    ]);
    expect(notesOf(gpu)).toEqual(["simultaneous-use"]);
  });

  test("with the program's own statistics queries, both sets of results are right", () => {
    const gpu = open({ features: ["pipelineStatisticsQuery"] });
    const [{ vk }, pipeline, dispatch] = [gpu, gpu.graphicsPipeline(), dispatcher(gpu)];
    const pipelineStatistics =
      VK.QUERY_PIPELINE_STATISTIC_INPUT_ASSEMBLY_VERTICES_BIT |
      VK.QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
    const pCreateInfo = { queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, queryCount: 4, pipelineStatistics };
    const queryPool = vk.vkCreateQueryPool({ pCreateInfo });
    const within = (query, body) => (
      vk.vkCmdBeginQuery({ queryPool, query }),
      body(),
      vk.vkCmdEndQuery({ queryPool, query })
    );
    const pass = (body) => (gpu.beginRenderPass(), body(), vk.vkCmdEndRenderPass());
    vk.vkCmdResetQueryPool({ queryPool, queryCount: 4 });
    pass(() => (draw(gpu, pipeline, 3), within(0, () => draw(gpu, pipeline, 30)), draw(gpu, pipeline, 300)));
    within(1, () => dispatch(2));
    within(2, () => (pass(() => draw(gpu, pipeline, 6)), dispatch(3)));
    within(3, () => (dispatch(4), dispatch(5)));
    dispatch(6);
    gpu.submitAndWait();
    const pData = new Uint32Array(8);
    vk.vkGetQueryPoolResults({ queryPool, queryCount: 4, pData, stride: 8 });
    expect([...pData]).toEqual([30, 0, 0, 16, 6, 24, 0, 72]);
    const none = undefined;
    expect(counted(gpu, "inputVertices", "inputPrimitives", "computeInvocations")).toEqual([
      [333, none, 0],
      [0, 0, 16],
      [6, none, 0],
      [0, 0, 24],
      [0, 0, none],
      [0, 0, none],
      [0, 0, 48],
    ]);
    expect(notesOf(gpu)).toEqual(["program-statistics"]);
  });

  test("a query of the program's that is used again, around nothing, gives no wrong count", () => {
    const gpu = open({ features: ["pipelineStatisticsQuery"] });
    const [{ vk }, dispatch] = [gpu, dispatcher(gpu)];
    const pipelineStatistics = VK.QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
    const pCreateInfo = { queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, queryCount: 1, pipelineStatistics };
    const queryPool = vk.vkCreateQueryPool({ pCreateInfo });
    for (const body of [() => dispatch(2), () => undefined]) {
      vk.vkCmdResetQueryPool({ queryPool, queryCount: 1 });
      vk.vkCmdBeginQuery({ queryPool });
      body();
      vk.vkCmdEndQuery({ queryPool });
    }
    gpu.submitAndWait();
    expect(counted(gpu, "computeInvocations")).toEqual([[undefined]]);
  });
});
