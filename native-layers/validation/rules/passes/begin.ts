// Beginning a render pass with a framebuffer.
import { chained, features, formatFacts, has, hasAny, isNull, min, must, on } from "@vkstrata/rules";
import { byForm, LONGEST_SEARCH } from "./forms";
import {
  attachmentCountOf,
  attachmentOf,
  clearValuesNeededBy,
  hasSameDependencies,
  hasSameSubpasses,
  hasSameViewMasks,
  isKnownToSuit,
  layoutCountOf,
  layoutOf,
} from "./pass-facts";
import { checkAreas, checkOrigin, hasDeviceAreas } from "./render-area";
import { COMBINED_LAYOUTS, isImageless, MIXED_LAYOUTS, SEPARATE_LAYOUTS, STENCIL_LAYOUTS } from "./terms";
import { checkPlainView, heightOf, imageOf, imageUsageOf, layerCountOf, usageOf, widthOf } from "./views";

on("VkRenderPassBeginInfo", (begin) => {
  const { renderPass, framebuffer, clearValueCount } = begin;
  if (clearValueCount > 0) must("clearValueCount-04962", !isNull(begin.pClearValues));
  must("clearValueCount-00902", clearValueCount >= clearValuesNeededBy(renderPass));
  if (!hasDeviceAreas(begin)) checkOrigin(begin.renderArea, ["pNext-02850", "pNext-02851"]);
  const { width, height } = framebuffer.info;
  checkAreas(begin, width, height, ["pNext-02852", "pNext-02853"], ["pNext-02856", "pNext-02857"]);
  if (isKnownToSuit(renderPass, framebuffer)) return;

  const same = (isSame: boolean, what: string): void =>
    must("renderPass-00904", isSame, `${renderPass} differs in ${what} from the pass that ${framebuffer} was made for`);
  same(
    hasSameSubpasses(renderPass, framebuffer),
    "its subpasses, or the formats or sample counts of their attachments,",
  );
  same(hasSameViewMasks(renderPass, framebuffer), "its view masks");
  same(hasSameDependencies(renderPass, framebuffer), "its dependencies");
});

on("VkRenderPassAttachmentBeginInfo", ({ pAttachments }) => {
  for (const view of pAttachments) {
    checkPlainView(view, { levels: "pAttachments-03218", swizzle: "pAttachments-03219", type: "pAttachments-04114" });
  }
});

function checkViewFormats(view: VkImageView, promised: VkFramebufferAttachmentImageInfo): void {
  const list = chained(imageOf(view), "VkImageFormatListCreateInfo");
  if (list === null) return;
  must("framebuffer-03214", list.viewFormatCount === promised.viewFormatCount);
  if (list.viewFormatCount !== promised.viewFormatCount || list.viewFormatCount > LONGEST_SEARCH) return;
  for (const format of list.pViewFormats) must("framebuffer-03215", promised.pViewFormats.includes(format));
}

function checkPromise(view: VkImageView, promised: VkFramebufferAttachmentImageInfo): void {
  const image = imageOf(view);
  must("framebuffer-03209", image.flags === promised.flags);
  // With a usage for each aspect, `usageOf` gives more than the view inherits.
  if (chained(image, "VkImageStencilUsageCreateInfo") === null)
    must("framebuffer-04627", usageOf(view) === promised.usage);
  if (view.info.subresourceRange.layerCount !== promised.layerCount)
    must("framebuffer-03213", layerCountOf(view) === promised.layerCount);
  checkViewFormats(view, promised);
  // A view of blocks, or of one plane, is smaller than its image.
  if (formatFacts(image.format).isCompressed || formatFacts(image.format).planeCount > 1) return;
  must("framebuffer-03211", widthOf(view) === promised.width);
  must("framebuffer-03212", heightOf(view) === promised.height);
}

