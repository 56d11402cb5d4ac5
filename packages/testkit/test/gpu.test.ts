import { describeWith, openGpu, testWith, VK, VulkanError, type GpuOptions } from "@vkstrata/testkit";

const underKhronos = (options: GpuOptions = {}) => openGpu({ layers: ["khronos"], ...options });

function pixelsOf(gpu: ReturnType<typeof openGpu>, image: bigint) {
  const dstBuffer = gpu.buffer({ size: 16 * 16 * 4 });
  const srcImageLayout = VK.IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
  gpu.transition(image, VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, srcImageLayout);
  const imageSubresource = { aspectMask: VK.IMAGE_ASPECT_COLOR_BIT, layerCount: 1 };
  const pRegions = [{ imageSubresource, imageExtent: { width: 16, height: 16, depth: 1 } }];
  gpu.vk.vkCmdCopyImageToBuffer({ srcImage: image, srcImageLayout, dstBuffer, pRegions });
  gpu.submitAndWait();
  return gpu.read(dstBuffer);
}

describeWith("khronos", "glslang")("the makers, judged by Khronos' layer", () => {
  test("a draw paints the image, and the teardown leaks nothing", () => {
    const gpu = underKhronos();
    const image = gpu.name(gpu.image(), "target");
    const pipeline = gpu.graphicsPipeline();
    gpu.label("paint", () => {
      gpu.beginRenderPass({ framebuffer: gpu.framebuffer({ views: [gpu.view(image)] }) });
      gpu.vk.vkCmdBindPipeline({ pipeline });
      gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
      gpu.vk.vkCmdEndRenderPass();
    });
    expect(pixelsOf(gpu, image)).toEqual(Buffer.alloc(1024, 0xff));
    gpu.app.destroyAll();
    expect(gpu).toHaveReportedNothing();
  });

  test.each([
    { apiVersion: "1.3", extensions: [] },
    { apiVersion: "1.2", extensions: ["VK_KHR_dynamic_rendering"] },
  ])("dynamic rendering with depth, on $apiVersion", (options) => {
    const gpu = underKhronos({ ...options, features: ["dynamicRendering"] });
    const color = gpu.image({ layout: VK.IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL });
    const depth = gpu.image({ format: VK.FORMAT_D32_SFLOAT, layout: VK.IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL });
    const pipeline = gpu.graphicsPipeline({
      rendering: [VK.FORMAT_R8G8B8A8_UNORM, VK.FORMAT_D32_SFLOAT],
      fragment: "layout(location = 0) out vec4 color; void main() { color = vec4(1, 0, 0, 1); }",
      pDepthStencilState: { depthTestEnable: true, depthCompareOp: VK.COMPARE_OP_LESS },
    });
    gpu.beginRendering({ views: [gpu.view(color), gpu.view(depth)] });
    gpu.vk.vkCmdBindPipeline({ pipeline });
    gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    gpu.vk[options.apiVersion === "1.3" ? "vkCmdEndRendering" : "vkCmdEndRenderingKHR"]();
    expect([...pixelsOf(gpu, color).subarray(0, 4)]).toEqual([255, 0, 0, 255]);
    expect(gpu).toHaveReportedNothing();
  });

  test("a pass with depth and samples gets images and a pipeline to match", () => {
    const gpu = underKhronos();
    const samples = VK.SAMPLE_COUNT_4_BIT;
    const renderPass = gpu.renderPass({
      attachments: [{ samples }, { format: VK.FORMAT_D32_SFLOAT_S8_UINT, samples }, { samples }],
    });
    gpu.beginRenderPass({ renderPass });
    gpu.vk.vkCmdBindPipeline({
      pipeline: gpu.graphicsPipeline({ renderPass, fragment: null, dynamicStates: [VK.DYNAMIC_STATE_LINE_WIDTH] }),
    });
    gpu.vk.vkCmdEndRenderPass();
    gpu.submitAndWait();
    expect(gpu).toHaveReportedNothing();
  });

  test("a dispatch reads and writes through a descriptor set", () => {
    const gpu = underKhronos();
    const buffer = gpu.buffer({ data: Uint32Array.of(1, 2, 3) });
    const imageView = gpu.view(gpu.image({ layout: VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL }));
    const { set, pipelineLayout: layout } = gpu.descriptorSet([
      { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer },
      {
        descriptorType: VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        descriptorCount: 2,
        imageView,
        sampler: gpu.vk.vkCreateSampler(),
      },
    ]);
    const shader = `layout(binding = 0) buffer Data { uint values[]; }; layout(push_constant) uniform Push { uint factor; };
      void main() { values[gl_WorkGroupID.x] *= factor; }`;
    const pipelineBindPoint = VK.PIPELINE_BIND_POINT_COMPUTE;
    gpu.vk.vkCmdBindPipeline({ pipelineBindPoint, pipeline: gpu.computePipeline({ shader, layout }) });
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint, layout, pDescriptorSets: [set] });
    gpu.vk.vkCmdPushConstants({ layout, stageFlags: VK.SHADER_STAGE_ALL, pValues: Uint32Array.of(7) });
    gpu.vk.vkCmdDispatch({ groupCountX: 3, groupCountY: 1, groupCountZ: 1 });
    gpu.submitAndWait();
    expect(gpu.read(buffer)).toEqual(Buffer.from(Uint32Array.of(7, 14, 21).buffer));
    expect(gpu).toHaveReportedNothing();
  });

  test.each(["1.1", "1.3"])("features go by name on %s", (apiVersion) => {
    const extensions = apiVersion === "1.1" ? ["VK_KHR_timeline_semaphore"] : [];
    const gpu = underKhronos({ apiVersion, extensions, features: ["timelineSemaphore", "multiview", "wideLines"] });
    const semaphore = gpu.timelineSemaphore(5);
    gpu.vk.vkCmdSetLineWidth({ lineWidth: 2 });
    expect(
      gpu.vk[apiVersion === "1.1" ? "vkGetSemaphoreCounterValueKHR" : "vkGetSemaphoreCounterValue"]({ semaphore }),
    ).toBe(5n);
    expect(gpu).toHaveReportedNothing();
  });

  test("a maker throws with the message when its call is refused", () => {
    const gpu = underKhronos();
    expect(() => gpu.buffer({ size: 0 })).toThrow(/VALIDATION_FAILED[^]*VUID-VkBufferCreateInfo-size-00912/);
    expect(gpu).toHaveReported("VUID-VkBufferCreateInfo-size-00912");
  });

  test("a shader that does not compile says where", () => {
    expect(() => openGpu().shader("comp", "\nvoid main() { nonsense; }")).toThrow(/:2: 'nonsense'/);
  });

  for (const [driver, need] of [
    ["lavapipe", "display"],
    ["swiftshader", "swiftshader"],
  ] as const) {
    testWith(need)(`a swapchain presents on ${driver}`, () => {
      const gpu = underKhronos({ driver, present: true });
      const { images, present } = gpu.swapchain();
      const pResults = Int32Array.of(99);
      for (let frame = 0; frame <= images.length; frame++) present({ pResults });
      expect(pResults[0]).toBe(VK.SUCCESS);
      gpu.app.destroyAll();
      expect(gpu).toHaveReportedNothing();
    });
  }
});

testWith("glslang")("the makers work on the test driver", () => {
  const gpu = openGpu({ driver: { test: { record: ["vkCmdDraw", "vkQueuePresentKHR"] } }, present: true });
  gpu.beginRenderPass();
  gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline() });
  gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
  gpu.vk.vkCmdEndRenderPass();
  gpu.swapchain().present();
  expect(gpu.app.driver.calls().map(({ command }) => command)).toEqual(["vkCmdDraw", "vkQueuePresentKHR"]);
});

test("a second device can share the process and the instance", () => {
  const first = openGpu();
  const second = openGpu({ app: first.app, instance: first.instance });
  first.vk.vkDestroyCommandPool({ commandPool: first.commandPool });
  first.vk.vkDestroyDevice();
  const dstBuffer = second.buffer({ size: 4 });
  second.vk.vkCmdFillBuffer({ dstBuffer, size: 4, data: 0x01020304 });
  second.submitAndWait();
  expect([...second.read(dstBuffer)]).toEqual([4, 3, 2, 1]);
});

test("a feature that the device lacks is an error", () => {
  expect(() => openGpu({ features: ["protectedMemory"] })).toThrow(VulkanError);
});
