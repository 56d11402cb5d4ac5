// Dynamic rendering: the instance as a whole, and what each role asks of its attachment.
import { features, has, hasOnly, limits, must, on, properties } from "@vkstrata/rules";
import { checkAreas, checkEnd, checkOrigin, hasDeviceAreas } from "./render-area";
import {
  checkViewMask,
  COMBINED_LAYOUTS,
  DEPTH_LAYOUTS,
  forbid,
  hasDepth,
  hasStencil,
  MIXED_LAYOUTS,
  MIXES_SAMPLES,
  SEPARATE_LAYOUTS,
  STENCIL_LAYOUTS,
} from "./terms";
import { forEachAttachment, ifBacked, resolves } from "./rendering-attachments";
import { heightOf, imageOf, usageOf, widthOf } from "./views";

on("vkCmdBeginRendering", ({ commandBuffer, pRenderingInfo }) => {
  must("dynamicRendering-06446", features.dynamicRendering);
  if (!has(pRenderingInfo.flags, VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT)) return;
  must(
    "commandBuffer-06068",
    commandBuffer.info.level === VK_COMMAND_BUFFER_LEVEL_PRIMARY,
    `${pRenderingInfo.flags} is only for a primary command buffer`,
  );
});

on("VkRenderingInfo", (info) => {
  if (info.viewMask === 0) must("viewMask-06069", info.layerCount !== 0);
  must("colorAttachmentCount-06106", info.colorAttachmentCount <= limits.maxColorAttachments);
  if (!hasDeviceAreas(info)) {
    checkOrigin(info.renderArea, ["pNext-06077", "pNext-06078"]);
    checkEnd(info.renderArea, limits.maxFramebufferWidth, limits.maxFramebufferHeight, ["pNext-07815", "pNext-07816"]);
  }
  checkViewMask(info.viewMask, "multiview-06127", "viewMask-06128");
});

on("VkRenderingInfo", (info) => {
  const mayMix = MIXES_SAMPLES || features.multisampledRenderToSingleSampled;
  let earlierSamples = 0;
  forEachAttachment(info, (_, view) => {
    checkAreas(info, widthOf(view), heightOf(view), ["pNext-06079", "pNext-06080"], ["pNext-06083", "pNext-06084"]);
    const { samples } = imageOf(view);
    if (earlierSamples === 0) earlierSamples = samples;
    if (mayMix) return;
    must(
      "multisampledRenderToSingleSampled-06857",
      samples === earlierSamples,
      `${samples} differs from the sample count of the first attachment`,
    );
  });
});

function forbidBoth(
  attachment: VkRenderingAttachmentInfo,
  [id, resolveId]: string[],
  layouts: number[],
  why: string,
): void {
  forbid(id, attachment.imageLayout, layouts, why);
  if (resolves(attachment)) forbid(resolveId, attachment.resolveImageLayout, layouts, why);
}

on("VkRenderingInfo", ({ pColorAttachments }) => {
  for (const attachment of pColorAttachments) {
    ifBacked(attachment, (color, view) => {
      const why = "for a colour attachment";
      must("colorAttachmentCount-06087", has(usageOf(view), VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT));
      forbidBoth(color, ["colorAttachmentCount-06090", "colorAttachmentCount-06091"], COMBINED_LAYOUTS, why);
      forbidBoth(color, ["colorAttachmentCount-06096", "colorAttachmentCount-06097"], MIXED_LAYOUTS, why);
      forbidBoth(color, ["colorAttachmentCount-06100", "colorAttachmentCount-06101"], SEPARATE_LAYOUTS, why);
    });
  }
});

const COLOR_LAYOUTS = [VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL];

on("VkRenderingInfo", ({ pDepthAttachment }) =>
  ifBacked(pDepthAttachment, (depth, view) => {
    const why = "for a depth attachment";
    must("pDepthAttachment-06547", hasDepth(view.info.format), `${view.info.format} has no depth`);
    must("pDepthAttachment-06088", has(usageOf(view), VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
    forbidBoth(depth, ["pDepthAttachment-06092", "pDepthAttachment-06093"], COLOR_LAYOUTS, why);
    forbidBoth(depth, ["pDepthAttachment-07732", "pDepthAttachment-07733"], STENCIL_LAYOUTS, why);
    if (!resolves(depth)) return;
    forbid(
      "pDepthAttachment-06098",
      depth.resolveImageLayout,
      [VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL],
      why,
    );
    must("pDepthAttachment-06102", hasOnly(depth.resolveMode, properties.supportedDepthResolveModes));
  }),
);

on("VkRenderingInfo", ({ pStencilAttachment }) =>
  ifBacked(pStencilAttachment, (stencil, view) => {
    const why = "for a stencil attachment";
    must("pStencilAttachment-06548", hasStencil(view.info.format), `${view.info.format} has no stencil`);
    must("pStencilAttachment-06089", has(usageOf(view), VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT));
    forbidBoth(stencil, ["pStencilAttachment-06094", "pStencilAttachment-06095"], COLOR_LAYOUTS, why);
    forbidBoth(stencil, ["pStencilAttachment-07734", "pStencilAttachment-07735"], DEPTH_LAYOUTS, why);
    if (!resolves(stencil)) return;
    forbid(
      "pStencilAttachment-06099",
      stencil.resolveImageLayout,
      [VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL],
      why,
    );
    must("pStencilAttachment-06103", hasOnly(stencil.resolveMode, properties.supportedStencilResolveModes));
  }),
);

on("VkRenderingInfo", ({ pDepthAttachment: depth, pStencilAttachment: stencil }) => {
  if (depth === null || stencil === null || depth.imageView === null || stencil.imageView === null) return;
  must("pDepthAttachment-06085", depth.imageView === stencil.imageView);
  const bothResolve = resolves(depth) && resolves(stencil);
  if (bothResolve) must("pDepthAttachment-06086", depth.resolveImageView === stencil.resolveImageView);
  if (depth.resolveMode === stencil.resolveMode) return;
  const modes = `${depth.resolveMode} and ${stencil.resolveMode} must be the same on a device without`;
  if (bothResolve) must("pDepthAttachment-06105", properties.independentResolve, `${modes} independentResolve`);
  else must("pDepthAttachment-06104", properties.independentResolveNone, `${modes} independentResolveNone`);
});
