// The bound pipeline against the open pass.
import { VK } from "@vkstrata/testkit";
import { DEPTH_STENCIL, deviceWith, RGBA } from "../pipelines/support";
import { bind, drawAll, dynamic, needs, ofDraws } from "./support";

const GENERAL = VK.IMAGE_LAYOUT_GENERAL;
const KEPT = { loadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE, stencilLoadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE };
const FACE = { passOp: VK.STENCIL_OP_REPLACE, writeMask: 1 };
const WRITES = {
  pDepthStencilState: {
    depthTestEnable: true,
    depthWriteEnable: true,
    stencilTestEnable: true,
    front: FACE,
    back: FACE,
  },
};

/** An attachment of dynamic rendering; null for one without a view. */
function attachment(gpu, format: number | null, imageLayout = GENERAL, image = {}) {
  if (format === null) return {};
  return { imageView: gpu.view(gpu.image({ format, ...image })), imageLayout, loadOp: KEPT.loadOp };
}

const rendering = (info: (gpu) => object, options: object, set?: (vk) => void) => (gpu) => {
  gpu.beginRendering({ views: [], ...info(gpu) });
  bind(gpu, options);
  set?.(gpu.vk);
  drawAll(gpu);
};
const colors =
  (...formats: (number | null)[]) =>
  (gpu) => ({ pColorAttachments: formats.map((format) => attachment(gpu, format)) });
const depthIn = (layout: number) => (gpu) => {
  const given = attachment(gpu, DEPTH_STENCIL, layout);
  return { pDepthAttachment: given, pStencilAttachment: given };
};
const inPass = (pass: object, options: (gpu, renderPass) => object) => (gpu) => {
  const renderPass = gpu.renderPass(pass);
  gpu.beginRenderPass({ renderPass });
  bind(gpu, options(gpu, renderPass));
  drawAll(gpu);
};

