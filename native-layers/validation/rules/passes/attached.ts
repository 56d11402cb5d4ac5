// Barriers, clears and the start of a pass against the pass's dependencies and the images attached to it.
import { chained, features, has, hasAny, hasOnly, infoOf, min, must, on, properties, type u32 } from "@vkstrata/rules";
import { isSurelyInsidePass } from "../barriers/recording";
import { checkOnQueue, stagesOffQueue } from "../barriers/stages";
import { isProtected } from "../commands/unprotected";
import { byForm } from "./forms";
import { isDynamicRendering } from "./inside";
import { attachmentCountOf, attachmentOf, rolesOf } from "./pass-facts";
import { isImageless } from "./terms";

declare function openRenderPass(): VkRenderPass;
declare function openSubpass(): u32;
/** These two have no answer in a secondary command buffer, or in dynamic rendering. */
declare function subpassUsesImage(image: VkImage): boolean;
declare function imageToClear(clear: VkClearAttachment): VkImage | null;

type Mask = number | bigint;
type Scopes = Readonly<Record<"srcStageMask" | "srcAccessMask" | "dstStageMask" | "dstAccessMask", Mask>>;

function forEachDependency(renderPass: VkRenderPass, visit: (from: number, to: number, scopes: Scopes) => void): void {
  const first = infoOf(renderPass, "VkRenderPassCreateInfo");
  if (first !== null) for (const each of first.pDependencies) visit(each.srcSubpass, each.dstSubpass, each);
  const second = infoOf(renderPass, "VkRenderPassCreateInfo2");
  if (second === null) return;
  for (const each of second.pDependencies) {
    const replacement = chained(each, "VkMemoryBarrier2");
    if (replacement !== null) visit(each.srcSubpass, each.dstSubpass, replacement);
    else visit(each.srcSubpass, each.dstSubpass, each);
  }
}

/** In logical order. Whether the early tests come before the shader depends on the pipeline. */
const ORDER = [
  VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
  VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT,
  VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT,
  VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT,
  VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT,
  VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT,
  VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
  VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
  VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
];
const ORDERED = 2n * VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT - VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT;

/** The ordered stages of a scope: a source takes in the earlier ones, and a destination the later. */
function reachOf(mask: Mask, isSource: boolean): bigint {
  if (!hasOnly(BigInt(mask), ORDERED)) return ORDERED;
  let passed = 0n;
  let reach = 0n;
  for (const stages of ORDER) {
    passed |= stages;
    if (isSource && hasAny(BigInt(mask), stages)) reach = passed;
    if (!isSource && hasAny(BigInt(mask), passed)) reach |= stages;
  }
  return reach;
}

/** The accesses of Vulkan 1.0, but for those that stand for others. */
const PLAIN_ACCESSES = VK_ACCESS_2_MEMORY_READ_BIT - 1n;

const coversAccesses = (allowed: Mask, used: Mask): boolean =>
  !hasOnly(BigInt(allowed), PLAIN_ACCESSES) || has(BigInt(allowed), BigInt(used) & PLAIN_ACCESSES);

const covers = (allowed: Scopes, used: Scopes): boolean =>
  has(reachOf(allowed.srcStageMask, true), BigInt(used.srcStageMask) & ORDERED) &&
  has(reachOf(allowed.dstStageMask, false), BigInt(used.dstStageMask) & ORDERED) &&
  coversAccesses(allowed.srcAccessMask, used.srcAccessMask) &&
  coversAccesses(allowed.dstAccessMask, used.dstAccessMask);

function checkSelfDependency(used: Scopes): void {
  const renderPass = openRenderPass();
  const subpass = openSubpass();
  let isCovered = false;
  forEachDependency(renderPass, (from, to, allowed) => {
    if (from === subpass && to === subpass && covers(allowed, used)) isCovered = true;
  });
  must(
    "pDependencies-02285",
    isCovered,
    `${renderPass} has no dependency of this subpass on itself that covers ${used.srcStageMask}, ${used.dstStageMask} and their accesses`,
  );
}

