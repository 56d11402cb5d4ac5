import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { unassigned } from "../barriers/support";
import { AS_COLOR, framebufferOf, imageless, rect, VOLUME } from "../passes/targets";
import { DEPTH, DEPTH_STENCIL, imageIn, layout, move, need, OLD_LAYOUT, STENCIL } from "./support";

const FEATURES = { features: ["imagelessFramebuffer", "separateDepthStencilLayouts", "dynamicRendering", "multiview"] };
const { breaks, allows } = area(["src/layouts/passes"], FEATURES);

const INITIAL = "vkCmdBeginRenderPass-initialLayout-00900";
const ENDS = { initialLayout: layout("GENERAL"), finalLayout: layout("TRANSFER_SRC_OPTIMAL") };

/** A whole pass from GENERAL to TRANSFER_SRC_OPTIMAL. */
function render(gpu, view, passInfo = {}) {
  const renderPass = gpu.renderPass({ attachments: [ENDS], ...passInfo });
  const framebuffer = gpu.framebuffer({ renderPass, views: [view] });
  gpu.vk.vkCmdBeginRenderPass({
    pRenderPassBegin: { renderPass, framebuffer, renderArea: rect(), pClearValues: [{}] },
  });
  if (gpu.app.messages().length === 0) gpu.vk.vkCmdEndRenderPass();
}

const afterPass = (name: string) => (gpu) => {
  const image = imageIn(gpu, "GENERAL");
  render(gpu, gpu.view(image));
  need(gpu, image, name);
};
allows("the final layout after a pass", afterPass("TRANSFER_SRC_OPTIMAL"));
breaks(OLD_LAYOUT, afterPass("COLOR_ATTACHMENT_OPTIMAL"));
breaks(INITIAL, unassigned, (gpu) => render(gpu, gpu.view(imageIn(gpu, "TRANSFER_DST_OPTIMAL"))));

allows("any layout before a pass that discards it", (gpu) => {
  render(gpu, gpu.view(imageIn(gpu, "TRANSFER_DST_OPTIMAL")), { attachments: [{}] });
});

allows("the final layout of an attachment that no subpass uses", (gpu) => {
  const image = imageIn(gpu, "GENERAL");
  render(gpu, gpu.view(image), { pSubpasses: [{}] });
  need(gpu, image, "TRANSFER_SRC_OPTIMAL");
});

breaks("vkCmdBeginRenderPass2-initialLayout-03100", unassigned, (gpu) => {
  const renderPass = gpu.renderPass({ attachments: [ENDS] });
  const pAttachments = [gpu.view(imageIn(gpu, "COLOR_ATTACHMENT_OPTIMAL", { usage: AS_COLOR | 1, pNext: [FORMATS] }))];
  const pRenderPassBegin = {
    renderPass,
    framebuffer: framebufferOf(gpu, renderPass, imageless({ usage: AS_COLOR | 1 })),
    renderArea: rect(),
    pClearValues: [{}],
    pNext: [{ $type: "VkRenderPassAttachmentBeginInfo", pAttachments }],
  };
  gpu.vk.vkCmdBeginRenderPass2({ pRenderPassBegin });
});
const FORMATS = { $type: "VkImageFormatListCreateInfo", pViewFormats: [VK.FORMAT_R8G8B8A8_UNORM] };

const afterSlice = (name: string) => (gpu) => {
  const image = imageIn(gpu, "GENERAL", VOLUME);
  const subresourceRange = { baseArrayLayer: 2, layerCount: 1, levelCount: 1 };
  render(gpu, gpu.view(image, { viewType: VK.IMAGE_VIEW_TYPE_2D, subresourceRange }));
  need(gpu, image, name);
};
allows("a whole level of a 3D image after a pass on one slice", afterSlice("TRANSFER_SRC_OPTIMAL"));
breaks(OLD_LAYOUT, afterSlice("GENERAL"));

const withLayerAside = (baseArrayLayer: number, passInfo) => (gpu) => {
  const image = imageIn(gpu, "GENERAL", { arrayLayers: 3 });
  move(gpu, image, "GENERAL", "TRANSFER_DST_OPTIMAL", { baseArrayLayer, layerCount: 1 });
  render(gpu, gpu.view(image), passInfo);
};
const OUTER_VIEWS = { pNext: [{ $type: "VkRenderPassMultiviewCreateInfo", pViewMasks: [0b101] }] };
const WHOLE_VIEW = { khronosDiffers: "It checks every layer of the view." };
allows("any layout in a layer beyond the framebuffer's", WHOLE_VIEW, withLayerAside(1, {}));
allows("any layout in a layer between the views", WHOLE_VIEW, withLayerAside(1, OUTER_VIEWS));
breaks(INITIAL, unassigned, withLayerAside(2, OUTER_VIEWS));

const withStencilIn = (before: string, after: string) => (gpu) => {
  const image = imageIn(gpu, "GENERAL", DEPTH_STENCIL);
  move(gpu, image, "UNDEFINED", before, { aspectMask: STENCIL });
  const stencil = {
    $type: "VkAttachmentDescriptionStencilLayout",
    stencilInitialLayout: layout("STENCIL_READ_ONLY_OPTIMAL"),
    stencilFinalLayout: layout("STENCIL_ATTACHMENT_OPTIMAL"),
  };
  const pCreateInfo = {
    pAttachments: [{ ...DEPTH_STENCIL, ...ENDS, samples: 1, pNext: [stencil] }],
    pSubpasses: [{ pDepthStencilAttachment: { layout: layout("GENERAL") } }],
  };
  const renderPass = gpu.vk.vkCreateRenderPass2({ pCreateInfo });
  // A framebuffer uses both aspects, whichever the view names.
  const views = [gpu.view(image, { subresourceRange: { aspectMask: DEPTH } })];
  gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views }) });
  if (!after) return;
  gpu.vk.vkCmdEndRenderPass();
  need(gpu, image, "TRANSFER_SRC_OPTIMAL", { aspectMask: DEPTH });
  need(gpu, image, after, { aspectMask: STENCIL });
};
const VIEW_ASPECT = { khronosDiffers: "It follows only the aspect that the view names." };
allows(
  "stencil layouts of its own",
  VIEW_ASPECT,
  withStencilIn("STENCIL_READ_ONLY_OPTIMAL", "STENCIL_ATTACHMENT_OPTIMAL"),
);
breaks(INITIAL, VIEW_ASPECT, withStencilIn("GENERAL", ""));
breaks(OLD_LAYOUT, withStencilIn("STENCIL_READ_ONLY_OPTIMAL", "TRANSFER_SRC_OPTIMAL"));

test("dynamic rendering needs its attachments in their layouts, each aspect by itself", () => {
  const gpu = openGpu({ layers: ["validation"], ...FEATURES });
  const image = imageIn(gpu, "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL", DEPTH_STENCIL);
  const views = [gpu.view(image)];
  gpu.beginRendering({ views, pStencilAttachment: null });
  gpu.vk.vkCmdEndRendering();
  expect(gpu).toHaveReportedNothing();
  gpu.beginRendering({ views });
  expect(gpu).toHaveReported("STRATA-layouts-rendering-attachment");
  gpu.beginRendering({ views: [gpu.view(imageIn(gpu, "GENERAL"))] });
  expect(gpu).toHaveReported("STRATA-layouts-rendering-attachment");
});
