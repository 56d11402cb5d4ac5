import { openGpu, VK } from "@vkstrata/testkit";

const open = (more = {}) =>
  openGpu({ layers: ["timeline"], features: ["dynamicRendering", "synchronization2"], ...more });

/** Each workload as "type draws labels". */
function timeline(gpu) {
  gpu.app.close();
  return gpu.world.records("workload").map(({ type, draws, labels }) => [type, draws, ...labels].join(" "));
}

function draw(gpu, pipeline, times, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline });
  for (let count = 0; count < times; count++) gpu.vk.vkCmdDraw({ commandBuffer, vertexCount: 3, instanceCount: 1 });
}

const fill = (gpu, commandBuffer = gpu.commandBuffer) =>
  gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer: gpu.buffer(), size: 4 });

test("each form of render pass counts each form of draw", () => {
  const gpu = open({ extensions: ["VK_KHR_create_renderpass2", "VK_KHR_dynamic_rendering"] });
  const [{ vk }, pipeline, buffer] = [gpu, gpu.graphicsPipeline(), gpu.buffer({ data: new Uint32Array(16) })];
  gpu.beginRenderPass();
  draw(gpu, pipeline, 1);
  vk.vkCmdBindIndexBuffer({ buffer });
  vk.vkCmdDrawIndexed({ indexCount: 3, instanceCount: 1 });
  vk.vkCmdDrawIndirect({ buffer, drawCount: 1 });
  vk.vkCmdEndRenderPass();
  const target = { renderPass: gpu.defaultRenderPass, framebuffer: gpu.framebuffer(), pClearValues: [{}] };
  vk.vkCmdBeginRenderPass2KHR({ pRenderPassBegin: { ...target, renderArea: { extent: { width: 1, height: 1 } } } });
  vk.vkCmdEndRenderPass2();
  gpu.beginRendering();
  draw(gpu, gpu.graphicsPipeline({ rendering: [VK.FORMAT_R8G8B8A8_UNORM] }), 2);
  vk.vkCmdEndRenderingKHR();
  gpu.submitAndWait();
  expect(timeline(gpu)).toEqual(["renderpass 3", "renderpass 0", "renderpass 2"]);
  expect(gpu.world.records("workload")[1].command).toBe("vkCmdBeginRenderPass2KHR");
});

test("dispatches and transfers have their types, and barriers are no workloads", () => {
  const gpu = open();
  const layout = VK.IMAGE_LAYOUT_GENERAL;
  const [{ vk }, image, buffer] = [gpu, gpu.image({ layout }), gpu.buffer()];
  vk.vkCmdBindPipeline({ pipelineBindPoint: VK.PIPELINE_BIND_POINT_COMPUTE, pipeline: gpu.computePipeline() });
  vk.vkCmdDispatch({ groupCountX: 1, groupCountY: 1, groupCountZ: 1 });
  vk.vkCmdUpdateBuffer({ dstBuffer: buffer, pData: new Uint32Array(4) });
  vk.vkCmdCopyBuffer2({ pCopyBufferInfo: { srcBuffer: buffer, dstBuffer: gpu.buffer(), pRegions: [{ size: 4 }] } });
  vk.vkCmdClearColorImage({ image, imageLayout: layout, pRanges: [gpu.wholeRange(image)] });
  const imageSubresource = { aspectMask: VK.IMAGE_ASPECT_COLOR_BIT, layerCount: 1 };
  const pRegions = [{ imageSubresource, imageExtent: { width: 1, height: 1, depth: 1 } }];
  vk.vkCmdCopyBufferToImage({ srcBuffer: buffer, dstImage: image, dstImageLayout: layout, pRegions });
  gpu.submitAndWait();
  const types = ["compute", "buffer_transfer", "buffer_transfer", "image_transfer", "image_transfer"];
  expect(timeline(gpu)).toEqual(types.map((type) => `${type} 0`));
});

test("ray tracing commands have their types", () => {
  const extensions = ["VK_KHR_acceleration_structure", "VK_KHR_ray_tracing_pipeline"];
  const gpu = open({ driver: { test: { preset: "everything" } }, extensions });
  gpu.vk.vkCmdBuildAccelerationStructuresKHR();
  gpu.vk.vkCmdCopyMemoryToAccelerationStructureKHR();
  gpu.vk.vkCmdTraceRaysKHR();
  gpu.submitAndWait();
  expect(timeline(gpu)).toEqual(["as_build 0", "as_transfer 0", "tracerays 0"]);
});

