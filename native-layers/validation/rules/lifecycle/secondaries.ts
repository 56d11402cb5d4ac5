// vkCmdExecuteCommands. Suspended passes are for src/lifecycle/life_hooks.cpp.
import { features, has, must, on, properties, type u32 } from "@vkstrata/rules";
import { isSurelyInsidePass, isSurelyOutsidePass, recordingFamily } from "../barriers/recording";
import { isDynamicRendering } from "../passes/inside";
import { activeQueryCount, isPending, poolFlagsOf } from "./command-buffers";

/** Reports, with the cause, unless it is executable or pending. */
declare function checkExecutable(secondary: VkCommandBuffer, index: u32): boolean;
declare function isHeldAlready(secondary: VkCommandBuffer): boolean;
declare function familyOf(secondary: VkCommandBuffer): u32;
/** What it was begun with. */
declare function usageOf(secondary: VkCommandBuffer): VkCommandBufferUsageFlags;
declare function inheritanceOf(secondary: VkCommandBuffer): VkCommandBufferInheritanceInfo;
declare function inheritedRenderingOf(secondary: VkCommandBuffer): VkCommandBufferInheritanceRenderingInfo;
declare function suitsCurrentPass(secondary: VkCommandBuffer): boolean;
declare function beginsQueryOf(secondary: VkCommandBuffer, type: VkQueryType): boolean;

declare function takesOnlyInlineCommands(): boolean;
declare function currentSubpassIndex(): u32;
declare function currentFramebuffer(): VkFramebuffer;
/** The open dynamic instance, as a secondary would have to describe it. */
declare function currentRendering(): VkCommandBufferInheritanceRenderingInfo;

declare function activeQueryType(nth: u32): VkQueryType;
declare function activeQueryFlags(nth: u32): VkQueryControlFlags;
declare function activeQueryStatistics(nth: u32): VkQueryPipelineStatisticFlags;

const isProtected = (commandBuffer: VkCommandBuffer): boolean =>
  has(poolFlagsOf(commandBuffer), VK_COMMAND_POOL_CREATE_PROTECTED_BIT);
const continuesPass = (secondary: VkCommandBuffer): boolean =>
  has(usageOf(secondary), VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT);

on("vkCmdExecuteCommands", ({ commandBuffer, pCommandBuffers }) => {
  for (const [index, secondary] of pCommandBuffers.entries()) {
    if (secondary.info.level !== VK_COMMAND_BUFFER_LEVEL_SECONDARY) {
      must("pCommandBuffers-00088", false, `${secondary} is primary`);
    } else if (checkExecutable(secondary, index)) {
      must(
        "pCommandBuffers-00094",
        familyOf(secondary) === recordingFamily(),
        `${secondary} is from a pool for another queue family than commandBuffer`,
      );
      if (features.protectedMemory && !properties.protectedNoFault) {
        if (isProtected(commandBuffer))
          must("commandBuffer-01820", isProtected(secondary), `${secondary} is not protected, and commandBuffer is`);
        else
          must("commandBuffer-01821", !isProtected(secondary), `${secondary} is protected, and commandBuffer is not`);
      }
      if (!has(usageOf(secondary), VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT)) {
        must(
          "pCommandBuffers-00091",
          !isPending(secondary),
          `${secondary} is pending, and is not for simultaneous use`,
        );
        must(
          "pCommandBuffers-00092",
          !isHeldAlready(secondary),
          `${secondary} has been recorded here before, and is not for simultaneous use`,
        );
        must(
          "pCommandBuffers-00093",
          !pCommandBuffers.some((other, before) => before < index && other === secondary),
          `${secondary} is listed twice, and is not for simultaneous use`,
        );
      }
    }
  }
});

function checkInSubpass(secondary: VkCommandBuffer): void {
  const { subpass, framebuffer } = inheritanceOf(secondary);
  const suits = suitsCurrentPass(secondary);
  must(
    "pBeginInfo-06020",
    suits,
    `${secondary} was not begun for a render pass that is compatible with the present one`,
  );
  if (!suits) return;
  const present = currentSubpassIndex();
  must("pCommandBuffers-06019", subpass === present, `${secondary} was begun for ${subpass}, and this is ${present}`);
  must(
    "pCommandBuffers-00099",
    framebuffer === null || framebuffer === currentFramebuffer(),
    `${secondary} was begun for ${framebuffer}, which is not the present one`,
  );
}

