// What a subpass's references demand of the attachments that they name.
import { chained, features, formatFacts, has, hasOnly, must, on } from "@vkstrata/rules";
import { PLANES } from "../resources/shared";
import {
  byForm,
  forEachUsed,
  hasStencilLayout,
  ifUsed,
  IS_FORM_2,
  isUsed,
  PASS_INFOS,
  subpassId,
  type PassInfo,
  type Reference,
  type Subpass,
} from "./forms";
import {
  COLOR_FEATURE,
  DEPTH_FEATURE,
  DEPTH_LAYOUTS,
  forbid,
  hasDepth,
  hasStencil,
  MIXES_SAMPLES,
  mustSupport,
  STENCIL_LAYOUTS,
} from "./terms";

const formatAt = (pass: PassInfo, { attachment }: Reference): number => pass.pAttachments[attachment].format;
const samplesAt = (pass: PassInfo, { attachment }: Reference): number => pass.pAttachments[attachment].samples;

on(PASS_INFOS, ({ attachmentCount, pSubpasses }) => {
  const id = byForm("attachment-00834", "attachment-03051");
  const exists = ({ attachment }: Reference): void => must(id, attachment < attachmentCount);
  for (const subpass of pSubpasses) {
    forEachUsed(subpass.pInputAttachments, exists);
    forEachUsed(subpass.pColorAttachments, exists);
    forEachUsed(subpass.pResolveAttachments, exists);
    ifUsed(subpass.pDepthStencilAttachment, exists);
    for (const preserved of subpass.pPreserveAttachments) {
      if (preserved !== VK_ATTACHMENT_UNUSED) must(id, preserved < attachmentCount);
    }
  }
});

on(PASS_INFOS, (pass) => {
  for (const subpass of pass.pSubpasses) {
    const needs = (id: string, feature: bigint) => (reference: Reference) =>
      mustSupport(id, formatAt(pass, reference), feature, `${reference.attachment}`);
    forEachUsed(
      subpass.pInputAttachments,
      needs(subpassId("pInputAttachments-02647", "pInputAttachments-02897"), COLOR_FEATURE | DEPTH_FEATURE),
    );
    forEachUsed(
      subpass.pColorAttachments,
      needs(subpassId("pColorAttachments-02648", "pColorAttachments-02898"), COLOR_FEATURE),
    );
    forEachUsed(
      subpass.pResolveAttachments,
      needs(subpassId("pResolveAttachments-02649", "pResolveAttachments-02899"), COLOR_FEATURE),
    );
    ifUsed(
      subpass.pDepthStencilAttachment,
      needs(subpassId("pDepthStencilAttachment-02650", "pDepthStencilAttachment-02900"), DEPTH_FEATURE),
    );
  }
});

function checkResolve(pass: PassInfo, color: Reference, resolve: Reference): void {
  const id = (first: string, second: string): string =>
    subpassId(`pResolveAttachments-${first}`, `pResolveAttachments-${second}`);
  must(id("00847", "03065"), isUsed(color), `${resolve.attachment} has no colour attachment to resolve`);
  if (!isUsed(color)) return;
  must(
    id("00848", "03066"),
    samplesAt(pass, color) !== VK_SAMPLE_COUNT_1_BIT,
    `${color.attachment} is resolved, but has only one sample`,
  );
  must(
    id("00849", "03067"),
    samplesAt(pass, resolve) === VK_SAMPLE_COUNT_1_BIT,
    `${resolve.attachment} must have one sample, and has ${samplesAt(pass, resolve)}`,
  );
  must(id("00850", "03068"), formatAt(pass, resolve) === formatAt(pass, color));
}

