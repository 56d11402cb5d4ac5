import { advice, chained, infoOf, on, onCreated, oneOf, settings, should } from "@vkstrata/rules";
import { MOBILE } from "./terms";

const noPipelineCache = advice({
  id: "BP-no-pipeline-cache",
  code: 16,
  summary: "Pipelines are created without a cache, so their shaders may be compiled again in every run.",
  fix: "Pass a VkPipelineCache, and keep its data between runs.",
});

on(["vkCreateGraphicsPipelines", "vkCreateComputePipelines"], ({ device, pipelineCache }) => {
  should(noPipelineCache, pipelineCache !== null, { about: device });
});

const instancedBuffers = advice({
  id: "BP-too-many-instanced-vertex-buffers",
  code: 14,
  only: MOBILE,
  summary:
    "A pipeline, or vkCmdSetVertexInputEXT, has more instance-rate bindings than `max_instanced_vertex_buffers`.",
  fix: "Interleave the data of an instance in one buffer, or read it by gl_InstanceIndex.",
});

function checkInstancing(bindings: readonly { readonly inputRate: VkVertexInputRate }[]): void {
  let instanced = 0;
  for (const { inputRate } of bindings) instanced += Number(inputRate === VK_VERTEX_INPUT_RATE_INSTANCE);
  should(instancedBuffers, instanced <= settings.maxInstancedVertexBuffers, {
    message: `the number of bindings that are ${instanced} should be at most ${settings.maxInstancedVertexBuffers}`,
  });
}

onCreated("VkPipelineVertexInputStateCreateInfo", (state) => checkInstancing(state.pVertexBindingDescriptions));
on("vkCmdSetVertexInputEXT", (state) => checkInstancing(state.pVertexBindingDescriptions));

const slowBlending = advice({
  id: "BP-not-full-throughput-blending",
  code: 25,
  only: MOBILE,
  summary: "A multisampled pipeline blends into a floating-point format, which a tiler does one sample at a time.",
  fix: "Blend into a UNORM format such as A2B10G10R10, or do not multisample this pass.",
});

const isFloat = (format: VkFormat): boolean =>
  oneOf(
    format,
    VK_FORMAT_B10G11R11_UFLOAT_PACK32,
    VK_FORMAT_R16_SFLOAT,
    VK_FORMAT_R16G16_SFLOAT,
    VK_FORMAT_R16G16B16_SFLOAT,
    VK_FORMAT_R16G16B16A16_SFLOAT,
    VK_FORMAT_R32_SFLOAT,
    VK_FORMAT_R32G32_SFLOAT,
    VK_FORMAT_R32G32B32_SFLOAT,
    VK_FORMAT_R32G32B32A32_SFLOAT,
  );

onCreated("VkGraphicsPipelineCreateInfo", (info) => {
  const { pMultisampleState: multisample, pColorBlendState: blend, renderPass, subpass } = info;
  if (!multisample || !blend || multisample.sampleShadingEnable) return;
  if (multisample.rasterizationSamples <= VK_SAMPLE_COUNT_1_BIT) return;
  const check = (index: number, format: VkFormat): void => {
    const { blendEnable, colorWriteMask } = blend.pAttachments[index];
    should(slowBlending, !blendEnable || colorWriteMask === 0 || !isFloat(format), {
      message: `the colour attachment at ${index} blends into ${format} with ${multisample.rasterizationSamples}`,
    });
  };
  const checkPass = (pass: VkRenderPassCreateInfo | VkRenderPassCreateInfo2 | null): void => {
    if (!pass) return;
    for (const [index, { attachment }] of pass.pSubpasses[subpass].pColorAttachments.entries()) {
      if (attachment !== VK_ATTACHMENT_UNUSED) check(index, pass.pAttachments[attachment].format);
    }
  };
  if (renderPass) {
    checkPass(infoOf(renderPass, "VkRenderPassCreateInfo"));
    checkPass(infoOf(renderPass, "VkRenderPassCreateInfo2"));
    return;
  }
  const rendering = chained(info, "VkPipelineRenderingCreateInfo");
  if (rendering) for (const [index, format] of rendering.pColorAttachmentFormats.entries()) check(index, format);
});

const geometryShader = advice({
  id: "BP-geometry-shader",
  only: MOBILE,
  summary: "A pipeline has a geometry shader. A tiler writes all that it emits to memory before it shades a pixel.",
  fix: "Use instancing, multiview or a compute shader.",
});

onCreated("VkPipelineShaderStageCreateInfo", ({ stage }) => {
  should(geometryShader, stage !== VK_SHADER_STAGE_GEOMETRY_BIT);
});
