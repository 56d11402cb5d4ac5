// Runs one shader through every draw and dispatch command.
import { VK } from "@vkstrata/testkit";

export const DIRECT_DRAWS = ["Draw", "DrawIndexed", "DrawMultiEXT", "DrawMultiIndexedEXT"];
export const DRAWS = [
  ...DIRECT_DRAWS,
  ...[
    "DrawIndirect",
    "DrawIndexedIndirect",
    "DrawIndirectCount",
    "DrawIndexedIndirectCount",
    "DrawIndirectByteCountEXT",
  ],
];
export const ACTIONS = [...DRAWS, "Dispatch", "DispatchBase", "DispatchIndirect"];
export const COMPUTE = VK.PIPELINE_BIND_POINT_COMPUTE;

export const idsOf = (end, actions = ACTIONS) => actions.map((name) => `vkCmd${name}-${end}`);

/** Options with all that the commands need. */
export const able = ({ extensions = [], features = [], ...options } = {}) => ({
  ...options,
  ...(options.driver && { driver: { test: { preset: "everything", ...options.driver.test } } }),
  extensions: ["VK_EXT_multi_draw", "VK_EXT_transform_feedback", ...extensions],
  features: ["multiDraw", "transformFeedback", "drawIndirectCount", "fragmentStoresAndAtomics", ...features],
});

export function drawAll(gpu, buffer, commandBuffer = gpu.commandBuffer, names = DRAWS) {
  const counted = { buffer, countBuffer: buffer, stride: 32 };
  const params = {
    DrawMultiEXT: { pVertexInfo: [{}] },
    DrawMultiIndexedEXT: { pIndexInfo: [{}] },
    DrawIndirect: { buffer },
    DrawIndexedIndirect: { buffer },
    DrawIndirectCount: counted,
    DrawIndexedIndirectCount: counted,
    DrawIndirectByteCountEXT: { counterBuffer: buffer, vertexStride: 4 },
  };
  gpu.vk.vkCmdBindIndexBuffer({ commandBuffer, buffer });
  for (const name of names) gpu.vk.call(`vkCmd${name}`, { commandBuffer, ...params[name] });
}

/** `declared` is GLSL at file scope, and `value` a vec4 that the shader must compute, after `statement`. */
export function sources({ declared, value = "vec4(0)", statement = "" }) {
  const body = (out) => `${declared}\n${out}\nvoid main() { ${statement}; result = ${value}; }`;
  return { shader: body("shared vec4 result;"), fragment: body("layout(location = 0) out vec4 result;") };
}

/** `prepare(pipelineBindPoint)` binds what the case wants. */
export function runAll(gpu, code, layout, prepare, { commandBuffer = gpu.commandBuffer, only = ACTIONS } = {}) {
  const { shader, fragment } = sources(code);
  const [compute, graphics] = [gpu.computePipeline({ shader, layout }), gpu.graphicsPipeline({ fragment, layout })];
  const [buffer, framebuffer] = [gpu.buffer(), gpu.framebuffer()];
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipelineBindPoint: COMPUTE, pipeline: compute });
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline: graphics });
  prepare(COMPUTE);
  prepare(VK.PIPELINE_BIND_POINT_GRAPHICS);
  gpu.vk.vkCmdDispatch({ commandBuffer });
  gpu.vk.vkCmdDispatchBase({ commandBuffer });
  if (only.includes("DispatchIndirect")) gpu.vk.vkCmdDispatchIndirect({ commandBuffer, buffer });
  gpu.beginRenderPass({ framebuffer }, commandBuffer);
  drawAll(
    gpu,
    buffer,
    commandBuffer,
    DRAWS.filter((name) => only.includes(name)),
  );
  gpu.vk.vkCmdEndRenderPass({ commandBuffer });
}

/** With one set of the testkit's bindings. */
export function runWith(gpu, code, bindings, options = {}) {
  const { set, pipelineLayout: layout } = gpu.descriptorSet(bindings);
  const { commandBuffer = gpu.commandBuffer } = options;
  const bind = (pipelineBindPoint) =>
    gpu.vk.vkCmdBindDescriptorSets({ commandBuffer, pipelineBindPoint, layout, pDescriptorSets: [set] });
  runAll(gpu, code, layout, bind, options);
}
