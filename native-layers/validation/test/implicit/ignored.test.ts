// Valid calls with garbage in what the specification ignores. The garbage looks like a pointer, so reading it crashes.
import { openGpu, VK, type Gpu, type GpuOptions } from "@vkstrata/testkit";

const GARBAGE = 0x1234_5678_9000n;

const open = (options: GpuOptions = {}): Gpu => openGpu({ layers: ["validation"], ...options });

const VALID_USES: Record<string, (gpu: Gpu) => void> = {
  "the queue families of an exclusive buffer and image"(gpu) {
    const families = { queueFamilyIndexCount: 2, pQueueFamilyIndices: GARBAGE };
    gpu.buffer(families);
    gpu.image(families);
  },
  "an array of no elements"({ vk }) {
    vk.vkCreatePipelineLayout({ pCreateInfo: { setLayoutCount: 0, pSetLayouts: GARBAGE } });
    vk.vkCmdPipelineBarrier({ srcStageMask: 1, dstStageMask: 1, imageMemoryBarrierCount: 0, pImageMemoryBarriers: 1n });
  },
  "the inheritance of a primary command buffer"(gpu) {
    gpu.newCommandBuffer({ begin: { pInheritanceInfo: GARBAGE } });
  },
  "the render pass of a secondary that does not continue one"(gpu) {
    gpu.newCommandBuffer({
      secondary: true,
      begin: { pInheritanceInfo: { renderPass: GARBAGE, framebuffer: GARBAGE } },
    });
  },
  "the samplers of a binding that takes none"({ vk }) {
    const binding = {
      descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER,
      descriptorCount: 1,
      pImmutableSamplers: GARBAGE,
    };
    vk.vkCreateDescriptorSetLayout({ pCreateInfo: { pBindings: [binding] } });
  },
  "the unused arrays of a write, and the set of a push"(gpu) {
    const descriptorType = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
    const buffer = gpu.buffer();
    const write = {
      descriptorType,
      pBufferInfo: [{ buffer, range: 4 }],
      pImageInfo: GARBAGE,
      pTexelBufferView: GARBAGE,
    };
    const dstSet = gpu.descriptorSet([{ descriptorType, buffer }]).set;
    gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ ...write, dstSet }] });
    const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
    const pushed = gpu.vk.vkCreateDescriptorSetLayout({
      pCreateInfo: { flags, pBindings: [{ descriptorType, descriptorCount: 1 }] },
    });
    const layout = gpu.pipelineLayout({ pSetLayouts: [pushed] });
    gpu.vk.vkCmdPushDescriptorSetKHR({ layout, pDescriptorWrites: [{ ...write, dstSet: GARBAGE }] });
  },
  "the attachments of an imageless framebuffer"(gpu) {
    const size = { width: 4, height: 4 };
    const image = {
      ...size,
      layerCount: 1,
      usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
      pViewFormats: [VK.FORMAT_R8G8B8A8_UNORM],
    };
    const pNext = [{ $type: "VkFramebufferAttachmentsCreateInfo", pAttachmentImageInfos: [image] }];
    const attachments = { flags: VK.FRAMEBUFFER_CREATE_IMAGELESS_BIT, attachmentCount: 1, pAttachments: GARBAGE };
    gpu.vk.vkCreateFramebuffer({
      pCreateInfo: { pNext, ...size, ...attachments, layers: 1, renderPass: gpu.renderPass() },
    });
  },
  "the resolve view of an attachment that is not resolved"({ vk }) {
    const pColorAttachments = [{ resolveImageView: GARBAGE }];
    vk.vkCmdBeginRendering({
      pRenderingInfo: { layerCount: 1, renderArea: { extent: { width: 1, height: 1 } }, pColorAttachments },
    });
  },
  "the later states of a pipeline that discards all primitives"(gpu) {
    const states = [
      "pTessellationState",
      "pViewportState",
      "pMultisampleState",
      "pDepthStencilState",
      "pColorBlendState",
    ];
    createPipeline(gpu, {
      ...Object.fromEntries(states.map((state) => [state, GARBAGE])),
      pRasterizationState: { rasterizerDiscardEnable: true, lineWidth: 1 },
      basePipelineHandle: GARBAGE,
    });
  },
  "the depth and blend states of a subpass without attachments"(gpu) {
    const renderPass = gpu.vk.vkCreateRenderPass({ pCreateInfo: { pSubpasses: [{}] } });
    createPipeline(gpu, { renderPass, pDepthStencilState: GARBAGE, pColorBlendState: GARBAGE });
  },
  "dynamic viewports and scissors, and no count of them where that is dynamic too"(gpu) {
    const garbage = { pViewports: GARBAGE, pScissors: GARBAGE };
    createPipeline(gpu, {
      pDynamicState: { pDynamicStates: [VK.DYNAMIC_STATE_VIEWPORT, VK.DYNAMIC_STATE_SCISSOR] },
      pViewportState: { ...garbage, viewportCount: 1, scissorCount: 1 },
    });
    createPipeline(gpu, {
      pDynamicState: { pDynamicStates: [VK.DYNAMIC_STATE_VIEWPORT_WITH_COUNT, VK.DYNAMIC_STATE_SCISSOR_WITH_COUNT] },
      pViewportState: garbage,
    });
  },
};

