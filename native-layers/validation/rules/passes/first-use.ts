// An attachment is cleared where it is first used, so that use must be able to write.
import { min, must, on, oneOf } from "@vkstrata/rules";
import {
  byForm,
  depthResolveOf,
  forEachUsed,
  hasStencilLayout,
  ifUsed,
  LONGEST_SEARCH,
  PASS_INFOS,
  refersTo,
  subpassId,
  type PassInfo,
  type Reference,
  type Subpass,
} from "./forms";
import { forbid, hasStencil, isStencilOnly } from "./terms";

const READ_ONLY = [VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL];
const DEPTH_READ_ONLY = [VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL];
const STENCIL_READ_ONLY = [VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL];

const rendersTo = (subpass: Subpass, attachment: number): boolean =>
  refersTo(subpass.pColorAttachments, attachment) || subpass.pDepthStencilAttachment?.attachment === attachment;

const uses = (subpass: Subpass, attachment: number): boolean =>
  rendersTo(subpass, attachment) ||
  refersTo(subpass.pInputAttachments, attachment) ||
  refersTo(subpass.pResolveAttachments, attachment) ||
  depthResolveOf(subpass)?.pDepthStencilResolveAttachment?.attachment === attachment;

const isLong = (subpass: Subpass): boolean =>
  subpass.inputAttachmentCount + subpass.colorAttachmentCount > LONGEST_SEARCH;

function isSurelyFirstUse(pass: PassInfo, index: number, attachment: number): boolean {
  for (let back = 0; back < min(index, LONGEST_SEARCH); back++) {
    const earlier = pass.pSubpasses[index - 1 - back];
    if (isLong(earlier) || uses(earlier, attachment)) return false;
  }
  return index <= LONGEST_SEARCH;
}

function checkLayout(pass: PassInfo, index: number, reference: Reference): void {
  const { attachment, layout } = reference;
  if (!oneOf(layout, ...READ_ONLY, ...DEPTH_READ_ONLY, ...STENCIL_READ_ONLY)) return;
  if (!isSurelyFirstUse(pass, index, attachment)) return;
  const { format, loadOp, stencilLoadOp } = pass.pAttachments[attachment];
  if (loadOp === VK_ATTACHMENT_LOAD_OP_CLEAR && !isStencilOnly(format)) {
    const why = `at the first use of an attachment with ${loadOp}`;
    forbid(byForm("pAttachments-00836", "pAttachments-02522"), layout, READ_ONLY, why);
    forbid(byForm("pAttachments-01566", "pAttachments-02522"), layout, DEPTH_READ_ONLY, why);
  }
  if (stencilLoadOp === VK_ATTACHMENT_LOAD_OP_CLEAR && hasStencil(format) && !hasStencilLayout(reference)) {
    const why = `at the first use of an attachment with ${stencilLoadOp}`;
    forbid(byForm("pAttachments-02511", "pAttachments-02523"), layout, READ_ONLY, why);
    forbid(byForm("pAttachments-01567", "pAttachments-02523"), layout, STENCIL_READ_ONLY, why);
  }
}

function checkInput(pass: PassInfo, index: number, { attachment }: Reference): void {
  const { format, loadOp } = pass.pAttachments[attachment];
  if (loadOp !== VK_ATTACHMENT_LOAD_OP_CLEAR || isStencilOnly(format)) return;
  must(
    subpassId("loadOp-00846", "loadOp-03064"),
    rendersTo(pass.pSubpasses[index], attachment) || !isSurelyFirstUse(pass, index, attachment),
    `${attachment} is first used as an input alone, so it cannot have ${loadOp}`,
  );
}

on(PASS_INFOS, (pass) => {
  for (const [index, subpass] of pass.pSubpasses.entries()) {
    if (isLong(subpass)) continue;
    forEachUsed(subpass.pInputAttachments, (input) => {
      checkInput(pass, index, input);
      checkLayout(pass, index, input);
    });
    ifUsed(subpass.pDepthStencilAttachment, (depth) => checkLayout(pass, index, depth));
  }
});
