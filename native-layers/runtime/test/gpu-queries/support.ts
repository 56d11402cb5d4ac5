import { openGpu, VK } from "@vkstrata/testkit";

export const SIMULTANEOUS = VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
export const CONTINUES = VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
export const FRAME_END = { $type: "VkFrameBoundaryEXT", flags: VK.FRAME_BOUNDARY_FRAME_END_BIT_EXT };

/** With Khronos' layer below, to judge what the layers add. */
export const openChecked = (layers, { features = [], extensions = [], ...more } = {}) =>
  openGpu({
    layers: [...layers, "khronos"],
    features: ["dynamicRendering", "synchronization2", "timelineSemaphore", "multiview", "frameBoundary", ...features],
    extensions: ["VK_EXT_frame_boundary", ...extensions],
    ...more,
  });

/** Ends the program. */
export function workloadsOf(gpu) {
  gpu.app.destroyAll();
  expect(gpu).toHaveReportedNothing();
  gpu.app.close();
  return gpu.world.records("workload");
}

export const notesOf = (gpu) => gpu.world.records("finding").map(({ id }) => id);

export function recorded(gpu, options, record) {
  const commandBuffer = gpu.newCommandBuffer(options);
  record(commandBuffer);
  gpu.vk.vkEndCommandBuffer({ commandBuffer });
  return commandBuffer;
}

export function submit(gpu, pCommandBuffers, more = {}) {
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers, ...more }] });
}

export function draw(gpu, pipeline, vertexCount, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline });
  gpu.vk.vkCmdDraw({ commandBuffer, vertexCount, instanceCount: 1 });
}

/** Gives a function that dispatches groups of 8 invocations, each of which loops `rounds` times. */
export function dispatcher(gpu, rounds = 1) {
  const shader = `layout(local_size_x = 8) in; layout(binding = 0) buffer Data { uint values[]; };
    void main() {
      uint value = values[gl_LocalInvocationIndex];
      for (int round = 0; round < ${rounds}; round++) value = value * 1664525u + (value >> 7) + gl_WorkGroupID.x;
      values[gl_LocalInvocationIndex] = value;
    }`;
  const binding = { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer: gpu.buffer({ size: 32 }) };
  const { set, pipelineLayout: layout } = gpu.descriptorSet([binding]);
  const pipeline = gpu.computePipeline({ shader, layout });
  return (groupCountX, commandBuffer = gpu.commandBuffer) => {
    const target = { commandBuffer, pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE };
    gpu.vk.vkCmdBindPipeline({ ...target, pipeline });
    gpu.vk.vkCmdBindDescriptorSets({ ...target, layout, pDescriptorSets: [set] });
    gpu.vk.vkCmdDispatch({ commandBuffer, groupCountX, groupCountY: 1, groupCountZ: 1 });
  };
}

/** One pass in three command buffers, whose pieces draw 3, 6 and 9 vertices. */
export function suspendedPass(gpu, begin = {}) {
  const views = [gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }))];
  gpu.submitAndWait();
  const pipeline = gpu.graphicsPipeline({ rendering: [VK.FORMAT_R8G8B8A8_UNORM] });
  const [suspends, resumes] = [VK.RENDERING_SUSPENDING_BIT, VK.RENDERING_RESUMING_BIT];
  return [suspends, suspends | resumes, resumes].map((flags, index) =>
    recorded(gpu, { begin }, (commandBuffer) => {
      gpu.beginRendering({ views, flags }, commandBuffer);
      draw(gpu, pipeline, 3 + 3 * index, commandBuffer);
      gpu.vk.vkCmdEndRendering({ commandBuffer });
    }),
  );
}

/** A pass of each form over two views, with one triangle. */
export function multiviewPasses(gpu) {
  const image = gpu.image({ arrayLayers: 2, layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL });
  const views = [gpu.view(image, { viewType: VK.IMAGE_VIEW_TYPE_2D_ARRAY })];
  const renderPass = gpu.renderPass({ pNext: [{ $type: "VkRenderPassMultiviewCreateInfo", pViewMasks: [3] }] });
  gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views }) });
  draw(gpu, gpu.graphicsPipeline({ renderPass }), 3);
  gpu.vk.vkCmdEndRenderPass();
  const info = gpu.graphicsPipelineInfo({ rendering: [VK.FORMAT_R8G8B8A8_UNORM] });
  info.pNext[0].viewMask = 3;
  gpu.beginRendering({ views, viewMask: 3 });
  draw(gpu, gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [info] })[0], 3);
  gpu.vk.vkCmdEndRendering();
}
