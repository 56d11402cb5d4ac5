import { bitWidth, chained, features, has, isNull, limits, must, on, oneOf } from "@vkstrata/rules";
import { attachmentCountOf, attachmentOf, isMultiview, resolvesDepthInto, rolesOf, viewsOf } from "./pass-facts";
import { hasDepth, hasStencil, isImageless } from "./terms";
import { checkPlainView, heightOf, imageOf, layerCountOf, usageOf, widthOf } from "./views";

const WITH_VIEWS = {
  color: "pAttachments-00877",
  depth: "pAttachments-02633",
  input: "pAttachments-00879",
  depthResolve: "pAttachments-02634",
  width: "flags-04533",
  height: "flags-04534",
  layers: "flags-04535",
  views: "renderPass-04536",
};
const IMAGELESS = {
  color: "flags-03201",
  depth: "flags-03202",
  input: "flags-03204",
  depthResolve: "flags-03203",
  width: "flags-04541",
  height: "flags-04542",
  layers: "renderPass-04546",
  views: "renderPass-03198",
};

type Offer = Pick<VkFramebufferAttachmentImageInfo, "usage" | "width" | "height" | "layerCount">;

/** Whether an image, or the promise of one, can do what the pass asks of it. */
function checkOffer(info: VkFramebufferCreateInfo, index: number, offer: Offer, ids: typeof WITH_VIEWS): void {
  const { renderPass } = info;
  const roles = rolesOf(renderPass, index);
  const isDepthResolve = resolvesDepthInto(renderPass, index);
  if (roles === 0 && !isDepthResolve) return;
  const needs = (id: string, usage: number): void => must(id, has(offer.usage, usage));
  if (has(roles, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) needs(ids.color, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
  if (has(roles, VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT)) needs(ids.input, VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
  if (has(roles, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT))
    needs(ids.depth, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
  if (isDepthResolve) needs(ids.depthResolve, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);

  must(ids.width, offer.width >= info.width);
  must(ids.height, offer.height >= info.height);
  if (isMultiview(renderPass)) {
    must(
      ids.views,
      offer.layerCount >= bitWidth(viewsOf(renderPass, index)),
      `${offer.layerCount} is too few for the view masks of ${renderPass}`,
    );
  } else must(ids.layers, offer.layerCount >= info.layers);
}

on("VkFramebufferCreateInfo", ({ width, height, layers, attachmentCount, renderPass }) => {
  must("width-00885", width > 0);
  must("width-00886", width <= limits.maxFramebufferWidth);
  must("height-00887", height > 0);
  must("height-00888", height <= limits.maxFramebufferHeight);
  must("layers-00889", layers > 0);
  must("layers-00890", layers <= limits.maxFramebufferLayers);
  must("attachmentCount-00876", attachmentCount === attachmentCountOf(renderPass));
  if (isMultiview(renderPass))
    must("renderPass-02531", layers === 1, `${layers} must be 1, as ${renderPass} has view masks`);
});

on("VkFramebufferCreateInfo", (info) => {
  const { renderPass, attachmentCount, pAttachments } = info;
  if (isImageless(info) || attachmentCount === 0) return;
  must("flags-02778", !isNull(pAttachments));
  if (attachmentCount !== attachmentCountOf(renderPass)) return;
  for (const [index, view] of pAttachments.entries()) {
    must("flags-02778", view !== null);
    if (view === null) continue;
    const described = attachmentOf(renderPass, index);
    const { format, viewType } = view.info;
    must("pAttachments-00880", format === described.format);
    must("pAttachments-00881", imageOf(view).samples === described.samples);
    checkPlainView(view, { levels: "pAttachments-00883", swizzle: "pAttachments-00884", type: "flags-04113" });
    if (
      imageOf(view).imageType === VK_IMAGE_TYPE_3D &&
      oneOf(viewType, VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_2D_ARRAY)
    ) {
      must(
        "pAttachments-00891",
        !hasDepth(format) && !hasStencil(format),
        `${format} is not allowed for slices of a 3D image`,
      );
    }
    const offer = {
      usage: usageOf(view),
      width: widthOf(view),
      height: heightOf(view),
      layerCount: layerCountOf(view),
    };
    checkOffer(info, index, offer, WITH_VIEWS);
  }
});

on("VkFramebufferCreateInfo", (info) => {
  const { renderPass, attachmentCount } = info;
  if (!isImageless(info)) return;
  must("flags-03189", features.imagelessFramebuffer);
  const promised = chained(info, "VkFramebufferAttachmentsCreateInfo");
  must("flags-03190", promised !== null);
  if (promised === null || promised.attachmentImageInfoCount === 0) return;
  must("flags-03191", promised.attachmentImageInfoCount === attachmentCount);
  if (promised.attachmentImageInfoCount !== attachmentCount || attachmentCount !== attachmentCountOf(renderPass))
    return;
  for (const [index, image] of promised.pAttachmentImageInfos.entries()) {
    const described = attachmentOf(renderPass, index);
    must("flags-03205", image.pViewFormats.includes(described.format));
    checkOffer(info, index, image, IMAGELESS);
  }
});
