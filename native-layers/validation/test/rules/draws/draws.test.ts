import { openGpu, VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "../pipelines/khronos-differences";
import { protectedBuffer } from "../commands/support";
import { deviceWith, libraries, LIBRARIES } from "../pipelines/support";
import { declareAttachmentCases } from "./attachment-cases";
import { declarePassCases } from "./pass-cases";
import { declareStateCases, declareVertexCases } from "./state-cases";
import { bind, drawAll, drawing, dynamic, needs, ofDraws } from "./support";

const cases = areaWithDifferences(["draws/draws"], needs());
const { breaks, allows } = cases;
const COMPUTE = { pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE };

declarePassCases(cases);
declareAttachmentCases(cases);
declareStateCases(cases);
declareVertexCases(cases);

allows("every draw command", drawing({}));
breaks(ofDraws("None-02700"), (gpu) => {
  gpu.vk.vkCmdBindPipeline({ ...COMPUTE, pipeline: gpu.computePipeline() });
  gpu.beginRenderPass();
  drawAll(gpu);
});
breaks(ofDraws("None-02700", ["vkCmdDispatch", "vkCmdDispatchBase", "vkCmdDispatchIndirect"]), (gpu) => {
  bind(gpu);
  gpu.vk.vkCmdDispatch();
  gpu.vk.vkCmdDispatchBase();
  gpu.vk.vkCmdDispatchIndirect({ buffer: gpu.buffer() });
});
breaks("vkCmdDispatch-None-02700", (gpu) => {
  gpu.vk.vkCmdBindPipeline({ ...COMPUTE, pipeline: gpu.computePipeline() });
  gpu.vk.vkCmdDispatch();
  gpu.vk.vkEndCommandBuffer();
  gpu.vk.vkBeginCommandBuffer();
  gpu.vk.vkCmdDispatch();
});
breaks("vkCmdDispatch-None-02700", { khronosDiffers: "it keeps the pipeline after secondaries" }, (gpu) => {
  const commandBuffer = gpu.newCommandBuffer({ secondary: true });
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  gpu.vk.vkCmdBindPipeline({ ...COMPUTE, pipeline: gpu.computePipeline() });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [commandBuffer] });
  gpu.vk.vkCmdDispatch();
});
breaks("vkCmdDispatchBase-baseGroupX-00427", (gpu) => {
  gpu.vk.vkCmdBindPipeline({ ...COMPUTE, pipeline: gpu.computePipeline() });
  gpu.vk.vkCmdDispatchBase({ baseGroupZ: 1 });
});
breaks("vkCmdBindPipeline-pipelineBindPoint-06653", needs(LIBRARIES), (gpu) =>
  gpu.vk.vkCmdBindPipeline({ pipeline: libraries(gpu)[0] }),
);

breaks(
  ofDraws("commandBuffer-02713", ["vkCmdDraw", "vkCmdDrawIndexed"]),
  needs({
    ...deviceWith({ properties: { protectedNoFault: false } }),
    features: ["protectedMemory", "vertexPipelineStoresAndAtomics"],
  }),
  (gpu) => {
    const commandBuffer = protectedBuffer(gpu);
    const { pipelineLayout: layout, set } = gpu.descriptorSet([
      { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer: gpu.buffer() },
    ]);
    const vertex = "layout(binding = 0) buffer B { int x; }; void main() { x = 1; }";
    gpu.beginRendering({ views: [] }, commandBuffer);
    gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline: gpu.graphicsPipeline({ vertex, layout, rendering: [] }) });
    gpu.vk.vkCmdBindDescriptorSets({ commandBuffer, layout, pDescriptorSets: [set] });
    gpu.vk.vkCmdBindIndexBuffer({ commandBuffer, buffer: gpu.buffer() });
    gpu.vk.vkCmdDraw({ commandBuffer });
    gpu.vk.vkCmdDrawIndexed({ commandBuffer });
  },
);

test("the same mistake in each of 10,000 draws gives a few messages and a count, and none once it is mended", () => {
  const gpu = openGpu({ layers: ["validation"] });
  gpu.beginRenderPass();
  bind(gpu, dynamic("SCISSOR"));
  gpu.app.repeat(10_000, () => gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 }));
  const shown = gpu.takeMessages().filter(({ severity }) => severity === "error");
  expect(shown.length).toBeLessThanOrEqual(10);
  expect(shown[1].text).toContain("VK_DYNAMIC_STATE_SCISSOR (vkCmdSetScissor)");
  gpu.vk.vkCmdSetScissor({ pScissors: [{}] });
  gpu.app.repeat(10, () => gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 }));
  gpu.app.exit(0, () => gpu.app.destroyAll());
  const findings = gpu.app.world.records("finding").filter(({ id }) => id.endsWith("02701"));
  expect(findings.reduce((sum, { count }) => sum + Number(count), 0)).toBe(10_000);
  gpu.takeMessages();
});

test("the survivors of a batch that partly fails are known at a draw", () => {
  const gpu = openGpu({ layers: ["validation"], driver: "test" });
  const info = gpu.graphicsPipelineInfo(dynamic("SCISSOR"));
  gpu.app.driver.failCall({
    command: "vkCreateGraphicsPipelines",
    result: "VK_ERROR_OUT_OF_DEVICE_MEMORY",
    element: 0,
  });
  const { pPipelines } = gpu.vk.try.vkCreateGraphicsPipelines({ pCreateInfos: [info, info] });
  expect(pPipelines.map(Boolean)).toEqual([false, true]);
  gpu.beginRenderPass();
  gpu.vk.vkCmdBindPipeline({ pipeline: pPipelines[1] });
  gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
  expect(gpu).toHaveReported("VUID-vkCmdDraw-commandBuffer-02701");
});
