// A graphics pipeline against its subpass, or against the formats that it is given for dynamic rendering.
import { chained, features, has, hasAny, isNull, limits, must, on } from "@vkstrata/rules";
import {
  checkViewMask,
  COLOR_FEATURE,
  DEPTH_FEATURE,
  hasDepth,
  hasStencil,
  MIXES_SAMPLES,
  mustSupport,
} from "../passes/terms";
import {
  BUILT_IN,
  declaresInputAttachments,
  hasBuiltIn,
  inputAttachmentsOf,
  writesBuiltIn,
} from "../shaders/stage-facts";
import { isAllDynamic } from "./graphics";
import {
  CONTROL,
  EVALUATION,
  FRAGMENT,
  FRAGMENT_OUTPUT,
  FRAGMENT_SHADER,
  GEOMETRY,
  hasDynamicBlending,
  hasStage,
  inputAttachmentsWithout,
  isDynamic,
  lists,
  needsFragmentOutputState,
  needsFragmentShaderState,
  PRE_RASTERIZATION,
  subpassCountOfPass,
  targetColorCount,
  targetColorFormat,
  targetSamples,
  targetsColor,
  targetsDepthStencil,
  targetViewMask,
  unusedInputAttachments,
  VERTEX,
} from "./pipeline-facts";

declare function isValidFormat(format: VkFormat): boolean;

/** The same rule has one ID with a render pass object, and another without. */
function mustEither(renderPass: VkRenderPass | null, ids: string[], holds: boolean, message: string): void {
  if (renderPass !== null) must(ids[0], holds, message);
  else must(ids[1], holds, message);
}

on("VkGraphicsPipelineCreateInfo", (info) => {
  const { renderPass, subpass } = info;
  if (!lists(PRE_RASTERIZATION | FRAGMENT_SHADER | FRAGMENT_OUTPUT)) return;
  if (renderPass !== null) {
    must("renderPass-06046", subpass < subpassCountOfPass(renderPass));
    return;
  }
  must("dynamicRendering-06576", features.dynamicRendering, `${renderPass} needs the feature dynamicRendering`);
  const rendering = chained(info, "VkPipelineRenderingCreateInfo");
  if (rendering === null || !lists(PRE_RASTERIZATION | FRAGMENT_SHADER)) return;
  checkViewMask(rendering.viewMask, "multiview-06577", "renderPass-06578");
});

function checkAspectFormat(
  ids: string[],
  format: number,
  hasAspect: (format: number) => boolean,
  aspect: string,
): void {
  must(ids[0], isValidFormat(format), `${format} is no VkFormat`);
  if (format === VK_FORMAT_UNDEFINED || !isValidFormat(format)) return;
  mustSupport(ids[1], format, DEPTH_FEATURE, "depth and stencil attachments");
  must(ids[2], hasAspect(format), `${format} has no ${aspect}`);
}

on("VkGraphicsPipelineCreateInfo", (info) => {
  const rendering = chained(info, "VkPipelineRenderingCreateInfo");
  if (info.renderPass !== null || rendering === null || !needsFragmentOutputState()) return;
  const { colorAttachmentCount, pColorAttachmentFormats, depthAttachmentFormat, stencilAttachmentFormat } = rendering;
  if (colorAttachmentCount > 0) must("renderPass-06579", !isNull(pColorAttachmentFormats));
  for (const format of pColorAttachmentFormats) {
    must("renderPass-06580", isValidFormat(format), `${format} is no VkFormat`);
    if (isValidFormat(format)) mustSupport("renderPass-06581", format, COLOR_FEATURE, "colour attachments");
  }
  checkAspectFormat(
    ["renderPass-06583", "renderPass-06585", "renderPass-06587"],
    depthAttachmentFormat,
    hasDepth,
    "depth",
  );
  checkAspectFormat(
    ["renderPass-06584", "renderPass-06586", "renderPass-06588"],
    stencilAttachmentFormat,
    hasStencil,
    "stencil",
  );
  if (depthAttachmentFormat !== VK_FORMAT_UNDEFINED && stencilAttachmentFormat !== VK_FORMAT_UNDEFINED)
    must("renderPass-06589", depthAttachmentFormat === stencilAttachmentFormat);
});

