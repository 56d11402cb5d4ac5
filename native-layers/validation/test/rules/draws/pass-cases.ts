// Whether the bound pipeline fits the open pass.
import { VK } from "@vkstrata/testkit";
import { DEPTH_STENCIL, deviceWith, RGBA } from "../pipelines/support";
import { colors, depthIn, GENERAL, inPass, KEPT, rendering } from "./pass-support";
import { bind, drawAll, needs, ofDraws } from "./support";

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
