// Attachment descriptions and references, each by itself.
import { chained, features, formatFacts, must, on } from "@vkstrata/rules";
import { byForm, IS_FORM_2 } from "./forms";
import {
  COMBINED_LAYOUTS,
  DEPTH_LAYOUTS,
  forbid,
  GENERIC_LAYOUTS,
  hasDepth,
  hasStencil,
  isStencilOnly,
  MIXED_LAYOUTS,
  NO_CONTENT_LAYOUTS,
  SEPARATE_LAYOUTS,
  STENCIL_LAYOUTS,
} from "./terms";

type Description = VkAttachmentDescription | VkAttachmentDescription2;

const DESCRIPTIONS = ["VkAttachmentDescription", "VkAttachmentDescription2"] as const;
const FEEDBACK_LAYOUTS = [VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT];
const NOT_FOR_STENCIL = [
  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  ...DEPTH_LAYOUTS,
  ...COMBINED_LAYOUTS,
  ...MIXED_LAYOUTS,
];

const stencilLayoutsOf = (description: Description): VkAttachmentDescriptionStencilLayout | null =>
  IS_FORM_2 ? chained(description as VkAttachmentDescription2, "VkAttachmentDescriptionStencilLayout") : null;

function forbidAtEnds(description: Description, [initialId, finalId]: string[], layouts: number[], why: string): void {
  forbid(initialId, description.initialLayout, layouts, why);
  forbid(finalId, description.finalLayout, layouts, why);
}

on(DESCRIPTIONS, (description) => {
  must("format-06698", description.format !== VK_FORMAT_UNDEFINED);
  forbid("finalLayout-00843", description.finalLayout, NO_CONTENT_LAYOUTS, "at the end of a pass");
  if (!features.separateDepthStencilLayouts) {
    const ids = ["separateDepthStencilLayouts-03284", "separateDepthStencilLayouts-03285"];
    forbidAtEnds(description, ids, SEPARATE_LAYOUTS, "without the feature separateDepthStencilLayouts");
  }
  if (!features.synchronization2) {
    const ids = ["synchronization2-06908", "synchronization2-06909"];
    forbidAtEnds(description, ids, GENERIC_LAYOUTS, "without the feature synchronization2");
  }
  if (!features.attachmentFeedbackLoopLayout) {
    const ids = ["attachmentFeedbackLoopLayout-07309", "attachmentFeedbackLoopLayout-07310"];
    forbidAtEnds(description, ids, FEEDBACK_LAYOUTS, "without the feature attachmentFeedbackLoopLayout");
  }
});

on(DESCRIPTIONS, (description) => {
  const { format } = description;
  if (format === VK_FORMAT_UNDEFINED) return;
  const why = `for ${format}`;
  if (formatFacts(format).isColor) {
    forbidAtEnds(description, ["format-03280", "format-03282"], COMBINED_LAYOUTS, why);
    forbidAtEnds(description, ["format-06487", "format-06488"], MIXED_LAYOUTS, why);
    forbidAtEnds(description, ["format-03286", "format-03287"], SEPARATE_LAYOUTS, why);
  }
  if (!hasDepth(format) && !hasStencil(format)) return;
  forbidAtEnds(description, ["format-03281", "format-03283"], [VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL], why);
  if (!hasStencil(format)) return forbidAtEnds(description, ["format-03290", "format-03291"], STENCIL_LAYOUTS, why);
  if (hasDepth(format)) forbidAtEnds(description, ["format-06906", "format-06907"], STENCIL_LAYOUTS, why);

  if (stencilLayoutsOf(description) !== null) return;
  const stencilOnly = [byForm("format-03292", "format-06247"), byForm("format-03293", "format-06248")];
  const both = [byForm("format-06242", "format-06249"), byForm("format-06243", "format-06250")];
  if (hasDepth(format)) forbidAtEnds(description, both, DEPTH_LAYOUTS, `${why}, as it gives the stencil no layout`);
  else forbidAtEnds(description, stencilOnly, DEPTH_LAYOUTS, why);
});

on(DESCRIPTIONS, (description) => {
  const { format, loadOp, stencilLoadOp, initialLayout } = description;
  if (format === VK_FORMAT_UNDEFINED) return;
  if (loadOp === VK_ATTACHMENT_LOAD_OP_LOAD && !isStencilOnly(format)) {
    forbid("format-06699", initialLayout, [VK_IMAGE_LAYOUT_UNDEFINED], `with ${loadOp}`);
  }
  if (stencilLoadOp !== VK_ATTACHMENT_LOAD_OP_LOAD || !hasStencil(format)) return;
  const stencil = stencilLayoutsOf(description);
  const why = `with ${stencilLoadOp}`;
  if (stencil === null) forbid(byForm("format-06700", "pNext-06704"), initialLayout, [VK_IMAGE_LAYOUT_UNDEFINED], why);
  else forbid("pNext-06705", stencil.stencilInitialLayout, [VK_IMAGE_LAYOUT_UNDEFINED], why);
});

on("VkAttachmentDescription2", (description) => {
  const stencil = stencilLayoutsOf(description);
  // A format of depth alone ignores the struct.
  if (stencil === null || (hasDepth(description.format) && !hasStencil(description.format))) return;
  const { stencilInitialLayout, stencilFinalLayout } = stencil;
  const id = (end: string): string => `VUID-VkAttachmentDescriptionStencilLayout-${end}`;
  forbid(id("stencilInitialLayout-03308"), stencilInitialLayout, NOT_FOR_STENCIL, "for stencil alone");
  forbid(id("stencilFinalLayout-03309"), stencilFinalLayout, NOT_FOR_STENCIL, "for stencil alone");
  forbid(id("stencilFinalLayout-03310"), stencilFinalLayout, NO_CONTENT_LAYOUTS, "at the end of a pass");
});

on(["VkAttachmentReference", "VkAttachmentReference2"], ({ attachment, layout }) => {
  if (attachment === VK_ATTACHMENT_UNUSED) return;
  forbid("layout-03077", layout, [...NO_CONTENT_LAYOUTS, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR], "during a subpass");
  if (!features.separateDepthStencilLayouts) {
    forbid(
      "separateDepthStencilLayouts-03313",
      layout,
      SEPARATE_LAYOUTS,
      "without the feature separateDepthStencilLayouts",
    );
  }
  if (!features.synchronization2) {
    forbid("synchronization2-06910", layout, GENERIC_LAYOUTS, "without the feature synchronization2");
  }
  if (!features.attachmentFeedbackLoopLayout) {
    forbid(
      "attachmentFeedbackLoopLayout-07311",
      layout,
      FEEDBACK_LAYOUTS,
      "without the feature attachmentFeedbackLoopLayout",
    );
  }
});

on("VkAttachmentReference2", (reference) => {
  const stencil = chained(reference, "VkAttachmentReferenceStencilLayout");
  if (reference.attachment === VK_ATTACHMENT_UNUSED || stencil === null) return;
  const layouts = [...NOT_FOR_STENCIL, ...NO_CONTENT_LAYOUTS, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR];
  forbid(
    "VUID-VkAttachmentReferenceStencilLayout-stencilLayout-03318",
    stencil.stencilLayout,
    layouts,
    "for stencil during a subpass",
  );
});