on("VkGraphicsPipelineCreateInfo", ({ renderPass, pDepthStencilState, pColorBlendState, pMultisampleState }) => {
  // Without the formats, a library of only the fragment shader cannot know whether it needs the state.
  const knowsTargets = renderPass !== null || lists(FRAGMENT_OUTPUT);
  if (
    needsFragmentShaderState() &&
    knowsTargets &&
    targetsDepthStencil() &&
    !isAllDynamic(VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE)
  ) {
    const message = `${pDepthStencilState} must not be NULL, as there is a depth or stencil attachment`;
    mustEither(renderPass, ["renderPass-06043", "renderPass-06053"], pDepthStencilState !== null, message);
  }
  if (!needsFragmentOutputState()) return;

  if (renderPass !== null && pMultisampleState !== null && !isDynamic(VK_DYNAMIC_STATE_RASTERIZATION_SAMPLES_EXT)) {
    const samples = pMultisampleState.rasterizationSamples;
    if (targetSamples() === 0) must("subpass-00758", has(limits.framebufferNoAttachmentsSampleCounts, samples));
    else if (!MIXES_SAMPLES && !features.multisampledRenderToSingleSampled)
      must("multisampledRenderToSingleSampled-06853", samples === targetSamples());
  }

  if (!targetsColor() || hasDynamicBlending()) return;
  const missing = `${pColorBlendState} must not be NULL, as there are colour attachments`;
  mustEither(renderPass, ["renderPass-06044", "renderPass-06054"], pColorBlendState !== null, missing);
  if (pColorBlendState === null) return;
  const { attachmentCount, pAttachments } = pColorBlendState;
  const miscounted = `${attachmentCount} must equal the number of colour attachments, ${targetColorCount()}`;
  mustEither(renderPass, ["renderPass-06042", "renderPass-06055"], attachmentCount === targetColorCount(), miscounted);
  if (isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT)) return;
  for (const [index, { blendEnable }] of pAttachments.entries()) {
    if (!blendEnable) continue;
    const [format, blending] = [targetColorFormat(index), VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BLEND_BIT];
    if (renderPass !== null)
      mustSupport("renderPass-06041", format, blending, `blending, which ${blendEnable} asks for`);
    else mustSupport("renderPass-06062", format, blending, `blending, which ${blendEnable} asks for`);
  }
});

on("VkGraphicsPipelineCreateInfo", ({ renderPass }) => {
  if (!lists(PRE_RASTERIZATION) || targetViewMask() === 0) return;
  const multiview = `${targetViewMask()} is not 0, so`;
  if (hasStage(CONTROL)) {
    const message = `${multiview} tessellation needs the feature multiviewTessellationShader`;
    mustEither(renderPass, ["renderPass-06047", "renderPass-06057"], features.multiviewTessellationShader, message);
  }
  if (hasStage(GEOMETRY)) {
    const message = `${multiview} a geometry shader needs the feature multiviewGeometryShader`;
    mustEither(renderPass, ["renderPass-06048", "renderPass-06058"], features.multiviewGeometryShader, message);
  }
  const writes = [VERTEX, EVALUATION, GEOMETRY].some((stage) => writesBuiltIn(stage, BUILT_IN.Layer));
  const declares = [VERTEX, EVALUATION, GEOMETRY, FRAGMENT].some((stage) =>
    hasBuiltIn(stage, BUILT_IN.Layer, stage !== FRAGMENT),
  );
  mustEither(
    renderPass,
    ["renderPass-06049", "renderPass-07718"],
    !writes,
    `${multiview} no shader may write to Layer`,
  );
  mustEither(
    renderPass,
    ["renderPass-06050", "renderPass-06059"],
    writes || !declares,
    `${multiview} no shader may have Layer in its interface`,
  );
});

on("VkGraphicsPipelineCreateInfo", ({ renderPass, subpass }) => {
  if (!needsFragmentShaderState() || !declaresInputAttachments(FRAGMENT)) return;
  const [asDepth, asStencil] = [inputAttachmentsOf(FRAGMENT, true), inputAttachmentsOf(FRAGMENT, false)];
  if (renderPass === null) {
    must(
      "renderPass-06056",
      (asDepth | asStencil) === 0n,
      `with ${renderPass}, the fragment shader must read no input attachment`,
    );
    must(
      "renderPass-06061",
      false,
      `with ${renderPass}, the fragment shader must not declare the capability InputAttachment`,
    );
    return;
  }
  must(
    "renderPass-06038",
    !hasAny(asDepth | asStencil, unusedInputAttachments()),
    `the fragment shader reads an input attachment that is VK_ATTACHMENT_UNUSED in ${subpass} of ${renderPass}`,
  );
  must(
    "pStages-01565",
    !hasAny(asDepth, inputAttachmentsWithout(VK_IMAGE_ASPECT_DEPTH_BIT)) &&
      !hasAny(asStencil, inputAttachmentsWithout(VK_IMAGE_ASPECT_STENCIL_BIT)),
    `the fragment shader reads an aspect of an input attachment that ${subpass} of ${renderPass} leaves out`,
  );
});
