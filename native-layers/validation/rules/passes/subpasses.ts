// A subpass by itself: its counts, its layouts, and attachments that it names twice.
import { has, limits, must, on } from "@vkstrata/rules";
import {
  byForm,
  forEachUsed,
  hasStencilLayout,
  ifUsed,
  isUsed,
  LONGEST_SEARCH,
  refersTo,
  type Reference,
} from "./forms";
import { checkViewMask, forbid, MIXED_LAYOUTS, SEPARATE_LAYOUTS, STENCIL_LAYOUTS } from "./terms";

const SUBPASSES = ["VkSubpassDescription", "VkSubpassDescription2"] as const;

function checkColorLayout(
  { layout }: Reference,
  [plainId, mixedId, separateId, genericId]: string[],
  why: string,
): void {
  const plain = [VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL];
  forbid(plainId, layout, plain, why);
  forbid(mixedId, layout, MIXED_LAYOUTS, why);
  forbid(separateId, layout, SEPARATE_LAYOUTS, why);
  forbid(genericId, layout, [VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL], why);
}

on(SUBPASSES, (subpass) => {
  must(
    byForm("pipelineBindPoint-00844", "pipelineBindPoint-03062"),
    subpass.pipelineBindPoint === VK_PIPELINE_BIND_POINT_GRAPHICS,
  );
  must(
    byForm("colorAttachmentCount-00845", "colorAttachmentCount-03063"),
    subpass.colorAttachmentCount <= limits.maxColorAttachments,
  );

  forEachUsed(subpass.pInputAttachments, ({ layout }) => {
    const why = "for an input attachment";
    forbid(
      "attachment-06912",
      layout,
      [VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL],
      why,
    );
    forbid(
      "attachment-06918",
      layout,
      [VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL],
      why,
    );
    forbid("attachment-06921", layout, [VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL], why);
  });
  const colorIds = ["attachment-06913", "attachment-06916", "attachment-06919", "attachment-06922"];
  forEachUsed(subpass.pColorAttachments, (color) => checkColorLayout(color, colorIds, "for a colour attachment"));
  const resolveIds = ["attachment-06914", "attachment-06917", "attachment-06920", "attachment-06923"];
  forEachUsed(subpass.pResolveAttachments, (resolve) =>
    checkColorLayout(resolve, resolveIds, "for a resolve attachment"),
  );
  ifUsed(subpass.pDepthStencilAttachment, ({ layout }) => {
    const layouts = [VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL];
    forbid("attachment-06915", layout, layouts, "for a depth/stencil attachment");
  });
});

function checkSameLayout(reference: Reference, others: readonly Reference[]): void {
  for (const { attachment, layout } of others) {
    if (attachment !== reference.attachment) continue;
    must(
      byForm("layout-02519", "layout-02528"),
      layout === reference.layout,
      `${layout} differs from ${reference.layout}, which is for the same attachment`,
    );
  }
}

on(SUBPASSES, (subpass) => {
  const { pInputAttachments: inputs, pColorAttachments: colors, pDepthStencilAttachment: depth } = subpass;
  if (inputs.length > LONGEST_SEARCH || colors.length > LONGEST_SEARCH) return;

  for (const preserved of subpass.pPreserveAttachments) {
    must(byForm("attachment-00853", "attachment-03073"), preserved !== VK_ATTACHMENT_UNUSED);
    if (preserved === VK_ATTACHMENT_UNUSED) continue;
    const isWritten =
      refersTo(colors, preserved) ||
      refersTo(subpass.pResolveAttachments, preserved) ||
      depth?.attachment === preserved;
    must(
      byForm("pPreserveAttachments-00854", "pPreserveAttachments-03074"),
      !isWritten && !refersTo(inputs, preserved),
      `${preserved} is an attachment that this subpass also uses`,
    );
  }

  for (const [index, color] of colors.entries()) {
    if (!isUsed(color)) continue;
    checkSameLayout(color, inputs);
    for (let earlier = 0; earlier < index; earlier++) checkSameLayout(color, [colors[earlier]]);
  }
  if (depth === null || !isUsed(depth)) return;
  must(
    byForm("pDepthStencilAttachment-04438", "pDepthStencilAttachment-04440"),
    !refersTo(colors, depth.attachment),
    `${depth.attachment} is also a colour attachment of this subpass`,
  );
  // With a layout for each aspect, an input attachment may name either.
  if (!hasStencilLayout(depth)) checkSameLayout(depth, inputs);
});

on("VkSubpassDescription2", ({ viewMask, pInputAttachments, pDepthStencilAttachment: depth }) => {
  checkViewMask(viewMask, "multiview-06558", "viewMask-06706");
  for (const input of pInputAttachments) {
    if (!isUsed(input)) continue;
    must("attachment-02800", input.aspectMask !== 0);
    must("attachment-02801", !has(input.aspectMask, VK_IMAGE_ASPECT_METADATA_BIT));
  }
  if (depth !== null && isUsed(depth) && hasStencilLayout(depth)) {
    forbid("attachment-06251", depth.layout, STENCIL_LAYOUTS, "beside a VkAttachmentReferenceStencilLayout");
  }
});