/** The specification also wants it to be an input attachment, which a feedback loop through a sampler is not. */
function checkFeedback(barriers: readonly (VkImageMemoryBarrier | VkImageMemoryBarrier2)[]): void {
  for (const { image } of barriers)
    must("image-04073", subpassUsesImage(image), `${image} is no attachment of this subpass`);
}

/** Whether there is a render pass object to check the barrier against. */
function checkInPassObject(): boolean {
  if (!isSurelyInsidePass()) return false;
  must("None-06191", !isDynamicRendering(), "no barrier is allowed between vkCmdBeginRendering and vkCmdEndRendering");
  return !isDynamicRendering();
}

on("vkCmdPipelineBarrier", ({ srcStageMask, dstStageMask, pMemoryBarriers, pImageMemoryBarriers }) => {
  if (!checkInPassObject()) return;
  let srcAccessMask = 0;
  let dstAccessMask = 0;
  for (const barriers of [pMemoryBarriers, pImageMemoryBarriers]) {
    for (const each of barriers) {
      srcAccessMask |= each.srcAccessMask;
      dstAccessMask |= each.dstAccessMask;
    }
  }
  checkSelfDependency({ srcStageMask, srcAccessMask, dstStageMask, dstAccessMask });
  checkFeedback(pImageMemoryBarriers);
});

on("vkCmdPipelineBarrier2", ({ pDependencyInfo: { pMemoryBarriers, pImageMemoryBarriers } }) => {
  if (!checkInPassObject()) return;
  for (const barriers of [pMemoryBarriers, pImageMemoryBarriers])
    for (const each of barriers) checkSelfDependency(each);
  checkFeedback(pImageMemoryBarriers);
});

on("vkCmdClearAttachments", ({ commandBuffer, pAttachments }) => {
  if (!features.protectedMemory || properties.protectedNoFault) return;
  for (const clear of pAttachments) {
    const image = imageToClear(clear);
    if (image === null) continue;
    const isSecret = has(image.info.flags, VK_IMAGE_CREATE_PROTECTED_BIT);
    if (isProtected(commandBuffer))
      must("commandBuffer-02505", isSecret, `${image} is not protected, but the command buffer is`);
    else must("commandBuffer-02504", !isSecret, `${image} needs a protected command buffer`);
  }
});

on(["vkCmdBeginRenderPass", "vkCmdBeginRenderPass2"], ({ pRenderPassBegin }) => {
  const offQueue = stagesOffQueue();
  if (offQueue === 0n) return;
  forEachDependency(pRenderPassBegin.renderPass, (_from, _to, { srcStageMask, dstStageMask }) => {
    checkOnQueue(byForm("srcStageMask-06451", "srcStageMask-06453"), srcStageMask, offQueue);
    checkOnQueue(byForm("dstStageMask-06452", "dstStageMask-06454"), dstStageMask, offQueue);
  });
});

/** No more are compared with each other, so that beginning a pass stays cheap. */
const MOST_COMPARED = 32;

const mayAlias = (renderPass: VkRenderPass, index: number): boolean =>
  has(attachmentOf(renderPass, index).flags, VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT);

// Only the plainest overlap is seen: one view in two places, one of which is rendered to in colour.
on(["vkCmdBeginRenderPass", "vkCmdBeginRenderPass2"], ({ pRenderPassBegin: { renderPass, framebuffer } }) => {
  if (isImageless(framebuffer.info)) return;
  const views = framebuffer.info.pAttachments;
  for (let second = 1; second < min(views.length, MOST_COMPARED); second++) {
    for (let first = 0; first < second; first++) {
      const view = views[first];
      if (view !== views[second] || second >= attachmentCountOf(renderPass)) continue;
      const firstRoles = rolesOf(renderPass, first);
      const secondRoles = rolesOf(renderPass, second);
      if (min(firstRoles, secondRoles) === 0 || !has(firstRoles | secondRoles, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT))
        continue;
      must(
        byForm("framebuffer-02532", "framebuffer-02533"),
        mayAlias(renderPass, first) && mayAlias(renderPass, second),
        `${view} is attached twice, so both attachments need VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT`,
      );
    }
  }
});