function checkSampleCounts(
  pass: PassInfo,
  { pColorAttachments: colors, pDepthStencilAttachment: depth }: Subpass,
): void {
  const anyId = "multisampledRenderToSingleSampled-06872";
  let first = VK_ATTACHMENT_UNUSED;
  for (const color of colors) {
    if (!isUsed(color)) continue;
    if (first === VK_ATTACHMENT_UNUSED) first = color.attachment;
    must(subpassId("pColorAttachments-06868", anyId), samplesAt(pass, color) === pass.pAttachments[first].samples);
  }
  if (first === VK_ATTACHMENT_UNUSED || depth === null || !isUsed(depth)) return;
  must(subpassId("pDepthStencilAttachment-01418", anyId), samplesAt(pass, depth) === pass.pAttachments[first].samples);
}

on(PASS_INFOS, (pass) => {
  for (const subpass of pass.pSubpasses) {
    for (const [index, resolve] of subpass.pResolveAttachments.entries()) {
      if (isUsed(resolve)) checkResolve(pass, subpass.pColorAttachments[index], resolve);
    }
    if (!MIXES_SAMPLES && !(IS_FORM_2 && features.multisampledRenderToSingleSampled)) checkSampleCounts(pass, subpass);
  }
});

const ALL_ASPECTS = 2 * VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT - 1;

function mustHaveAspects(id: string, format: number, aspectMask: number): void {
  if (format === VK_FORMAT_UNDEFINED) return;
  const depthStencil =
    (hasDepth(format) ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) | (hasStencil(format) ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
  const color = VK_IMAGE_ASPECT_COLOR_BIT | (formatFacts(format).planeCount > 1 ? PLANES : 0);
  // Metadata has a rule of its own.
  const aspects = (depthStencil === 0 ? color : depthStencil) | VK_IMAGE_ASPECT_METADATA_BIT;
  must(id, hasOnly(aspectMask, aspects), `${aspectMask} has an aspect that ${format} lacks`);
}

on("VkInputAttachmentAspectReference", ({ aspectMask }) => {
  must("aspectMask-01964", !has(aspectMask, VK_IMAGE_ASPECT_METADATA_BIT));
});

on("VkRenderPassCreateInfo", (pass) => {
  const aspects = chained(pass, "VkRenderPassInputAttachmentAspectCreateInfo");
  if (aspects === null) return;
  for (const { subpass, inputAttachmentIndex, aspectMask } of aspects.pAspectReferences) {
    must("pNext-01926", subpass < pass.subpassCount);
    if (subpass >= pass.subpassCount) continue;
    const { inputAttachmentCount, pInputAttachments } = pass.pSubpasses[subpass];
    must("pNext-01927", inputAttachmentIndex < inputAttachmentCount);
    if (inputAttachmentIndex >= inputAttachmentCount) continue;
    const input = pInputAttachments[inputAttachmentIndex];
    if (isUsed(input)) mustHaveAspects("pNext-01963", formatAt(pass, input), aspectMask);
  }
});

on("VkRenderPassCreateInfo2", (pass) => {
  for (const { pInputAttachments, pDepthStencilAttachment: depth } of pass.pSubpasses) {
    for (const input of pInputAttachments) {
      if (!isUsed(input)) continue;
      const { aspectMask } = input;
      const isAspects = hasOnly(aspectMask, ALL_ASPECTS);
      must("VUID-VkSubpassDescription2-attachment-02799", isAspects, `${aspectMask} has a bit that is no aspect`);
      if (isAspects) mustHaveAspects("attachment-02525", formatAt(pass, input), aspectMask);
    }
    if (depth === null || !isUsed(depth)) continue;
    const format = formatAt(pass, depth);
    const why = `for ${format}`;
    if (hasDepth(format)) forbid("attachment-06245", depth.layout, STENCIL_LAYOUTS, why);
    if (!hasStencil(format)) continue;
    if (!hasDepth(format)) forbid("attachment-06246", depth.layout, DEPTH_LAYOUTS, why);
    else if (!hasStencilLayout(depth))
      forbid("attachment-06244", depth.layout, DEPTH_LAYOUTS, `${why}, as it gives the stencil no layout`);
  }
});
