import { chained, enabled, features, fits, formatFacts, has, hasAny, hasOnly } from "@vkstrata/rules";
import { bitCount, isMultiple, max, must, on, oneOf } from "@vkstrata/rules";
import {
  areCompatible,
  isIdentityMapping,
  needsConversion,
  PLANES,
  SPARSE_IMAGE,
  tilingFeatures,
  viewsBlocksOf,
} from "./shared";

const VIEWABLE =
  VK_IMAGE_USAGE_SAMPLED_BIT |
  VK_IMAGE_USAGE_STORAGE_BIT |
  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
  VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
  VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
  VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
const COLOR_TARGET = VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT;
const DEPTH_TARGET = VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT;
const SLICES_AS_LAYERS = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT;

const is2D = (viewType: number): boolean => oneOf(viewType, VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_2D_ARRAY);
const isCube = (viewType: number): boolean => oneOf(viewType, VK_IMAGE_VIEW_TYPE_CUBE, VK_IMAGE_VIEW_TYPE_CUBE_ARRAY);

on("VkImageViewCreateInfo", ({ image, viewType }) => {
  const { imageType, flags, samples } = image.info;
  const suits =
    imageType === VK_IMAGE_TYPE_1D
      ? oneOf(viewType, VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_1D_ARRAY)
      : is2D(viewType) || (imageType === VK_IMAGE_TYPE_2D ? isCube(viewType) : viewType === VK_IMAGE_VIEW_TYPE_3D);
  must("subResourceRange-01021", suits, `${viewType} does not suit ${imageType}`);
  if (!suits) return;
  if (isCube(viewType)) must("image-01003", has(flags, VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT));
  if (viewType === VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) must("viewType-01004", features.imageCubeArray);
  if (samples !== VK_SAMPLE_COUNT_1_BIT) must("image-04972", is2D(viewType));
});

on("VkImageViewCreateInfo", ({ image, format }) => {
  const { width, height } = image.info.extent;
  must("format-04714", isMultiple(width, formatFacts(format).chromaWidthDivisor));
  must("format-04715", isMultiple(height, formatFacts(format).chromaHeightDivisor));
});

function checkLayers(baseId: string, countId: string, range: VkImageSubresourceRange, layers: number): void {
  must(baseId, range.baseArrayLayer < layers);
  if (range.baseArrayLayer >= layers || range.layerCount === VK_REMAINING_ARRAY_LAYERS) return;
  must(countId, range.layerCount > 0 && fits(range.baseArrayLayer, range.layerCount, layers));
}

function checkLayerCount(viewType: number, count: number, ids: readonly [string, string, string]): void {
  const [singleId, cubeId, cubesId] = ids;
  if (oneOf(viewType, VK_IMAGE_VIEW_TYPE_1D, VK_IMAGE_VIEW_TYPE_2D, VK_IMAGE_VIEW_TYPE_3D)) must(singleId, count === 1);
  if (viewType === VK_IMAGE_VIEW_TYPE_CUBE) must(cubeId, count === 6);
  if (viewType === VK_IMAGE_VIEW_TYPE_CUBE_ARRAY) must(cubesId, isMultiple(count, 6));
}

on("VkImageViewCreateInfo", ({ image, viewType, subresourceRange: range }) => {
  const { imageType, flags, mipLevels, arrayLayers, extent } = image.info;
  const { baseMipLevel, levelCount, layerCount } = range;
  must("subresourceRange-01478", baseMipLevel < mipLevels);
  if (baseMipLevel >= mipLevels) return;
  if (levelCount !== VK_REMAINING_MIP_LEVELS) must("subresourceRange-01718", fits(baseMipLevel, levelCount, mipLevels));
  if (layerCount !== VK_REMAINING_ARRAY_LAYERS && layerCount > 0) {
    checkLayerCount(viewType, layerCount, ["imageViewType-04973", "viewType-02960", "viewType-02961"]);
  }

  if (imageType !== VK_IMAGE_TYPE_3D || !is2D(viewType)) {
    checkLayers("image-01482", "subresourceRange-01483", range, arrayLayers);
    if (layerCount === VK_REMAINING_ARRAY_LAYERS && range.baseArrayLayer < arrayLayers) {
      checkLayerCount(viewType, arrayLayers - range.baseArrayLayer, [
        "imageViewType-04974",
        "viewType-02962",
        "viewType-02963",
      ]);
    }
    return;
  }

  if (viewType === VK_IMAGE_VIEW_TYPE_2D_ARRAY) must("image-06723", has(flags, SLICES_AS_LAYERS));
  else if (!enabled("VK_EXT_image_2d_view_of_3d")) must("image-06727", has(flags, SLICES_AS_LAYERS));
  else must("image-06728", hasAny(flags, SLICES_AS_LAYERS | VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT));
  must(
    "image-04970",
    levelCount === 1 || (levelCount === VK_REMAINING_MIP_LEVELS && mipLevels - baseMipLevel === 1),
    `a 2D view of a 3D image must have one level, and has ${levelCount}`,
  );
  must("image-04971", !hasAny(flags, SPARSE_IMAGE));
  // No ID bounds the slice of an image that has only VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT.
  if (!has(flags, SLICES_AS_LAYERS)) return;
  checkLayers("image-02724", "subresourceRange-02725", range, max(extent.depth >> baseMipLevel, 1));
});