export function declarePassCases({ breaks, allows }) {
  breaks(
    ofDraws("renderPass-02684"),
    inPass({ attachments: [{ format: VK.FORMAT_R8_UNORM }] }, () => ({})),
  );
  breaks(
    ofDraws("renderPass-02684"),
    { khronosDiffers: "it reports this under another ID" },
    rendering(colors(RGBA), {}),
  );
  allows("a compatible pass, which is gone by the draw", (gpu) => {
    const renderPass = gpu.renderPass({ attachments: [KEPT] });
    const pipeline = gpu.graphicsPipeline({ renderPass });
    gpu.vk.vkDestroyRenderPass({ renderPass });
    gpu.beginRenderPass();
    gpu.vk.vkCmdBindPipeline({ pipeline });
    drawAll(gpu);
  });
  breaks(
    ofDraws("subpass-02685"),
    inPass({ attachments: [], pSubpasses: [{}, {}] }, (_, renderPass) => ({ renderPass, subpass: 1 })),
  );
  const readingInput = (gpu) => {
    const pBindings = [
      {
        descriptorType: VK.DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
        descriptorCount: 1,
        stageFlags: VK.SHADER_STAGE_FRAGMENT_BIT,
      },
    ];
    return {
      fragment: `layout(input_attachment_index = 0, binding = 0) uniform subpassInput given;
          layout(location = 0) out vec4 color; void main() { color = subpassLoad(given); }`,
      layout: gpu.pipelineLayout({
        pSetLayouts: [gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { pBindings } })],
      }),
    };
  };
  breaks(ofDraws("OpTypeImage-07468"), inPass({}, readingInput));
  const unusedInput = {
    pColorAttachments: [{ layout: GENERAL }],
    pInputAttachments: [{ attachment: VK.ATTACHMENT_UNUSED, layout: GENERAL }],
  };
  breaks(ofDraws("OpTypeImage-07468"), inPass({ pSubpasses: [unusedInput] }, readingInput));

  const MULTIVIEW = needs({ features: ["multiview"] });
  breaks(
    ofDraws("viewMask-06178"),
    MULTIVIEW,
    rendering(() => ({ viewMask: 1 }), { rendering: [] }),
  );
  breaks(ofDraws("colorAttachmentCount-06179"), rendering(colors(RGBA, RGBA), { rendering: [RGBA] }));
  breaks(ofDraws("colorAttachmentCount-06180"), rendering(colors(VK.FORMAT_R8_UNORM), { rendering: [RGBA] }));
  breaks(ofDraws("colorAttachmentCount-07616"), rendering(colors(null), { rendering: [RGBA] }));
  breaks(ofDraws("pDepthAttachment-06181 pStencilAttachment-06182"), rendering(depthIn(GENERAL), { rendering: [] }));
  breaks(
    ofDraws("pDepthAttachment-07617 pStencilAttachment-07618"),
    rendering(colors(), { rendering: [DEPTH_STENCIL] }),
  );
  breaks(
    ofDraws("rasterizationSamples-04740"),
    rendering(colors(RGBA), { rendering: [RGBA], pMultisampleState: { rasterizationSamples: 4 } }),
  );
  allows("a draw in a secondary buffer that inherits its formats", (gpu) => {
    const commandBuffer = gpu.vk.vkAllocateCommandBuffers({
      pAllocateInfo: {
        commandPool: gpu.newCommandPool(),
        level: VK.COMMAND_BUFFER_LEVEL_SECONDARY,
        commandBufferCount: 1,
      },
    })[0];
    const pNext = [
      { $type: "VkCommandBufferInheritanceRenderingInfo", pColorAttachmentFormats: [RGBA], rasterizationSamples: 1 },
    ];
    gpu.vk.vkBeginCommandBuffer({
      commandBuffer,
      pBeginInfo: { flags: VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, pInheritanceInfo: { pNext } },
    });
    gpu.vk.vkCmdBindPipeline({ commandBuffer, pipeline: gpu.graphicsPipeline({ rendering: [RGBA] }) });
    drawAll(gpu, { commandBuffer });
  });

  const READ_ONLY = VK.IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;
  const WRITING = { rendering: [DEPTH_STENCIL], ...WRITES };
  const separate = (gpu) => {
    const given = attachment(gpu, DEPTH_STENCIL);
    return {
      pDepthAttachment: { ...given, imageLayout: VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL },
      pStencilAttachment: { ...given, imageLayout: VK.IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL },
    };
  };
  breaks(ofDraws("imageView-06172 imageView-06173"), rendering(depthIn(READ_ONLY), WRITING));
  breaks(
    ofDraws("imageView-06174"),
    rendering(depthIn(VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL), WRITING),
  );
  breaks(
    ofDraws("imageView-06175"),
    rendering(depthIn(VK.IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL), WRITING),
  );
  breaks(
    ofDraws("imageView-06176 imageView-06177"),
    needs({ features: ["separateDepthStencilLayouts"] }),
    rendering(separate, WRITING),
  );
  breaks(
    ofDraws("None-06886 None-06887"),
    inPass(
      {
        attachments: [{ format: DEPTH_STENCIL, ...KEPT }],
        pSubpasses: [{ pDepthStencilAttachment: { layout: READ_ONLY } }],
      },
      (_, renderPass) => ({ renderPass, ...WRITES }),
    ),
  );
  allows(
    "a read-only attachment once commands have turned the writes off",
    rendering(depthIn(READ_ONLY), { ...WRITING, ...dynamic("DEPTH_WRITE_ENABLE", "STENCIL_WRITE_MASK") }, (vk) => {
      vk.vkCmdSetDepthWriteEnable({ depthWriteEnable: false });
      vk.vkCmdSetStencilWriteMask({ faceMask: VK.STENCIL_FACE_FRONT_AND_BACK });
    }),
  );

  const unsetBounds = rendering(depthIn(GENERAL), {
    rendering: [DEPTH_STENCIL],
    ...dynamic("DEPTH_BOUNDS_TEST_ENABLE"),
  });
  allows("an unset depth bounds test without its feature", unsetBounds);
  breaks(
    ofDraws("commandBuffer-02701"),
    needs({ ...deviceWith({}), features: ["depthBounds"], khronosDiffers: "it misses this state" }),
    unsetBounds,
  );
  allows(
    "unset blend constants for an attachment without a view",
    needs({ features: ["independentBlend"], khronosDiffers: "it counts every attachment that blends" }),
    rendering(colors(RGBA, null), {
      rendering: [RGBA, VK.FORMAT_UNDEFINED],
      pColorBlendState: {
        pAttachments: [{}, { blendEnable: true, srcColorBlendFactor: VK.BLEND_FACTOR_CONSTANT_COLOR }],
      },
      ...dynamic("BLEND_CONSTANTS"),
    }),
  );

  const drawable = VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
  const formats = {
    VK_FORMAT_R8G8B8A8_UNORM: {
      linearTilingFeatures: drawable,
      optimalTilingFeatures: drawable | VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT,
    },
  };
  const blending = (tiling: number) =>
    rendering(
      (gpu) => ({
        pColorAttachments: [attachment(gpu, RGBA, GENERAL, { tiling, usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT })],
      }),
      { rendering: [RGBA], pColorBlendState: { pAttachments: [{ blendEnable: true }] } },
    );
  breaks(ofDraws("blendEnable-04727"), needs(deviceWith({ formats })), blending(VK.IMAGE_TILING_LINEAR));
  allows("blending with the tiling that can", needs(deviceWith({ formats })), blending(VK.IMAGE_TILING_OPTIMAL));

  const instances = (instanceCount: number) => (gpu) => {
    gpu.beginRendering({ views: [], viewMask: 1 });
    bind(gpu, { renderPass: null, pNext: [{ $type: "VkPipelineRenderingCreateInfo", viewMask: 1 }] });
    gpu.vk.vkCmdBindIndexBuffer({ buffer: gpu.buffer() });
    gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
    gpu.vk.vkCmdDraw({ vertexCount: 3, firstInstance: 2, instanceCount });
    gpu.vk.vkCmdDrawIndexed({ indexCount: 3, firstInstance: 2, instanceCount });
  };
  const FEW_INSTANCES = { ...MULTIVIEW, ...deviceWith({ properties: { maxMultiviewInstanceIndex: 9 } }) };
  breaks(ofDraws("maxMultiviewInstanceIndex-02688", ["vkCmdDraw", "vkCmdDrawIndexed"]), FEW_INSTANCES, instances(9));
  allows("the last instance of multiview", FEW_INSTANCES, instances(8));

  const twoRates = (gpu) => {
    const renderPass = gpu.renderPass({ attachments: [] });
    gpu.beginRenderPass({ renderPass });
    for (const rasterizationSamples of [1, 4]) bind(gpu, { renderPass, pMultisampleState: { rasterizationSamples } });
  };
  breaks("vkCmdBindPipeline-pipeline-00781", twoRates);
}