test("secondaries add their draws to the pass, and their workloads and labels to the primary", () => {
  const gpu = open();
  const simultaneous = VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT;
  const secondary = (begin, record) => {
    const commandBuffer = gpu.newCommandBuffer({ secondary: true, begin });
    record(commandBuffer);
    gpu.vk.vkEndCommandBuffer({ commandBuffer });
    return commandBuffer;
  };
  const flags = simultaneous | VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT;
  const drawing = secondary({ flags, pInheritanceInfo: { renderPass: gpu.defaultRenderPass } }, (buffer) =>
    gpu.label("drawing", () => draw(gpu, gpu.graphicsPipeline(), 2, buffer), buffer),
  );
  const filling = (name) => secondary({}, (buffer) => gpu.label(name, () => fill(gpu, buffer), buffer));
  gpu.label("primary", () => {
    gpu.beginRenderPass({ contents: VK.SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS });
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [drawing, drawing] });
    gpu.vk.vkCmdEndRenderPass();
    gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [filling("one"), filling("two")] });
    fill(gpu);
  });
  gpu.submitAndWait();
  const fills = ["primary one", "primary two", "primary"].map((labels) => `buffer_transfer 0 ${labels}`);
  expect(timeline(gpu)).toEqual(["renderpass 4 primary", ...fills]);
});

test("a pass that is suspended and resumed in the next buffer is one workload", () => {
  const gpu = open();
  const views = [gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL }))];
  const pipeline = gpu.graphicsPipeline({ rendering: [VK.FORMAT_R8G8B8A8_UNORM] });
  const [suspends, resumes] = [VK.RENDERING_SUSPENDING_BIT, VK.RENDERING_RESUMING_BIT];
  const pCommandBuffers = [suspends, suspends | resumes, resumes].map((flags, index) => {
    const commandBuffer = gpu.newCommandBuffer();
    const part = () => {
      gpu.beginRendering({ views, flags }, commandBuffer);
      draw(gpu, pipeline, 1 + index, commandBuffer);
      gpu.vk.vkCmdEndRendering({ commandBuffer });
    };
    gpu.label(`part${index}`, part, commandBuffer);
    gpu.vk.vkEndCommandBuffer({ commandBuffer });
    return commandBuffer;
  });
  gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers }] });
  expect(timeline(gpu)).toEqual(["renderpass 6 part0"]);
});

test("a recording counts at each submission, under the queue's labels, and not at all if it is recorded over", () => {
  const gpu = open();
  const { vk, commandBuffer } = gpu;
  gpu.label("dropped", () => fill(gpu));
  vk.vkResetCommandBuffer();
  vk.vkBeginCommandBuffer({ pBeginInfo: { flags: VK.COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT } });
  gpu.label("kept", () => fill(gpu));
  gpu.submit();
  vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "queue" } });
  vk.vkQueueSubmit2({ pSubmits: [{ pCommandBufferInfos: [{ commandBuffer }] }] });
  vk.vkQueueEndDebugUtilsLabelEXT();
  vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [commandBuffer] }] });
  expect(timeline(gpu)).toEqual(["kept", "queue kept", "kept"].map((labels) => `buffer_transfer 0 ${labels}`));
});

test("debug markers are labels, and each queue has its own", () => {
  const queueFamilies = [{ queueFlags: ["VK_QUEUE_GRAPHICS_BIT"], queueCount: 2 }];
  const driver = { test: { preset: "everything", devices: [{ queueFamilies }] } };
  const gpu = open({ driver, extensions: ["VK_EXT_debug_report", "VK_EXT_debug_marker"] });
  gpu.vk.vkCmdDebugMarkerBeginEXT({ pMarkerInfo: { pMarkerName: "open" } });
  gpu.submitAndWait();
  fill(gpu);
  gpu.vk.vkCmdDebugMarkerEndEXT();
  gpu.vk.vkEndCommandBuffer();
  for (const queueIndex of [1, 0, 0]) {
    const queue = gpu.vk.vkGetDeviceQueue2({ pQueueInfo: { queueIndex } });
    gpu.vk.vkQueueSubmit({ queue, pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }] });
    gpu.vk.vkQueueWaitIdle({ queue });
  }
  expect(timeline(gpu)).toEqual(["buffer_transfer 0", "buffer_transfer 0 open", "buffer_transfer 0"]);
});
