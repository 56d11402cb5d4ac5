// Dynamic rendering: what holds for an attachment in any role, and what a secondary command buffer inherits.
import { bitCount, chained, enabled, features, formatFacts, has, must, on } from "@vkstrata/rules";
import {
  checkViewMask,
  COLOR_FEATURE,
  DEPTH_FEATURE,
  forbid,
  hasDepth,
  hasStencil,
  mustSupport,
  NO_CONTENT_LAYOUTS,
} from "./terms";
import { imageOf } from "./views";

type Check = (attachment: VkRenderingAttachmentInfo, view: VkImageView) => void;

export const resolves = ({ resolveMode }: VkRenderingAttachmentInfo): boolean => resolveMode !== VK_RESOLVE_MODE_NONE;

export function ifBacked(attachment: VkRenderingAttachmentInfo | null, check: Check): void {
  if (attachment !== null && attachment.imageView !== null) check(attachment, attachment.imageView);
}

export function forEachAttachment(info: VkRenderingInfo, check: Check): void {
  for (const color of info.pColorAttachments) ifBacked(color, check);
  ifBacked(info.pDepthAttachment, check);
  ifBacked(info.pStencilAttachment, check);
}

const NOT_FOR_RENDERING = [
  ...NO_CONTENT_LAYOUTS,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
  VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
];

on("VkRenderingAttachmentInfo", (attachment) => {
  const { imageView, imageLayout, resolveMode, resolveImageView, resolveImageLayout } = attachment;
  if (imageView === null) return;
  forbid("imageView-06135", imageLayout, NOT_FOR_RENDERING, "for rendering");
  forbid("imageView-06145", imageLayout, [VK_IMAGE_LAYOUT_PRESENT_SRC_KHR], "for rendering");
  if (!resolves(attachment)) return;

  const { isColor, isSint, isUint } = formatFacts(imageView.info.format);
  if (isColor && (isSint || isUint)) must("imageView-06130", resolveMode === VK_RESOLVE_MODE_SAMPLE_ZERO_BIT);
  else if (isColor) must("imageView-06129", resolveMode === VK_RESOLVE_MODE_AVERAGE_BIT);
  if (resolveImageView === null) return;
  must("imageView-06864", imageOf(resolveImageView).samples === VK_SAMPLE_COUNT_1_BIT);
  must("imageView-06865", resolveImageView.info.format === imageView.info.format);

  const why = "for the result of a resolve";
  forbid(
    "imageView-06136",
    resolveImageLayout,
    [...NOT_FOR_RENDERING, VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL],
    why,
  );
  forbid(
    "imageView-06137",
    resolveImageLayout,
    [VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL, VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL],
    why,
  );
  forbid("imageView-06142", resolveImageLayout, [VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL], why);
  forbid("imageView-06146", resolveImageLayout, [VK_IMAGE_LAYOUT_PRESENT_SRC_KHR], why);
});

function checkResolvable(
  attachment: VkRenderingAttachmentInfo,
  view: VkImageView,
  [samplesId, viewId]: string[],
): void {
  const why = `for ${attachment.resolveMode}`;
  must(
    `VUID-VkRenderingAttachmentInfo-imageView-${samplesId}`,
    imageOf(view).samples !== VK_SAMPLE_COUNT_1_BIT,
    `${view} has one sample, which is too few ${why}`,
  );
  must(`VUID-VkRenderingAttachmentInfo-imageView-${viewId}`, attachment.resolveImageView !== null);
}

on("VkRenderingInfo", (info) => {
  if (chained(info, "VkMultisampledRenderToSingleSampledInfoEXT")?.multisampledRenderToSingleSampledEnable) return;
  forEachAttachment(info, (attachment, view) => {
    if (!resolves(attachment)) return;
    if (enabled("VK_EXT_multisampled_render_to_single_sampled")) checkResolvable(attachment, view, ["06861", "06862"]);
    else checkResolvable(attachment, view, ["06132", "06860"]);
  });
});

const inheritedId = (end: string): string => `VUID-VkCommandBufferInheritanceRenderingInfo-${end}`;

function checkInherited(info: VkCommandBufferInheritanceRenderingInfo): void {
  const { rasterizationSamples: samples, depthAttachmentFormat: depth, stencilAttachmentFormat: stencil } = info;
  const isCount = bitCount(samples) === 1 && samples <= VK_SAMPLE_COUNT_64_BIT;
  const notACount = `${samples} must be one sample count`;
  if (info.colorAttachmentCount !== 0) must(inheritedId("colorAttachmentCount-06004"), isCount, notACount);
  else if (!features.variableMultisampleRate) must(inheritedId("variableMultisampleRate-06005"), isCount, notACount);

  for (const format of info.pColorAttachmentFormats) {
    mustSupport(inheritedId("pColorAttachmentFormats-06006"), format, COLOR_FEATURE, "a colour attachment");
  }
  mustSupport(inheritedId("depthAttachmentFormat-06007"), depth, DEPTH_FEATURE, "a depth attachment");
  mustSupport(inheritedId("stencilAttachmentFormat-06199"), stencil, DEPTH_FEATURE, "a stencil attachment");
  if (depth !== VK_FORMAT_UNDEFINED)
    must(inheritedId("depthAttachmentFormat-06540"), hasDepth(depth), `${depth} has no depth`);
  if (stencil !== VK_FORMAT_UNDEFINED) {
    must(inheritedId("stencilAttachmentFormat-06541"), hasStencil(stencil), `${stencil} has no stencil`);
    if (depth !== VK_FORMAT_UNDEFINED) must(inheritedId("depthAttachmentFormat-06200"), depth === stencil);
  }
  checkViewMask(info.viewMask, inheritedId("multiview-06008"), inheritedId("viewMask-06009"));
}

// The struct is ignored unless the command buffer continues dynamic rendering.
on("VkCommandBufferBeginInfo", ({ flags, pInheritanceInfo }) => {
  if (!has(flags, VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT)) return;
  if (pInheritanceInfo === null || pInheritanceInfo.renderPass !== null) return;
  const inherited = chained(pInheritanceInfo, "VkCommandBufferInheritanceRenderingInfo");
  if (inherited !== null) checkInherited(inherited);
});
