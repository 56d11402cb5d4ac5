// A command buffer remembers the pipelines that it has drawn with cleanly. That must hide nothing.
import { openGpu, VK } from "@vkstrata/testkit";
import { deviceWith } from "../pipelines/support";
import { dynamic } from "./support";

/** Gives what draws with one pipeline in a pass of its own, and tells the numbers of the IDs that it draws. */
function drawsWith(gpu, options = {}) {
  const pipeline = gpu.graphicsPipeline(options);
  return (pass = {}, set = () => {}) => {
    gpu.beginRenderPass(pass);
    gpu.vk.vkCmdBindPipeline({ pipeline });
    set();
    gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    gpu.vk.vkCmdEndRenderPass();
    return gpu.takeMessages().map(({ id }) => id.slice(-5));
  };
}

const open = (options = {}) => openGpu({ layers: ["validation"], ...options });

test("another pass is compared with the pipeline again", () => {
  const gpu = open();
  const [draw, renderPass] = [drawsWith(gpu), gpu.renderPass()];
  const other = gpu.renderPass({ attachments: [{ format: VK.FORMAT_R8_UNORM }] });
  expect([draw({ renderPass }), draw({ renderPass }), draw({ renderPass: other })]).toEqual([[], [], ["02684"]]);
});

test("dynamic state is checked again when it differs, or is no longer set", () => {
  const gpu = open();
  const [draw, renderPass] = [drawsWith(gpu, dynamic("PRIMITIVE_TOPOLOGY", "CULL_MODE")), gpu.renderPass()];
  const topology = (primitiveTopology) => gpu.vk.vkCmdSetPrimitiveTopology({ primitiveTopology });
  const triangles = () => topology(VK.PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
  gpu.vk.vkCmdSetCullMode();
  expect(draw({ renderPass }, triangles)).toEqual([]);
  expect(draw({ renderPass }, () => topology(VK.PRIMITIVE_TOPOLOGY_LINE_LIST))).toEqual(["03420"]);
  gpu.vk.vkResetCommandBuffer();
  gpu.vk.vkBeginCommandBuffer();
  expect(draw({ renderPass }, triangles)).toEqual(["02701"]);
});

test("static state that a command overwrites is found", () => {
  const gpu = open();
  const [draw, renderPass] = [drawsWith(gpu), gpu.renderPass()];
  expect([draw({ renderPass }), draw({ renderPass }, () => gpu.vk.vkCmdSetCullMode())]).toEqual([[], ["02859"]]);
});

test("blending is checked again where it depends on the framebuffer's images", () => {
  const linearTilingFeatures = VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
  const optimalTilingFeatures = linearTilingFeatures | VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
  const gpu = open(
    deviceWith({ formats: { VK_FORMAT_R8G8B8A8_UNORM: { linearTilingFeatures, optimalTilingFeatures } } }),
  );
  const renderPass = gpu.renderPass();
  const draw = drawsWith(gpu, { pColorBlendState: { pAttachments: [{ blendEnable: true }] } });
  const drawOn = (tiling) => {
    const views = [gpu.view(gpu.image({ tiling, usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT }))];
    return draw({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views }) });
  };
  expect([drawOn(VK.IMAGE_TILING_OPTIMAL), drawOn(VK.IMAGE_TILING_LINEAR)]).toEqual([[], ["04727"]]);
});