on("VkImageViewCreateInfo", ({ image, format, subresourceRange: range }) => {
  const { flags, format: own, mipLevels } = image.info;
  const { aspectMask } = range;
  const listed = chained(image.info, "VkImageFormatListCreateInfo");
  if (listed && listed.viewFormatCount > 0) must("pNext-01585", listed.pViewFormats.includes(format));
  if (hasAny(aspectMask, PLANES)) must("subresourceRange-07818", bitCount(aspectMask) === 1);

  const isPlanar = formatFacts(own).planeCount > 1;
  if (!has(flags, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) || (isPlanar && aspectMask === VK_IMAGE_ASPECT_COLOR_BIT)) {
    must("image-01762", format === own);
  } else if (isPlanar) {
    for (const [index, plane] of formatFacts(own).planes.entries()) {
      if (aspectMask !== VK_IMAGE_ASPECT_PLANE_0_BIT << (index & 3) || plane === VK_FORMAT_UNDEFINED) continue;
      must("image-01586", areCompatible(format, plane), `${format} is not compatible with ${plane}`);
    }
  } else if (!has(flags, VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT)) {
    must("image-01761", areCompatible(format, own), `${format} is not compatible with ${own}`);
  } else {
    must(
      "image-01583",
      areCompatible(format, own) || viewsBlocksOf(format, own),
      `${format} can view neither the texels nor the blocks of ${own}`,
    );
    if (formatFacts(format).isCompressed) return;
    const levels = range.levelCount === VK_REMAINING_MIP_LEVELS ? mipLevels - range.baseMipLevel : range.levelCount;
    // Later releases let a device allow several layers, whatever extensions are on.
    must("image-07072", levels <= 1, `a view of blocks as ${format} must have one level`);
  }
});

function checkSupport(view: VkImageViewCreateInfo, usage: number): void {
  const { format, image } = view;
  const { tiling } = image.info;
  const supported = tilingFeatures(format, tiling);
  must("None-02273", supported !== 0n, `the device does not support ${format} with ${tiling}`);
  if (supported === 0n) return;
  for (const [id, use, needed] of [
    ["usage-02274", VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT],
    ["usage-02275", VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_2_STORAGE_IMAGE_BIT],
    ["usage-02276", VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, COLOR_TARGET],
    ["usage-02277", VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, DEPTH_TARGET],
    ["usage-02652", VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT, COLOR_TARGET | DEPTH_TARGET],
  ] as const) {
    if (has(usage, use))
      must(id, hasAny(supported, needed), `the view has ${use}, which ${format} lacks with ${tiling}`);
  }
  if (!has(usage, VK_IMAGE_USAGE_SAMPLED_BIT) || !needsConversion(format)) return;
  must(
    "format-06415",
    chained(view, "VkSamplerYcbcrConversionInfo") !== null,
    `a sampled view of ${format} needs a VkSamplerYcbcrConversionInfo`,
  );
}

on("VkImageViewCreateInfo", (view) => {
  const { usage } = view.image.info;
  const separate = chained(view.image.info, "VkImageStencilUsageCreateInfo");
  const stencilUsage = separate?.stencilUsage ?? usage;
  must("image-04441", hasAny(usage, VIEWABLE) || hasAny(stencilUsage, VIEWABLE), `${usage} has no use for a view`);

  const { aspectMask } = view.subresourceRange;
  const seesStencil = has(aspectMask, VK_IMAGE_ASPECT_STENCIL_BIT);
  const seesOthers = aspectMask !== VK_IMAGE_ASPECT_STENCIL_BIT;
  const narrowed = chained(view, "VkImageViewUsageCreateInfo");
  if (narrowed) {
    if (!separate) must("pNext-02662", hasOnly(narrowed.usage, usage));
    if (separate && seesStencil) must("pNext-02663", hasOnly(narrowed.usage, separate.stencilUsage));
    if (separate && seesOthers) must("pNext-02664", hasOnly(narrowed.usage, usage));
  }
  const inherited = !seesStencil ? usage : seesOthers ? usage & stencilUsage : stencilUsage;
  checkSupport(view, narrowed?.usage ?? inherited);
});

on("VkImageViewCreateInfo", (view) => {
  const ycbcr = chained(view, "VkSamplerYcbcrConversionInfo");
  if (!ycbcr) return;
  must("pNext-01970", isIdentityMapping(view.components));
  must("pNext-06658", view.format === ycbcr.conversion.info.format);
});
