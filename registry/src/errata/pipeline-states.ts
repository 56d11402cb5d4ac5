// Pointers inside a graphics pipeline's state, most of which dynamic state makes needless.
import { all, any, isSet, not, oneOf, type Condition } from "./condition";
import { readWhen, type Erratum } from "./erratum";
import { dynamic, inPipeline, listsPreRasterization } from "./pipeline-terms";

/** False where the pipeline is unknown. */
function isStatic(...states: string[]): Condition {
  return inPipeline(not(dynamic(...states)));
}

/** A switch that is dynamic may be turned on later, so its static data counts. */
function mayBeOn(member: string, state: string): Condition {
  return any(isSet(member), inPipeline(dynamic(state)));
}

const userDefinedClamp = oneOf("depthClampMode", "VK_DEPTH_CLAMP_MODE_USER_DEFINED_RANGE_EXT");
const dynamicBlending = all(
  dynamic("COLOR_BLEND_ENABLE_EXT"),
  dynamic("COLOR_BLEND_EQUATION_EXT"),
  dynamic("COLOR_WRITE_MASK_EXT"),
);

export const pipelineStateErrata: Erratum[][] = [
  readWhen("VkPipelineViewportStateCreateInfo.pViewports", isStatic("VIEWPORT", "VIEWPORT_WITH_COUNT")),
  readWhen("VkPipelineViewportStateCreateInfo.pScissors", isStatic("SCISSOR", "SCISSOR_WITH_COUNT")),
  readWhen(
    "VkPipelineViewportWScalingStateCreateInfoNV.pViewportWScalings",
    all(mayBeOn("viewportWScalingEnable", "VIEWPORT_W_SCALING_ENABLE_NV"), isStatic("VIEWPORT_W_SCALING_NV")),
  ),
  readWhen("VkPipelineViewportSwizzleStateCreateInfoNV.pViewportSwizzles", isStatic("VIEWPORT_SWIZZLE_NV")),
  readWhen("VkPipelineViewportExclusiveScissorStateCreateInfoNV.pExclusiveScissors", isStatic("EXCLUSIVE_SCISSOR_NV")),
  readWhen(
    "VkPipelineViewportShadingRateImageStateCreateInfoNV.pShadingRatePalettes",
    isStatic("VIEWPORT_SHADING_RATE_PALETTE_NV"),
  ),
  readWhen(
    "VkPipelineViewportCoarseSampleOrderStateCreateInfoNV.pCustomSampleOrders",
    isStatic("VIEWPORT_COARSE_SAMPLE_ORDER_NV"),
  ),
  readWhen(
    "VkPipelineViewportDepthClampControlCreateInfoEXT.pDepthClampRange",
    all(userDefinedClamp, isStatic("DEPTH_CLAMP_RANGE_EXT")),
  ),
  readWhen("vkCmdSetDepthClampRangeEXT.pDepthClampRange", userDefinedClamp),
  readWhen(
    "VkPipelineDiscardRectangleStateCreateInfoEXT.pDiscardRectangles",
    inPipeline(all(listsPreRasterization, not(dynamic("DISCARD_RECTANGLE_EXT")))),
  ),

  readWhen("VkPipelineMultisampleStateCreateInfo.pSampleMask", isStatic("SAMPLE_MASK_EXT")),
  readWhen(
    "VkPipelineSampleLocationsStateCreateInfoEXT.sampleLocationsInfo",
    all(mayBeOn("sampleLocationsEnable", "SAMPLE_LOCATIONS_ENABLE_EXT"), isStatic("SAMPLE_LOCATIONS_EXT")),
  ),
  readWhen(
    "VkPipelineCoverageModulationStateCreateInfoNV.pCoverageModulationTable",
    all(
      mayBeOn("coverageModulationTableEnable", "COVERAGE_MODULATION_TABLE_ENABLE_NV"),
      isStatic("COVERAGE_MODULATION_TABLE_NV"),
    ),
  ),

  // With advancedBlendCoherentOperations on, a fourth state must be dynamic too. Not reading is the safe side.
  readWhen("VkPipelineColorBlendStateCreateInfo.pAttachments", inPipeline(not(dynamicBlending))),
  readWhen("VkPipelineColorWriteCreateInfoEXT.pColorWriteEnables", isStatic("COLOR_WRITE_ENABLE_EXT")),
];
