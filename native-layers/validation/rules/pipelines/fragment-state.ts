// The state structs from rasterization on. A member that dynamic state replaces may hold anything.
import { enabled, features, isNull, must, on, oneOf } from "@vkstrata/rules";
import { hasDynamicBlending, isDynamic } from "./pipeline-facts";

on("VkPipelineRasterizationStateCreateInfo", (state) => {
  const { depthClampEnable, polygonMode, lineWidth, depthBiasEnable, depthBiasClamp } = state;
  if (depthClampEnable && !isDynamic(VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT))
    must("depthClampEnable-00782", features.depthClamp, `${depthClampEnable} needs the feature depthClamp`);
  if (oneOf(polygonMode, VK_POLYGON_MODE_LINE, VK_POLYGON_MODE_POINT) && !isDynamic(VK_DYNAMIC_STATE_POLYGON_MODE_EXT))
    must("polygonMode-01413", features.fillModeNonSolid, `${polygonMode} needs the feature fillModeNonSolid`);
  if (lineWidth !== 1 && !isDynamic(VK_DYNAMIC_STATE_LINE_WIDTH)) {
    const message = `${lineWidth} must be 1 without the feature wideLines`;
    must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00749", features.wideLines, message);
  }
  // The specification makes no exception for a dynamic depthBiasEnable.
  if (!depthBiasEnable || depthBiasClamp === 0 || isDynamic(VK_DYNAMIC_STATE_DEPTH_BIAS)) return;
  const message = `${depthBiasClamp} must be 0 without the feature depthBiasClamp`;
  must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00754", features.depthBiasClamp, message);
});

const isFraction = (value: number): boolean => value >= 0 && value <= 1;

on("VkPipelineMultisampleStateCreateInfo", ({ sampleShadingEnable, alphaToOneEnable, minSampleShading }) => {
  if (sampleShadingEnable)
    must(
      "sampleShadingEnable-00784",
      features.sampleRateShading,
      `${sampleShadingEnable} needs the feature sampleRateShading`,
    );
  if (alphaToOneEnable && !isDynamic(VK_DYNAMIC_STATE_ALPHA_TO_ONE_ENABLE_EXT))
    must("alphaToOneEnable-00785", features.alphaToOne, `${alphaToOneEnable} needs the feature alphaToOne`);
  must("minSampleShading-00786", isFraction(minSampleShading));
});

on("VkPipelineDepthStencilStateCreateInfo", ({ depthBoundsTestEnable, minDepthBounds, maxDepthBounds }) => {
  if (!depthBoundsTestEnable || isDynamic(VK_DYNAMIC_STATE_DEPTH_BOUNDS_TEST_ENABLE)) return;
  must("depthBoundsTestEnable-00598", features.depthBounds, `${depthBoundsTestEnable} needs the feature depthBounds`);
  if (isDynamic(VK_DYNAMIC_STATE_DEPTH_BOUNDS) || enabled("VK_EXT_depth_range_unrestricted")) return;
  must(
    "VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-00755",
    isFraction(minDepthBounds) && isFraction(maxDepthBounds),
  );
});

type Blend = VkPipelineColorBlendAttachmentState;

const blendsAlike = (one: Blend, other: Blend): boolean =>
  (one.blendEnable === other.blendEnable || isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT)) &&
  (one.colorWriteMask === other.colorWriteMask || isDynamic(VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT)) &&
  ((one.srcColorBlendFactor === other.srcColorBlendFactor &&
    one.dstColorBlendFactor === other.dstColorBlendFactor &&
    one.colorBlendOp === other.colorBlendOp &&
    one.srcAlphaBlendFactor === other.srcAlphaBlendFactor &&
    one.dstAlphaBlendFactor === other.dstAlphaBlendFactor &&
    one.alphaBlendOp === other.alphaBlendOp) ||
    isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT));

on("VkPipelineColorBlendStateCreateInfo", ({ logicOpEnable, logicOp, attachmentCount, pAttachments }) => {
  if (logicOpEnable && !isDynamic(VK_DYNAMIC_STATE_LOGIC_OP_ENABLE_EXT)) {
    must("logicOpEnable-00606", features.logicOp, `${logicOpEnable} needs the feature logicOp`);
    if (!isDynamic(VK_DYNAMIC_STATE_LOGIC_OP_EXT))
      must("logicOpEnable-00607", logicOp >= 0 && logicOp <= VK_LOGIC_OP_SET, `${logicOp} is no VkLogicOp`);
  }
  if (attachmentCount > 0 && !hasDynamicBlending()) must("pAttachments-07354", !isNull(pAttachments));
  if (features.independentBlend) return;
  for (let index = 1; index < pAttachments.length; index++) {
    const message = `the ${attachmentCount} elements of pAttachments must be identical without the feature independentBlend`;
    if (blendsAlike(pAttachments[0], pAttachments[index])) continue;
    must("pAttachments-00605", false, message);
    return;
  }
});

function checkFactor(id: string, factor: number): void {
  if (factor >= VK_BLEND_FACTOR_SRC1_COLOR && factor <= VK_BLEND_FACTOR_ONE_MINUS_SRC1_ALPHA)
    must(id, features.dualSrcBlend, `${factor} needs the feature dualSrcBlend`);
}

on("VkPipelineColorBlendAttachmentState", (blend) => {
  if (isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT)) return;
  checkFactor("srcColorBlendFactor-00608", blend.srcColorBlendFactor);
  checkFactor("dstColorBlendFactor-00609", blend.dstColorBlendFactor);
  checkFactor("srcAlphaBlendFactor-00610", blend.srcAlphaBlendFactor);
  checkFactor("dstAlphaBlendFactor-00611", blend.dstAlphaBlendFactor);
});
