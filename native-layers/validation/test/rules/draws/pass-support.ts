// Draws inside a pass of either form.
import { VK } from "@vkstrata/testkit";
import { DEPTH_STENCIL } from "../pipelines/support";
import { bind, drawAll } from "./support";

export const GENERAL = VK.IMAGE_LAYOUT_GENERAL;
export const KEPT = { loadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE, stencilLoadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE };

/** An attachment of dynamic rendering; null for one without a view. */
export function attachment(gpu, format: number | null, imageLayout = GENERAL, image = {}) {
  if (format === null) return {};
  return { imageView: gpu.view(gpu.image({ format, ...image })), imageLayout, loadOp: KEPT.loadOp };
}

export const rendering = (info: (gpu) => object, options: object, set?: (vk) => void) => (gpu) => {
  gpu.beginRendering({ views: [], ...info(gpu) });
  bind(gpu, options);
  set?.(gpu.vk);
  drawAll(gpu);
};
export const colors =
  (...formats: (number | null)[]) =>
  (gpu) => ({ pColorAttachments: formats.map((format) => attachment(gpu, format)) });
export const depthIn = (layout: number) => (gpu) => {
  const given = attachment(gpu, DEPTH_STENCIL, layout);
  return { pDepthAttachment: given, pStencilAttachment: given };
};
export const inPass = (pass: object, options: (gpu, renderPass) => object) => (gpu) => {
  const renderPass = gpu.renderPass(pass);
  gpu.beginRenderPass({ renderPass });
  bind(gpu, options(gpu, renderPass));
  drawAll(gpu);
};
