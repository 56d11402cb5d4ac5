// Resolving depth and stencil at the end of a subpass.
import { chained, formatFacts, hasOnly, must, on, properties } from "@vkstrata/rules";
import { isUsed } from "./forms";
import { DEPTH_FEATURE, hasDepth, hasStencil, mustSupport } from "./terms";

const id = (end: string): string => `VUID-VkSubpassDescriptionDepthStencilResolve-${end}`;
const attachmentId = (number: string): string => id(`pDepthStencilResolveAttachment-${number}`);

function checkModes(
  { depthResolveMode, stencilResolveMode }: VkSubpassDescriptionDepthStencilResolve,
  format: number,
): void {
  must(attachmentId("03178"), depthResolveMode !== VK_RESOLVE_MODE_NONE || stencilResolveMode !== VK_RESOLVE_MODE_NONE);
  if (hasDepth(format))
    must(id("depthResolveMode-03183"), hasOnly(depthResolveMode, properties.supportedDepthResolveModes));
  if (hasStencil(format))
    must(id("stencilResolveMode-03184"), hasOnly(stencilResolveMode, properties.supportedStencilResolveModes));
  if (!hasDepth(format) || !hasStencil(format) || properties.independentResolve) return;
  if (!properties.independentResolveNone) must(attachmentId("03185"), depthResolveMode === stencilResolveMode);
  else if (depthResolveMode !== VK_RESOLVE_MODE_NONE && stencilResolveMode !== VK_RESOLVE_MODE_NONE) {
    must(attachmentId("03186"), depthResolveMode === stencilResolveMode);
  }
}

function checkPair(source: VkAttachmentDescription2, result: VkAttachmentDescription2): void {
  must(attachmentId("03179"), source.samples !== VK_SAMPLE_COUNT_1_BIT);
  must(attachmentId("03180"), result.samples === VK_SAMPLE_COUNT_1_BIT);
  // Depth formats of one width are also of one numeric type.
  const [from, to] = [formatFacts(source.format), formatFacts(result.format)];
  if (to.depthBits > 0) must(attachmentId("03181"), from.depthBits === to.depthBits);
  if (to.stencilBits > 0) must(attachmentId("03182"), from.stencilBits === to.stencilBits);
}

on("VkRenderPassCreateInfo2", ({ attachmentCount, pAttachments, pSubpasses }) => {
  for (const subpass of pSubpasses) {
    const resolve = chained(subpass, "VkSubpassDescriptionDepthStencilResolve");
    if (resolve === null) continue;
    const reference = resolve.pDepthStencilResolveAttachment;
    if (reference === null || !isUsed(reference)) continue;
    must("pSubpasses-06473", reference.attachment < attachmentCount);
    const result = pAttachments[reference.attachment];
    mustSupport(attachmentId("02651"), result.format, DEPTH_FEATURE, `${reference.attachment}`);
    checkModes(resolve, result.format);

    const depth = subpass.pDepthStencilAttachment;
    must(
      attachmentId("03177"),
      depth !== null && isUsed(depth),
      `${reference.attachment} has no depth/stencil attachment to resolve`,
    );
    if (depth !== null && isUsed(depth)) checkPair(pAttachments[depth.attachment], result);
  }
});
