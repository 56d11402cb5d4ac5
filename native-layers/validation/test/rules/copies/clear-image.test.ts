import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  BC1,
  clearColor,
  clearDepth,
  COLOR,
  D32,
  D32_S8,
  DEPTH,
  LAYERED,
  MIPPED,
  ofFormat,
  READABLE,
  SAMPLED_ONLY,
  STENCIL,
  TWO_PLANES,
  withFormatFeatures,
  withStencilUsage,
  WRITABLE,
  WRONG_LAYOUT,
  YCBCR,
} from "./transfers";

const { breaks, allows } = area(["copies/clear-image"]);

const color = (ids, change, options = {}) =>
  breaks(
    [ids].flat().map((id) => `vkCmdClearColorImage-${id}`),
    options,
    clearColor(change),
  );
const depth = (ids, change, options = {}) =>
  breaks(
    [ids].flat().map((id) => `vkCmdClearDepthStencilImage-${id}`),
    options,
    clearDepth(change),
  );

const LAST = { image: { ...MIPPED, ...LAYERED }, baseMipLevel: 4, baseArrayLayer: 3 };
const REMAINING = { ...LAST, levelCount: VK.REMAINING_MIP_LEVELS, layerCount: VK.REMAINING_ARRAY_LAYERS };

allows("a clear of the last level and layer", clearColor(LAST));
allows("a clear of the remaining levels and layers", clearColor(REMAINING));
color("image-00002", { image: { usage: READABLE } });
color(["image-01993", "image-00002"], { image: SAMPLED_ONLY }, withFormatFeatures("SAMPLED_IMAGE"));
// Vulkan 1.0 has no format feature for transfers.
color("image-00002", { image: SAMPLED_ONLY }, { ...withFormatFeatures("SAMPLED_IMAGE"), apiVersion: "1.0" });
color("imageLayout-00005", { params: { imageLayout: WRONG_LAYOUT } });
color("pColor-04961", { params: { pColor: null } });
color("image-00007", { image: BC1 });
color("image-00007", { image: D32 });
color("image-01545", { image: TWO_PLANES }, YCBCR);
allows(
  "RGBA10X6, with its feature",
  {
    driver: { test: { preset: "everything" } },
    extensions: ["VK_EXT_rgba10x6_formats"],
    features: ["formatRgba10x6WithoutYCbCrSampler"],
  },
  clearColor({ image: ofFormat("R10X6G10X6B10X6A10X6_UNORM_4PACK16") }),
);
color("aspectMask-02498", { aspectMask: DEPTH });
color("baseMipLevel-01470", { baseMipLevel: 1 });
color("pRanges-01692", { ...LAST, levelCount: 2 });
color("baseArrayLayer-01472", { baseArrayLayer: 1 });
color("pRanges-01693", { ...LAST, layerCount: 2 });

const NO_DEPTH_TRANSFERS = {
  driver: {
    test: {
      devices: [
        { formats: { VK_FORMAT_D32_SFLOAT: { optimalTilingFeatures: ["VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT"] } } },
      ],
    },
  },
};
const toDepth = (value) => clearDepth({ params: { pDepthStencil: { depth: value } } });

allows("a clear of depth and stencil", clearDepth({ image: D32_S8, aspectMask: DEPTH | STENCIL }));
allows(
  "a clear of stencil by its own usage",
  { khronosDiffers: "It asks for the main usage too, which the specification does not" },
  clearDepth({ image: withStencilUsage(READABLE, WRITABLE), aspectMask: STENCIL }),
);
allows("a depth of 1", toDepth(1));
allows("any depth, with the extension", { extensions: ["VK_EXT_depth_range_unrestricted"] }, toDepth(2));
breaks("VkClearDepthStencilValue-depth-02506", toDepth(1.5));
depth(["image-01994", "pRanges-02660"], { image: SAMPLED_ONLY }, NO_DEPTH_TRANSFERS);
depth("imageLayout-00012", { params: { imageLayout: WRONG_LAYOUT } });
depth("image-00014", { image: ofFormat("R32_SFLOAT") });
depth("aspectMask-02824", { aspectMask: COLOR });
depth("image-02825", { aspectMask: STENCIL });
depth("image-02826", { image: ofFormat("S8_UINT") });
depth("pRanges-02658", { image: withStencilUsage(WRITABLE, READABLE), aspectMask: STENCIL });
depth("pRanges-02659", { image: { ...D32_S8, usage: READABLE }, aspectMask: STENCIL });
depth("pRanges-02660", { image: { usage: READABLE } });
depth("baseMipLevel-01474", { baseMipLevel: 1 });
depth("pRanges-01694", { levelCount: 2 });
depth("baseArrayLayer-01476", { baseArrayLayer: 1 });
depth("pRanges-01695", { layerCount: 2 });
