import { VK } from "@vkstrata/testkit";

const INDEXED = [
  "vkCmdDrawIndexed",
  "vkCmdDrawIndexedIndirect",
  "vkCmdDrawIndexedIndirectCount",
  "vkCmdDrawMultiIndexedEXT",
];
const DRAWS = [
  "vkCmdDraw",
  "vkCmdDrawIndirect",
  "vkCmdDrawIndirectCount",
  "vkCmdDrawMultiEXT",
  "vkCmdDrawIndirectByteCountEXT",
  ...INDEXED,
];

/** What every draw command needs, and these. */
export const needs = ({ features = [], extensions = [], ...others }: Record<string, unknown> = {}) => ({
  features: ["drawIndirectCount", "multiDraw", "transformFeedback", "dynamicRendering", ...(features as string[])],
  extensions: ["VK_EXT_multi_draw", "VK_EXT_transform_feedback", ...(extensions as string[])],
  ...others,
});

export const ofDraws = (ends: string, commands = DRAWS) =>
  ends.split(" ").flatMap((end) => commands.map((command) => `${command}-${end}`));
export const ofIndexedDraws = (ends: string) => ofDraws(ends, INDEXED);

/** Records each draw command once. */
export function drawAll(gpu, { bindsIndices = true, commandBuffer = gpu.commandBuffer } = {}) {
  const buffer = gpu.buffer();
  if (bindsIndices) gpu.vk.vkCmdBindIndexBuffer({ commandBuffer, buffer });
  for (const command of DRAWS) {
    const indexed = command.includes("Indexed");
    let params: object = { [indexed ? "indexCount" : "vertexCount"]: 1, instanceCount: 1 };
    if (command.includes("Indirect")) params = { buffer, drawCount: 1 };
    if (command.includes("Count")) params = { buffer, countBuffer: buffer, maxDrawCount: 1, stride: 20 };
    if (command.includes("Byte")) params = { counterBuffer: buffer, vertexStride: 4, instanceCount: 1 };
    if (command.includes("Multi")) params = { [indexed ? "pIndexInfo" : "pVertexInfo"]: [{}], instanceCount: 1 };
    gpu.vk[command]({ commandBuffer, ...params });
  }
}

export const bind = (gpu, options = {}) => gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline(options) });

/** Draws in the default pass with such a pipeline, after `set`. */
export const drawing = (options: object, set?: (vk, gpu) => void) => (gpu) => {
  gpu.beginRenderPass();
  bind(gpu, options);
  set?.(gpu.vk, gpu);
  drawAll(gpu);
};

export const dynamic = (...names: string[]) => ({ dynamicStates: names.map((name) => VK[`DYNAMIC_STATE_${name}`]) });
