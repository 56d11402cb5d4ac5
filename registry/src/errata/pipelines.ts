// The members of the pipelines' own create infos, and of their shader stages.
import { all, any, chained, ELEMENT, fact, ifElse, isSet, not, oneOf, some, within } from "./condition";
import { readWhen, type Erratum } from "./erratum";
import {
  createFlag,
  dynamic,
  hasStage,
  inPipeline,
  linksLibraries,
  listsFragmentOutput,
  listsFragmentShader,
  listsPreRasterization,
  needsFragmentOutput,
  needsFragmentShader,
  needsVertexInput,
  rasterizes,
} from "./pipeline-terms";

const GRAPHICS = "VkGraphicsPipelineCreateInfo";
const RENDERING = "VkPipelineRenderingCreateInfo";
const PIPELINES = [
  GRAPHICS,
  "VkComputePipelineCreateInfo",
  "VkRayTracingPipelineCreateInfoKHR",
  "VkRayTracingPipelineCreateInfoNV",
  "VkExecutionGraphPipelineCreateInfoAMDX",
];

const listsShaders = any(listsPreRasterization, listsFragmentShader);

const usesDepthStencil = ifElse(
  isSet("renderPass"),
  fact("subpassUsesDepthStencil", "renderPass", "subpass"),
  // A fragment shader library cannot know the formats, so it must always bring the state.
  any(
    not(listsFragmentOutput),
    chained(RENDERING, any(isSet("depthAttachmentFormat"), isSet("stencilAttachmentFormat"))),
  ),
);

const usesColor = ifElse(
  isSet("renderPass"),
  fact("subpassUsesColor", "renderPass", "subpass"),
  chained(RENDERING, some("pColorAttachmentFormats", isSet(ELEMENT))),
);

const fromBinaries = chained("VkPipelineBinaryInfoKHR", isSet("binaryCount"));

export const pipelineErrata: Erratum[][] = [
  readWhen(`${GRAPHICS}.pStages`, listsShaders),
  readWhen(`${GRAPHICS}.pVertexInputState`, all(needsVertexInput, not(dynamic("VERTEX_INPUT_EXT")))),
  readWhen(`${GRAPHICS}.pInputAssemblyState`, needsVertexInput),
  readWhen(`${GRAPHICS}.pTessellationState`, all(listsPreRasterization, hasStage("TESSELLATION_CONTROL"))),
  readWhen(`${GRAPHICS}.pViewportState`, rasterizes),
  readWhen(`${GRAPHICS}.pRasterizationState`, listsPreRasterization),
  readWhen(`${GRAPHICS}.pMultisampleState`, any(needsFragmentShader, needsFragmentOutput)),
  readWhen(`${GRAPHICS}.pDepthStencilState`, all(needsFragmentShader, usesDepthStencil)),
  readWhen(`${GRAPHICS}.pColorBlendState`, all(needsFragmentOutput, usesColor)),
  readWhen(`${GRAPHICS}.layout`, any(listsShaders, linksLibraries)),
  readWhen(`${GRAPHICS}.renderPass`, any(listsShaders, listsFragmentOutput)),

  readWhen(
    "VkGraphicsShaderGroupCreateInfoNV.pVertexInputState",
    all(hasStage("VERTEX"), inPipeline(not(dynamic("VERTEX_INPUT_EXT")))),
  ),
  readWhen("VkGraphicsShaderGroupCreateInfoNV.pTessellationState", hasStage("TESSELLATION_CONTROL")),

  readWhen(
    PIPELINES.map((pipeline) => `${pipeline}.basePipelineHandle` as const),
    all(createFlag("DERIVATIVE_BIT"), oneOf("basePipelineIndex", -1)),
  ),
  readWhen(
    "VkPipelineShaderStageCreateInfo.module",
    not(any(...PIPELINES.map((pipeline) => within(pipeline, fromBinaries)))),
  ),
];
