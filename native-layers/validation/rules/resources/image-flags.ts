// What an image's flags and format demand of the rest of its create info.
import { chained, features, formatFacts, has, hasAny, isMultiple, must, on } from "@vkstrata/rules";
import { areCompatible, isDisjoint, mustHaveFeatureFor, needsConversion, physicalDeviceCount } from "./shared";
import { SPARSE_IMAGE, tilingFeatures, viewsBlocksOf } from "./shared";

const MUTABLE = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
const BLOCK_VIEWS = VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT;
const RENDERS_MULTISAMPLED = VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT;

on("VkImageCreateInfo", ({ flags, imageType, format, extent, arrayLayers, mipLevels, tiling }) => {
  mustHaveFeatureFor("flags-01890", flags, VK_IMAGE_CREATE_PROTECTED_BIT, features.protectedMemory);
  if (has(flags, VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT)) {
    must("flags-00949", imageType === VK_IMAGE_TYPE_2D);
    if (imageType === VK_IMAGE_TYPE_2D) must("imageType-00954", extent.width === extent.height && arrayLayers >= 6);
  }
  if (has(flags, VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT)) must("flags-00950", imageType === VK_IMAGE_TYPE_3D);
  if (has(flags, BLOCK_VIEWS)) {
    must("flags-01573", has(flags, MUTABLE));
    must("flags-01572", formatFacts(format).isCompressed);
  }
  if (has(flags, VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT)) {
    must(
      "flags-02259",
      mipLevels === 1 && arrayLayers === 1 && imageType === VK_IMAGE_TYPE_2D && tiling !== VK_IMAGE_TILING_LINEAR,
    );
    must("physicalDeviceCount-01421", physicalDeviceCount() > 1, `${flags} needs a device group`);
  }
});

on("VkImageCreateInfo", ({ flags, imageType, samples }) => {
  if (has(flags, VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT)) must("flags-07755", imageType === VK_IMAGE_TYPE_3D);
  if (!has(flags, RENDERS_MULTISAMPLED)) return;
  must("multisampledRenderToSingleSampled-06882", features.multisampledRenderToSingleSampled);
  must("flags-06883", samples === VK_SAMPLE_COUNT_1_BIT);
});

on("VkImageCreateInfo", ({ flags, imageType, samples, tiling, usage }) => {
  if (!hasAny(flags, SPARSE_IMAGE)) return;
  mustHaveFeatureFor("flags-00969", flags, VK_IMAGE_CREATE_SPARSE_BINDING_BIT, features.sparseBinding);
  mustHaveFeatureFor("flags-01924", flags, VK_IMAGE_CREATE_SPARSE_ALIASED_BIT, features.sparseResidencyAliased);
  must("flags-00987", has(flags, VK_IMAGE_CREATE_SPARSE_BINDING_BIT));
  must("None-01925", !has(usage, VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT));
  must("None-01891", !has(flags, VK_IMAGE_CREATE_PROTECTED_BIT));

  if (!has(flags, VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT)) return;
  must("tiling-04121", tiling !== VK_IMAGE_TILING_LINEAR);
  must("imageType-00970", imageType !== VK_IMAGE_TYPE_1D);
  if (imageType === VK_IMAGE_TYPE_3D) must("imageType-00972", features.sparseResidencyImage3D);
  if (imageType !== VK_IMAGE_TYPE_2D) return;
  must("imageType-00971", features.sparseResidencyImage2D);
  if (samples === VK_SAMPLE_COUNT_2_BIT) must("imageType-00973", features.sparseResidency2Samples);
  if (samples === VK_SAMPLE_COUNT_4_BIT) must("imageType-00974", features.sparseResidency4Samples);
  if (samples === VK_SAMPLE_COUNT_8_BIT) must("imageType-00975", features.sparseResidency8Samples);
  if (samples === VK_SAMPLE_COUNT_16_BIT) must("imageType-00976", features.sparseResidency16Samples);
});

on("VkImageCreateInfo", (info) => {
  const { format, extent, flags } = info;
  if (needsConversion(format)) {
    must("format-06410", info.mipLevels === 1);
    must("format-06411", info.samples === VK_SAMPLE_COUNT_1_BIT);
    must("format-06412", info.imageType === VK_IMAGE_TYPE_2D);
    must("format-04712", isMultiple(extent.width, formatFacts(format).chromaWidthDivisor));
    must("format-04713", isMultiple(extent.height, formatFacts(format).chromaHeightDivisor));
  }
  if (!isDisjoint(info)) return;
  if (formatFacts(format).planeCount === 1) {
    must("format-01577", has(flags, VK_IMAGE_CREATE_ALIAS_BIT), `${format} has one plane, so it cannot be disjoint`);
    return;
  }
  must(
    "imageCreateFormatFeatures-02260",
    has(tilingFeatures(format, info.tiling), VK_FORMAT_FEATURE_2_DISJOINT_BIT),
    `the device cannot make ${format} disjoint with ${info.tiling}`,
  );
});

on("VkImageCreateInfo", (info) => {
  const { format, flags } = info;
  const list = chained(info, "VkImageFormatListCreateInfo");
  if (!list) return;
  must("flags-04738", list.viewFormatCount <= 1 || has(flags, MUTABLE));
  // Later releases let the list name the formats of planes.
  if (formatFacts(format).planeCount > 1) return;
  for (const viewFormat of list.pViewFormats) {
    must(
      "pNext-06722",
      areCompatible(viewFormat, format) || (has(flags, BLOCK_VIEWS) && viewsBlocksOf(viewFormat, format)),
      `${viewFormat} is not compatible with ${format}`,
    );
  }
});
