// Descriptors that show an attachment of the open pass, or ought to.
import { VK } from "@vkstrata/testkit";
import { able, drawAll, DRAWS, idsOf, sources } from "./actions";
import { AT_2D, COMBINED, differs, GENERAL, INPUT, sampler, STORED, UNCHECKED, viewOf } from "./support";

/** A pass with a colour and an input attachment. `choose` picks the descriptor's view from them and a third. */
const inPass =
  (descriptorType, code, choose, { colorWriteMask = 0xf } = {}) =>
  (gpu) => {
    const usage =
      VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
      VK.IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
      VK.IMAGE_USAGE_SAMPLED_BIT |
      VK.IMAGE_USAGE_STORAGE_BIT;
    const [color, input, other] = [0, 1, 2].map(() => viewOf(gpu, { usage }));
    const attachment = { loadOp: VK.ATTACHMENT_LOAD_OP_LOAD, initialLayout: GENERAL, finalLayout: GENERAL };
    const [pColorAttachments, pInputAttachments] = [0, 1].map((index) => [{ attachment: index, layout: GENERAL }]);
    const pSubpasses = [{ pColorAttachments, pInputAttachments }];
    const renderPass = gpu.renderPass({ attachments: [attachment, attachment], pSubpasses });
    const imageView = choose({ color, input, other });
    const { set, pipelineLayout: layout } = gpu.descriptorSet([
      {
        descriptorType,
        stageFlags: VK.SHADER_STAGE_FRAGMENT_BIT,
        imageView,
        imageLayout: GENERAL,
        sampler: imageView && sampler(gpu),
      },
    ]);
    const pColorBlendState = { pAttachments: [{ colorWriteMask }] };
    const pipeline = gpu.graphicsPipeline({
      fragment: sources(code).fragment,
      layout,
      renderPass,
      pColorBlendState,
    });
    const buffer = gpu.buffer();
    gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views: [color, input] }) });
    gpu.vk.vkCmdBindPipeline({ pipeline });
    gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
    drawAll(gpu, buffer);
  };
const LOADS = {
  declared: "layout(binding = 0, input_attachment_index = 0) uniform subpassInput s;",
  value: "subpassLoad(s)",
};
const SAMPLES = { declared: "layout(binding = 0) uniform sampler2D s;", value: AT_2D };
const STORES = {
  declared: "layout(binding = 0, rgba8) uniform image2D i;",
  statement: "imageStore(i, ivec2(0), vec4(0))",
};

export function declareAttachmentCases({ breaks, allows }) {
  allows(
    "the subpass's input attachment",
    inPass(INPUT, LOADS, ({ input }) => input),
  );
  allows(
    "sampling an image that could be an attachment",
    inPass(COMBINED, SAMPLES, ({ other }) => other),
  );
  allows(
    "sampling an attachment that is not written",
    inPass(COMBINED, SAMPLES, ({ color }) => color, { colorWriteMask: 0 }),
  );
  breaks(
    idsOf("None-07748", DRAWS),
    differs("it reports 02699"),
    inPass(INPUT, LOADS, () => undefined),
  );
  breaks(
    idsOf("None-07469", DRAWS),
    differs(UNCHECKED),
    inPass(INPUT, LOADS, ({ other }) => other),
  );
  breaks(
    idsOf("None-06537", DRAWS),
    inPass(STORED, STORES, ({ color }) => color),
  );
  breaks(
    idsOf("None-06538", DRAWS),
    { khronosDiffers: "it reports nothing for an attachment in the general layout" },
    inPass(COMBINED, SAMPLES, ({ color }) => color),
  );
  const SWITCHED_OFF = {
    declared: `layout(constant_id = 0) const bool ON = false; ${SAMPLES.declared}`,
    statement: `if (ON) { result = ${AT_2D}; return; }`,
  };
  allows(
    "sampling an attachment in a branch that specialization removes",
    inPass(COMBINED, SWITCHED_OFF, ({ color }) => color),
  );
  breaks(
    idsOf("None-06537", DRAWS),
    differs("it reports nothing in dynamic rendering", able({ features: ["dynamicRendering"] })),
    (gpu) => {
      const imageView = viewOf(gpu, { usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK.IMAGE_USAGE_STORAGE_BIT });
      const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: STORED, imageView }]);
      const { fragment } = sources(STORES);
      const pipeline = gpu.graphicsPipeline({ fragment, layout, rendering: [VK.FORMAT_R8G8B8A8_UNORM] });
      const buffer = gpu.buffer();
      gpu.beginRendering({ views: [], pColorAttachments: [{ imageView, imageLayout: GENERAL }] });
      gpu.vk.vkCmdBindPipeline({ pipeline });
      gpu.vk.vkCmdBindDescriptorSets({ layout, pDescriptorSets: [set] });
      drawAll(gpu, buffer);
    },
  );
}
