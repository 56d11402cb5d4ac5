// What the specification says is ignored may hold garbage. These run on the test driver, as lavapipe reads some of it.
import { openGpu, VK } from "@vkstrata/testkit";
import { expectNoComplaint, GARBAGE, LAYERS } from "./support";

const pipelineWith = (gpu, members) => {
  const pCreateInfos = [{ ...gpu.graphicsPipelineInfo(), ...members }];
  const [pipeline] = gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos });
  expect(pipeline).not.toBe(0n);
};

const write = (gpu, descriptorType, members, binding = {}) => {
  const { set: dstSet } = gpu.descriptorSet([{ descriptorType, ...binding }]);
  const garbage = { pImageInfo: GARBAGE, pBufferInfo: GARBAGE, pTexelBufferView: GARBAGE };
  gpu.vk.vkUpdateDescriptorSets({
    pDescriptorWrites: [{ dstSet, descriptorType, descriptorCount: 1, ...garbage, ...members }],
  });
};

const imageInfo = (gpu) => ({ imageView: gpu.view(), imageLayout: VK.IMAGE_LAYOUT_GENERAL, sampler: GARBAGE });

const CASES = {
  "inheritance info of a primary buffer"(gpu) {
    gpu.newCommandBuffer({ begin: { pInheritanceInfo: GARBAGE } });
  },
  "the pass of a secondary that continues none"(gpu) {
    gpu.newCommandBuffer({
      secondary: true,
      begin: { pInheritanceInfo: { renderPass: GARBAGE, framebuffer: GARBAGE } },
    });
  },
  "pipeline state under static rasterizer discard"(gpu) {
    const pRasterizationState = { rasterizerDiscardEnable: true, lineWidth: 1 };
    const ignored = ["pViewportState", "pMultisampleState", "pDepthStencilState", "pColorBlendState"];
    pipelineWith(gpu, { pRasterizationState, ...Object.fromEntries(ignored.map((member) => [member, GARBAGE])) });
  },
  "tessellation, depth and base pipeline where none is used"(gpu) {
    pipelineWith(gpu, { pTessellationState: GARBAGE, pDepthStencilState: GARBAGE, basePipelineHandle: GARBAGE });
  },
  "viewports and scissors that are dynamic"(gpu) {
    const pViewportState = { viewportCount: 1, pViewports: GARBAGE, scissorCount: 1, pScissors: GARBAGE };
    const pDynamicState = { pDynamicStates: [VK.DYNAMIC_STATE_VIEWPORT, VK.DYNAMIC_STATE_SCISSOR] };
    pipelineWith(gpu, { pViewportState, pDynamicState });
  },
  "unused arrays and handles of a descriptor write"(gpu) {
    write(gpu, VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER, { pBufferInfo: [{ buffer: gpu.buffer(), range: VK.WHOLE_SIZE }] });
    write(gpu, VK.DESCRIPTOR_TYPE_SAMPLED_IMAGE, { pImageInfo: [imageInfo(gpu)] });
    write(gpu, VK.DESCRIPTOR_TYPE_SAMPLER, { pImageInfo: [{ sampler: gpu.vk.vkCreateSampler(), imageView: GARBAGE }] });
  },
  "the sampler of a binding whose samplers are immutable"(gpu) {
    const binding = { pImmutableSamplers: [gpu.vk.vkCreateSampler()] };
    write(gpu, VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, { pImageInfo: [imageInfo(gpu)] }, binding);
  },
  "immutable samplers of a buffer binding"(gpu) {
    gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER, pImmutableSamplers: GARBAGE }]);
  },
  "queue families of an exclusive resource"(gpu) {
    gpu.buffer({ queueFamilyIndexCount: 9, pQueueFamilyIndices: GARBAGE });
    gpu.image({ queueFamilyIndexCount: 9, pQueueFamilyIndices: GARBAGE });
  },
  "attachments of an imageless framebuffer"(gpu) {
    const [size, pViewFormats] = [{ width: 4, height: 4 }, [VK.FORMAT_R8G8B8A8_UNORM]];
    const pAttachmentImageInfos = [
      { usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT, ...size, layerCount: 1, pViewFormats },
    ];
    const pNext = [{ $type: "VkFramebufferAttachmentsCreateInfo", pAttachmentImageInfos }];
    const imageless = { flags: VK.FRAMEBUFFER_CREATE_IMAGELESS_BIT, attachmentCount: 1, pAttachments: GARBAGE };
    gpu.vk.vkCreateFramebuffer({
      pCreateInfo: { pNext, renderPass: gpu.renderPass(), ...size, layers: 1, ...imageless },
    });
  },
  "arrays whose count is zero"(gpu) {
    gpu.submitAndWait({ waitSemaphoreCount: 0, pWaitSemaphores: GARBAGE, pWaitDstStageMask: GARBAGE });
    gpu.vk.vkQueueSubmit({ submitCount: 0, pSubmits: GARBAGE });
  },
};

// Starting a process is slow under a sanitizer, and the garbage passes through every layer of a stack.
const stacks = process.env.VKSTRATA_SANITIZE ? [LAYERS] : LAYERS.map((layer) => [layer]);

describe.each(stacks.map((layers) => [layers.join(", "), layers]))("%s", (_, layers) => {
  test.each(Object.keys(CASES))("never reads %s", (name) => {
    const gpu = openGpu({ layers, driver: "test", features: ["imagelessFramebuffer"] });
    CASES[name](gpu);
    expectNoComplaint(gpu);
  });
});