/** The first ID is for an attachment that has a view, and the second for one that has none. */
function checkFormat(ids: readonly [string, string], secondary: VkCommandBuffer, given: number, actual: number): void {
  if (actual !== VK_FORMAT_UNDEFINED)
    must(ids[0], given === actual, `${secondary} was begun with ${given}, and the attachment has ${actual}`);
  else must(ids[1], given === actual, `${secondary} was begun with ${given}, and there is no such attachment`);
}

function checkInRendering(secondary: VkCommandBuffer): void {
  const { renderPass } = inheritanceOf(secondary);
  must(
    "pBeginInfo-06025",
    renderPass === null,
    `${secondary} was begun for ${renderPass}, and this is dynamic rendering`,
  );
  if (renderPass !== null) return;
  const given = inheritedRenderingOf(secondary);
  const actual = currentRendering();
  must(
    "flags-06026",
    ((given.flags ^ actual.flags) & ~VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT) === 0,
    `${secondary} was begun with ${given.flags}, and the rendering with ${actual.flags}`,
  );
  must(
    "viewMask-06031",
    given.viewMask === actual.viewMask,
    `${secondary} was begun with ${given.viewMask}, and the rendering with ${actual.viewMask}`,
  );
  checkFormat(
    ["pDepthAttachment-06029", "pDepthAttachment-06774"],
    secondary,
    given.depthAttachmentFormat,
    actual.depthAttachmentFormat,
  );
  checkFormat(
    ["pStencilAttachment-06030", "pStencilAttachment-06775"],
    secondary,
    given.stencilAttachmentFormat,
    actual.stencilAttachmentFormat,
  );
  must(
    "colorAttachmentCount-06027",
    given.colorAttachmentCount === actual.colorAttachmentCount,
    `${secondary} was begun with ${given.colorAttachmentCount}, and the rendering with ${actual.colorAttachmentCount}`,
  );
  if (given.colorAttachmentCount !== actual.colorAttachmentCount) return;
  for (const [index, format] of given.pColorAttachmentFormats.entries())
    checkFormat(["imageView-06028", "imageView-07606"], secondary, format, actual.pColorAttachmentFormats[index]);
}

on("vkCmdExecuteCommands", ({ pCommandBuffers }) => {
  if (isSurelyOutsidePass()) {
    for (const secondary of pCommandBuffers)
      must(
        "pCommandBuffers-00100",
        !continuesPass(secondary),
        `${secondary} continues a render pass, and none is open`,
      );
  }
  if (!isSurelyInsidePass()) return;
  if (takesOnlyInlineCommands()) {
    if (isDynamicRendering())
      must("flags-06024", false, "the rendering was begun without VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT");
    else must("contents-06018", false, "the subpass was begun with VK_SUBPASS_CONTENTS_INLINE");
    return;
  }
  for (const secondary of pCommandBuffers) {
    if (!continuesPass(secondary))
      must(
        "pCommandBuffers-00096",
        false,
        `${secondary} was begun without VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, and a render pass is open`,
      );
    else if (isDynamicRendering()) checkInRendering(secondary);
    else checkInSubpass(secondary);
  }
});

function checkUnderQuery(secondary: VkCommandBuffer, nth: number): void {
  const type = activeQueryType(nth);
  const { occlusionQueryEnable, queryFlags, pipelineStatistics } = inheritanceOf(secondary);
  must(
    "pCommandBuffers-00105",
    !beginsQueryOf(secondary, type),
    `${secondary} begins a query of ${type}, and one is active`,
  );
  if (type === VK_QUERY_TYPE_OCCLUSION) {
    const active = activeQueryFlags(nth);
    must(
      "commandBuffer-00102",
      occlusionQueryEnable,
      `${secondary} was begun without occlusionQueryEnable, and such a query is active`,
    );
    must(
      "commandBuffer-00103",
      has(queryFlags, active),
      `${secondary} was begun with ${queryFlags}, and the query with ${active}`,
    );
  } else if (type === VK_QUERY_TYPE_PIPELINE_STATISTICS) {
    const active = activeQueryStatistics(nth);
    must(
      "commandBuffer-00104",
      has(pipelineStatistics, active),
      `${secondary} was begun with ${pipelineStatistics}, and the query counts ${active}`,
    );
  } else {
    must("commandBuffer-07594", false, `a query of ${type} is active, which no secondary can inherit`);
  }
}

on("vkCmdExecuteCommands", ({ pCommandBuffers }) => {
  if (activeQueryCount() === 0) return;
  must("commandBuffer-00101", features.inheritedQueries, "a query is active, which needs the feature inheritedQueries");
  if (!features.inheritedQueries) return;
  for (const secondary of pCommandBuffers) {
    for (let nth = 0; nth < activeQueryCount(); nth++) checkUnderQuery(secondary, nth);
  }
});