function createPipeline(gpu: Gpu, changes: object): void {
  gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...gpu.graphicsPipelineInfo(), ...changes }] });
}

test.each(Object.entries(VALID_USES))("%s", (name, use) => {
  const gpu = open({
    features: ["imagelessFramebuffer", "dynamicRendering"],
    extensions: ["VK_KHR_push_descriptor"],
  });
  use(gpu);
  expect(gpu).toHaveReportedNothing();
});

test("a written sampler counts unless the binding has immutable ones", () => {
  const gpu = open({ driver: "test" });
  const descriptorType = VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  const binding = { descriptorType, descriptorCount: 1 };
  const pBindings = [
    { ...binding, pImmutableSamplers: [gpu.vk.vkCreateSampler()] },
    { ...binding, binding: 1 },
  ];
  const pSetLayouts = [gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { pBindings } })];
  const descriptorPool = gpu.vk.vkCreateDescriptorPool({
    pCreateInfo: { maxSets: 1, pPoolSizes: [{ type: descriptorType, descriptorCount: 2 }] },
  });
  const [dstSet] = gpu.vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts } });
  const pImageInfo = [{ sampler: GARBAGE, imageView: gpu.view(), imageLayout: VK.IMAGE_LAYOUT_GENERAL }];
  gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ dstSet, descriptorType, pImageInfo }] });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: [{ dstSet, dstBinding: 1, descriptorType, pImageInfo }] });
  expect(gpu.takeMessages()).toMatchObject([
    { text: expect.stringContaining("pDescriptorWrites[0].pImageInfo[0].sampler") },
  ]);
});

test.each([
  ["with", (gpu: Gpu) => [gpu.vk.vkCreateSampler()]],
  ["without", () => null],
])("so does a pushed one, once a set layout %s immutable samplers is destroyed", (_, immutable) => {
  const gpu = open({ driver: { test: { preset: "everything" } }, extensions: ["VK_KHR_push_descriptor"] });
  const descriptorType = VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  const pImmutableSamplers = immutable(gpu);
  const pBindings = [
    { descriptorType, descriptorCount: 1, binding: 7, pImmutableSamplers },
    { descriptorType, descriptorCount: 1, binding: 3 },
  ];
  const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
  const pSetLayouts = [{}, { flags, pBindings }].map((pCreateInfo) =>
    gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo }),
  );
  const layout = gpu.pipelineLayout({ pSetLayouts });
  gpu.vk.vkDestroyDescriptorSetLayout({ descriptorSetLayout: pSetLayouts[1] });
  const pImageInfo = [{ sampler: GARBAGE, imageView: gpu.view(), imageLayout: VK.IMAGE_LAYOUT_GENERAL }];
  const push = (dstBinding: number) => {
    gpu.vk.vkCmdPushDescriptorSetKHR({
      layout,
      set: 1,
      pDescriptorWrites: [{ dstBinding, descriptorType, pImageInfo }],
    });
    return gpu.takeMessages();
  };
  const wrongSampler = [{ text: expect.stringContaining("pDescriptorWrites[0].pImageInfo[0].sampler") }];
  expect(push(3)).toMatchObject(wrongSampler);
  expect(push(7)).toMatchObject(pImmutableSamplers ? [] : wrongSampler);
});