on("VkRenderPassBeginInfo", (begin) => {
  const { renderPass, framebuffer } = begin;
  const given = chained(begin, "VkRenderPassAttachmentBeginInfo");
  const count = given?.attachmentCount ?? 0;
  if (!isImageless(framebuffer.info))
    return must("framebuffer-03207", count === 0, `${count} must be 0, as ${framebuffer} is not imageless`);
  const promised = chained(framebuffer.info, "VkFramebufferAttachmentsCreateInfo");
  if (promised === null) return;
  must("framebuffer-03208", count === promised.attachmentImageInfoCount);
  if (given === null || count !== promised.attachmentImageInfoCount) return;
  for (const [index, view] of given.pAttachments.entries()) {
    checkPromise(view, promised.pAttachmentImageInfos[index]);
    const described = attachmentOf(renderPass, index);
    must("framebuffer-03216", view.info.format === described.format);
    if (imageOf(view).samples !== VK_SAMPLE_COUNT_1_BIT || !features.multisampledRenderToSingleSampled)
      must("framebuffer-03217", imageOf(view).samples === described.samples);
  }
});

const DEPTH_USAGE = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
const USAGE_BY_LAYOUT = [
  {
    ids: ["00895", "03094"],
    layouts: [VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL],
    anyOf: VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
  },
  { ids: ["01758", "03096"], layouts: [...COMBINED_LAYOUTS, ...MIXED_LAYOUTS], anyOf: DEPTH_USAGE },
  { ids: ["02842", "02844"], layouts: SEPARATE_LAYOUTS, anyOf: DEPTH_USAGE },
  {
    ids: ["00897", "03097"],
    layouts: [VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL],
    anyOf: VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT,
  },
  { ids: ["00898", "03098"], layouts: [VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL], anyOf: VK_IMAGE_USAGE_TRANSFER_SRC_BIT },
  { ids: ["00899", "03099"], layouts: [VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL], anyOf: VK_IMAGE_USAGE_TRANSFER_DST_BIT },
];

/** A layout belongs to the image, so a view that narrows its usage does not matter here. */
function checkLayouts(renderPass: VkRenderPass, index: number, view: VkImageView): void {
  const usage = imageUsageOf(view);
  const needs = (id: string, layout: number, layouts: number[], anyOf: number): void => {
    if (hasAny(usage, anyOf)) return;
    for (const each of layouts) must(id, layout !== each, `${usage} must include ${anyOf}, as the pass uses ${each}`);
  };
  for (let nth = 0; nth < layoutCountOf(renderPass, index, false); nth++) {
    const layout = layoutOf(renderPass, index, false, nth);
    for (const { ids, layouts, anyOf } of USAGE_BY_LAYOUT) {
      needs(`initialLayout-${byForm(ids[0], ids[1])}`, layout, layouts, anyOf);
    }
  }
  if (has(usage, DEPTH_USAGE)) return;
  for (let nth = 0; nth < layoutCountOf(renderPass, index, true); nth++) {
    const layout = layoutOf(renderPass, index, true, nth);
    needs(`stencilInitialLayout-${byForm("02843", "02845")}`, layout, STENCIL_LAYOUTS, DEPTH_USAGE);
  }
}

on(["vkCmdBeginRenderPass", "vkCmdBeginRenderPass2"], ({ pRenderPassBegin }) => {
  const { renderPass, framebuffer } = pRenderPassBegin;
  const checkAll = (views: readonly (VkImageView | null)[]): void => {
    for (let index = 0; index < min(views.length, attachmentCountOf(renderPass)); index++) {
      const view = views[index];
      if (view !== null) checkLayouts(renderPass, index, view);
    }
  };
  if (!isImageless(framebuffer.info) && isKnownToSuit(renderPass, framebuffer)) return;
  if (!hasSameSubpasses(renderPass, framebuffer)) return;
  if (!isImageless(framebuffer.info)) return checkAll(framebuffer.info.pAttachments);
  const given = chained(pRenderPassBegin, "VkRenderPassAttachmentBeginInfo");
  if (given !== null) checkAll(given.pAttachments);
});
