// What lets one rule serve both forms of a render pass's create info.
import { chained, target } from "@vkstrata/rules";

export type PassInfo = VkRenderPassCreateInfo | VkRenderPassCreateInfo2;
export type Subpass = VkSubpassDescription | VkSubpassDescription2;
export type Reference = VkAttachmentReference | VkAttachmentReference2;

export const PASS_INFOS = ["VkRenderPassCreateInfo", "VkRenderPassCreateInfo2"] as const;

export const IS_FORM_2 =
  target === "VkRenderPassCreateInfo2" ||
  target === "VkAttachmentDescription2" ||
  target === "VkSubpassDescription2" ||
  target === "VkSubpassDependency2" ||
  target === "vkCmdBeginRenderPass2" ||
  target === "vkCmdNextSubpass2" ||
  target === "vkCmdEndRenderPass2";

export const byForm = (first: string, second: string): string => (IS_FORM_2 ? second : first);

/** A subpass's ID, for a rule that needs the whole pass. */
export const subpassId = (first: string, second: string): string =>
  byForm(`VUID-VkSubpassDescription-${first}`, `VUID-VkSubpassDescription2-${second}`);

/** A search within a loop looks at no more than this, so that no rule is quadratic. */
export const LONGEST_SEARCH = 256;

export const isUsed = (reference: Reference): boolean => reference.attachment !== VK_ATTACHMENT_UNUSED;

export const refersTo = (references: readonly Reference[], attachment: number): boolean =>
  references.some((each) => each.attachment === attachment);

export const hasStencilLayout = (reference: Reference): boolean =>
  IS_FORM_2 && chained(reference as VkAttachmentReference2, "VkAttachmentReferenceStencilLayout") !== null;

export const depthResolveOf = (subpass: Subpass): VkSubpassDescriptionDepthStencilResolve | null =>
  IS_FORM_2 ? chained(subpass as VkSubpassDescription2, "VkSubpassDescriptionDepthStencilResolve") : null;

export function forEachUsed(references: readonly Reference[], check: (reference: Reference) => void): void {
  for (const reference of references) if (isUsed(reference)) check(reference);
}

export function ifUsed(reference: Reference | null, check: (reference: Reference) => void): void {
  if (reference !== null && isUsed(reference)) check(reference);
}
