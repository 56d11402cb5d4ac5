// Whether attachments need memory, and whether their images say so.
import { advice, chained, formatFacts, has, infoOf, on, onCreated, oneOf, should } from "@vkstrata/rules";
import { bytesOf, isTransient, MOBILE } from "./terms";

const multisampledInMemory = advice({
  id: "BP-multisampled-image-requires-memory",
  code: 8,
  only: MOBILE,
  summary: "A multisampled attachment is loaded or stored, so every sample travels between the tile and memory.",
  fix: "Clear it, resolve it within the pass, and use STORE_OP_DONT_CARE.",
});

const shouldBeTransient = advice({
  id: "BP-attachment-should-be-transient",
  code: 10,
  only: MOBILE,
  unit: "bytesHeld",
  summary: "An attachment is neither loaded nor stored, yet its image is not transient and so takes memory.",
  fix: "Give the image TRANSIENT_ATTACHMENT usage and lazily allocated memory.",
});

const shouldNotBeTransient = advice({
  id: "BP-attachment-should-not-be-transient",
  code: 11,
  only: MOBILE,
  summary: "A transient attachment is loaded or stored, so the driver has to find memory for it in mid-frame.",
  fix: "Neither load nor store it, or take TRANSIENT_ATTACHMENT out of its usage.",
});

interface Operations {
  readonly loadOp: VkAttachmentLoadOp;
  readonly storeOp: VkAttachmentStoreOp;
}
type Description = VkAttachmentDescription | VkAttachmentDescription2;

const needsMemory = ({ loadOp, storeOp }: Operations): boolean =>
  loadOp === VK_ATTACHMENT_LOAD_OP_LOAD || storeOp === VK_ATTACHMENT_STORE_OP_STORE;

/** The NONE operations move nothing, but leave contents that someone wants. */
const keepsContents = ({ loadOp, storeOp }: Operations): boolean =>
  !oneOf(loadOp, VK_ATTACHMENT_LOAD_OP_CLEAR, VK_ATTACHMENT_LOAD_OP_DONT_CARE) ||
  storeOp !== VK_ATTACHMENT_STORE_OP_DONT_CARE;

/** Of the operations that apply to its format. */
const anyAspect = (each: Description, test: (operations: Operations) => boolean): boolean =>
  (each.format !== VK_FORMAT_S8_UINT && test(each)) ||
  (formatFacts(each.format).stencilBits > 0 && test({ loadOp: each.stencilLoadOp, storeOp: each.stencilStoreOp }));

onCreated(["VkAttachmentDescription", "VkAttachmentDescription2"], (each) => {
  should(multisampledInMemory, each.samples <= VK_SAMPLE_COUNT_1_BIT || !anyAspect(each, needsMemory), {
    message: `the attachment is loaded or stored, with ${each.samples}`,
  });
});

function checkFramebuffer(info: VkFramebufferCreateInfo, descriptions: readonly Description[]): void {
  const check = (index: number, usage: VkImageUsageFlags): void => {
    const each = descriptions[index];
    should(shouldBeTransient, isTransient(usage) || anyAspect(each, keepsContents), {
      message: `the attachment at ${index} is neither loaded nor stored, and its image is not transient`,
      cost: bytesOf(each.format, info, each.samples * info.layers),
    });
    should(shouldNotBeTransient, !isTransient(usage) || !anyAspect(each, needsMemory), {
      message: `the attachment at ${index} is loaded or stored, and its image is transient`,
    });
  };
  for (const [index, view] of info.pAttachments.entries()) {
    if (view && index < descriptions.length) check(index, view.info.image.info.usage);
  }
  const imageless = chained(info, "VkFramebufferAttachmentsCreateInfo");
  if (!imageless || !has(info.flags, VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)) return;
  for (const [index, { usage }] of imageless.pAttachmentImageInfos.entries()) check(index, usage);
}

onCreated("VkFramebufferCreateInfo", (info) => {
  const first = infoOf(info.renderPass, "VkRenderPassCreateInfo");
  const second = infoOf(info.renderPass, "VkRenderPassCreateInfo2");
  if (first) checkFramebuffer(info, first.pAttachments);
  if (second) checkFramebuffer(info, second.pAttachments);
});

/** `stencil` is the other aspect of the same view, or the attachment again. */
function checkRendering(flags: number, each: VkRenderingAttachmentInfo, stencil: VkRenderingAttachmentInfo): void {
  if (!each.imageView) return;
  const { image } = each.imageView.info;
  const { usage, samples } = image.info;
  // The parts of a suspended pass have no load or store between them.
  const resumes = has(flags, VK_RENDERING_RESUMING_BIT);
  const suspends = has(flags, VK_RENDERING_SUSPENDING_BIT);
  const moves = [each, stencil].some(
    ({ loadOp, storeOp }) =>
      (!resumes && loadOp === VK_ATTACHMENT_LOAD_OP_LOAD) || (!suspends && storeOp === VK_ATTACHMENT_STORE_OP_STORE),
  );
  should(multisampledInMemory, samples <= VK_SAMPLE_COUNT_1_BIT || !moves, {
    message: `the attachment is loaded or stored, with ${samples}`,
    about: image,
  });
  should(shouldNotBeTransient, !isTransient(usage) || !moves, {
    message: "the attachment is loaded or stored, and its image is transient",
    about: image,
  });
  should(shouldBeTransient, resumes || isTransient(usage) || [each, stencil].some(keepsContents), {
    message: "the attachment is neither loaded nor stored, and its image is not transient",
    about: image,
  });
}

on("VkRenderingInfo", ({ flags, pColorAttachments, pDepthAttachment, pStencilAttachment }) => {
  for (const color of pColorAttachments) checkRendering(flags, color, color);
  const depth = pDepthAttachment?.imageView ? pDepthAttachment : pStencilAttachment;
  const stencil = pStencilAttachment?.imageView ? pStencilAttachment : depth;
  if (depth && stencil) checkRendering(flags, depth, stencil);
});
