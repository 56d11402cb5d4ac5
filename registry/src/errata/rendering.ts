// Attachments, and what a secondary command buffer inherits.
import { all, any, hasBit, isSet, not, oneOf, SECONDARY, within, type Condition } from "./condition";
import { readWhen, type Erratum } from "./erratum";
import { inPipeline, needsFormats, needsFragmentShader } from "./pipeline-terms";

const INHERITANCE = "VkCommandBufferInheritanceInfo";

const continuesPass = within(
  "VkCommandBufferBeginInfo",
  hasBit("flags", "VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT"),
);
const inheritsRendering = all(continuesPass, within(INHERITANCE, not(isSet("renderPass"))));

/** For the structs that are also passed straight to a command, which always reads them. */
function unlessIgnoredByHost(pipelineReads: Condition): Condition {
  return all(not(inPipeline(not(pipelineReads))), any(not(within(INHERITANCE)), inheritsRendering));
}

export const renderingErrata: Erratum[][] = [
  readWhen("VkFramebufferCreateInfo.pAttachments", not(hasBit("flags", "VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT"))),
  readWhen(
    "VkRenderingAttachmentInfo.resolveImageView",
    any(
      all(isSet("imageView"), isSet("resolveMode")),
      oneOf("resolveMode", "VK_RESOLVE_MODE_EXTERNAL_FORMAT_DOWNSAMPLE_BIT_ANDROID"),
    ),
  ),

  readWhen("VkCommandBufferBeginInfo.pInheritanceInfo", SECONDARY),
  readWhen(`${INHERITANCE}.renderPass`, continuesPass),
  readWhen(`${INHERITANCE}.framebuffer`, all(continuesPass, isSet("renderPass"))),
  readWhen("VkCommandBufferInheritanceRenderingInfo.pColorAttachmentFormats", inheritsRendering),
  [
    {
      target: "VkCommandBufferInheritanceViewportScissorInfoNV.pViewportDepths",
      readWhen: isSet("viewportScissor2D"),
      length: "viewportDepthCount",
    },
  ],

  readWhen("VkPipelineRenderingCreateInfo.pColorAttachmentFormats", inPipeline(needsFormats)),
  readWhen(
    ["VkAttachmentSampleCountInfoAMD.pColorAttachmentSamples", "VkCustomResolveCreateInfoEXT.pColorAttachmentFormats"],
    any(inPipeline(needsFormats), inheritsRendering),
  ),
  readWhen("VkRenderingAttachmentLocationInfo.pColorAttachmentLocations", unlessIgnoredByHost(needsFormats)),
  readWhen(
    [
      "VkRenderingInputAttachmentIndexInfo.pColorAttachmentInputIndices",
      "VkRenderingInputAttachmentIndexInfo.pDepthInputAttachmentIndex",
      "VkRenderingInputAttachmentIndexInfo.pStencilInputAttachmentIndex",
    ],
    unlessIgnoredByHost(all(needsFragmentShader, not(isSet("renderPass")))),
  ),
];
