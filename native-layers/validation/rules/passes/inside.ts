// Commands that depend on the pass instance that is being recorded.
import { fits, has, hasAny, must, on, type u32 } from "@vkstrata/rules";
import { DEPTH_AND_STENCIL } from "../resources/shared";
import { byForm } from "./forms";
import { hasDepth, hasStencil } from "./terms";

export declare function isDynamicRendering(): boolean;
/** Whether the instance was begun by the command buffer that will execute this one. */
declare function isInherited(): boolean;
declare function subpassesLeft(): u32;
declare function currentColorAttachmentCount(): u32;
export declare function currentViewMask(): u32;
/** VK_FORMAT_UNDEFINED without such an attachment, and in dynamic rendering, which gives each aspect its own. */
declare function currentDepthStencilFormat(): VkFormat;
/** Null, and 0, where the command buffer cannot know them. */
declare function currentRenderArea(): VkRect2D | null;
declare function currentLayerCount(): u32;

on(["vkCmdNextSubpass", "vkCmdNextSubpass2"], () => {
  must(byForm("None-00909", "None-03102"), subpassesLeft() > 0, "the pass has no further subpass");
});

on(["vkCmdEndRenderPass", "vkCmdEndRenderPass2"], () => {
  must(
    byForm("None-06170", "None-06171"),
    !isDynamicRendering(),
    "what vkCmdBeginRendering began must end with vkCmdEndRendering",
  );
  must(
    byForm("None-00910", "None-03103"),
    subpassesLeft() === 0,
    `the pass is not in its last subpass: ${subpassesLeft()} must be 0`,
  );
});

on("vkCmdEndRendering", () => {
  must("None-06161", isDynamicRendering(), "a render pass object must end with vkCmdEndRenderPass");
  if (isDynamicRendering())
    must("commandBuffer-06162", !isInherited(), "rendering was begun in another command buffer");
});

on("VkClearAttachment", ({ aspectMask }) => {
  must("aspectMask-00020", !has(aspectMask, VK_IMAGE_ASPECT_METADATA_BIT));
  if (!has(aspectMask, VK_IMAGE_ASPECT_COLOR_BIT)) return;
  must(
    "aspectMask-00019",
    !hasAny(aspectMask, DEPTH_AND_STENCIL),
    `${aspectMask} must not mix colour with depth or stencil`,
  );
});

on("vkCmdClearAttachments", ({ pRects }) => {
  for (const { rect, layerCount } of pRects) {
    must("rect-02682", rect.extent.width > 0);
    must("rect-02683", rect.extent.height > 0);
    must("layerCount-01934", layerCount !== 0);
  }
});

const spans = (start: number, size: number, outerStart: number, outerSize: number): boolean =>
  start >= outerStart && fits(start, size, outerStart + outerSize);

on("vkCmdClearAttachments", ({ pAttachments, pRects }) => {
  const format = currentDepthStencilFormat();
  for (const { aspectMask, colorAttachment } of pAttachments) {
    if (has(aspectMask, VK_IMAGE_ASPECT_COLOR_BIT))
      must("aspectMask-07271", colorAttachment < currentColorAttachmentCount());
    if (format === VK_FORMAT_UNDEFINED) continue;
    const lacksDepth = has(aspectMask, VK_IMAGE_ASPECT_DEPTH_BIT) && !hasDepth(format);
    const lacksStencil = has(aspectMask, VK_IMAGE_ASPECT_STENCIL_BIT) && !hasStencil(format);
    must("pAttachments-07270", !lacksDepth && !lacksStencil, `${aspectMask} has an aspect that ${format} lacks`);
  }

  const area = currentRenderArea();
  for (const { rect, baseArrayLayer, layerCount } of pRects) {
    if (currentViewMask() !== 0) must("baseArrayLayer-00018", baseArrayLayer === 0 && layerCount <= 1);
    else if (currentLayerCount() !== 0) must("pRects-06937", fits(baseArrayLayer, layerCount, currentLayerCount()));
    if (area === null) continue;
    must(
      "pRects-00016",
      spans(rect.offset.x, rect.extent.width, area.offset.x, area.extent.width) &&
        spans(rect.offset.y, rect.extent.height, area.offset.y, area.extent.height),
    );
  }
});
