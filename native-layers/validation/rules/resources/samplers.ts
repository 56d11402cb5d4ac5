import {
  chained,
  enabled,
  features,
  formatFacts,
  has,
  hasAny,
  limits,
  must,
  on,
  oneOf,
  properties,
} from "@vkstrata/rules";
import { isIdentity, potentialFeatures } from "./shared";
import { liveCustomBorders, liveSamplers } from "./tracked-facts";

const TO_EDGE = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
const TO_BORDER = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER;
const AVERAGE = VK_SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE;

const addresses = (info: VkSamplerCreateInfo, mode: number): boolean =>
  info.addressModeU === mode || info.addressModeV === mode || info.addressModeW === mode;

const hasCustomBorder = ({ borderColor }: VkSamplerCreateInfo): boolean =>
  oneOf(borderColor, VK_BORDER_COLOR_FLOAT_CUSTOM_EXT, VK_BORDER_COLOR_INT_CUSTOM_EXT);

on("vkCreateSampler", () => {
  must(
    "maxSamplerAllocationCount-04110",
    liveSamplers() < limits.maxSamplerAllocationCount,
    `the device already has as many samplers as ${limits.maxSamplerAllocationCount}`,
  );
});

on("VkSamplerCreateInfo", (info) => {
  const { mipLodBias, maxAnisotropy, compareOp, borderColor } = info;
  must("mipLodBias-01069", mipLodBias <= limits.maxSamplerLodBias && mipLodBias >= -limits.maxSamplerLodBias);
  must("maxLod-01973", info.maxLod >= info.minLod);
  if (info.anisotropyEnable) {
    must("anisotropyEnable-01070", features.samplerAnisotropy);
    must("anisotropyEnable-01071", maxAnisotropy >= 1 && maxAnisotropy <= limits.maxSamplerAnisotropy);
  }
  if (info.compareEnable) {
    must("compareEnable-01080", compareOp >= 0 && compareOp <= VK_COMPARE_OP_ALWAYS, `${compareOp} is no VkCompareOp`);
  }
  if (addresses(info, TO_BORDER)) {
    const isStandard = borderColor >= 0 && borderColor <= VK_BORDER_COLOR_INT_OPAQUE_WHITE;
    must(
      "addressModeU-01078",
      isStandard || (hasCustomBorder(info) && enabled("VK_EXT_custom_border_color")),
      `${borderColor} is no VkBorderColor of this device`,
    );
  }
  if (addresses(info, VK_SAMPLER_ADDRESS_MODE_MIRROR_CLAMP_TO_EDGE))
    must("addressModeU-01079", features.samplerMirrorClampToEdge);

  const reduction = chained(info, "VkSamplerReductionModeCreateInfo");
  if (reduction && reduction.reductionMode !== AVERAGE) {
    must("pNext-06726", features.samplerFilterMinmax);
    must("compareEnable-01423", !info.compareEnable);
    must("None-01647", chained(info, "VkSamplerYcbcrConversionInfo") === null);
  }

  if (!info.unnormalizedCoordinates) return;
  must("unnormalizedCoordinates-01072", info.minFilter === info.magFilter);
  must("unnormalizedCoordinates-01073", info.mipmapMode === VK_SAMPLER_MIPMAP_MODE_NEAREST);
  must("unnormalizedCoordinates-01074", info.minLod === 0 && info.maxLod === 0);
  must(
    "unnormalizedCoordinates-01075",
    oneOf(info.addressModeU, TO_EDGE, TO_BORDER) && oneOf(info.addressModeV, TO_EDGE, TO_BORDER),
  );
  must("unnormalizedCoordinates-01076", !info.anisotropyEnable);
  must("unnormalizedCoordinates-01077", !info.compareEnable);
});

function checkBorderFormat(format: VkFormat, borderColor: VkBorderColor): void {
  const id = (end: string): string => `VUID-VkSamplerCustomBorderColorCreateInfoEXT-${end}`;
  if (format === VK_FORMAT_UNDEFINED) {
    const hasFeature = features.customBorderColorWithoutFormat;
    return must(id("format-04014"), hasFeature, `${format} needs the feature customBorderColorWithoutFormat`);
  }
  const { isColor, isSint, isUint } = formatFacts(format);
  // Later releases exempt every format of depth or stencil.
  if (!isColor) return;
  must(
    id("format-07605"),
    (isSint || isUint) === (borderColor === VK_BORDER_COLOR_INT_CUSTOM_EXT),
    `${borderColor} is not of the type that is sampled from ${format}`,
  );
}

on("VkSamplerCreateInfo", (info) => {
  if (has(info.flags, VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT))
    must("nonSeamlessCubeMap-06788", features.nonSeamlessCubeMap);
  if (!hasCustomBorder(info) || !enabled("VK_EXT_custom_border_color")) return;
  must("customBorderColors-04085", features.customBorderColors);
  const border = chained(info, "VkSamplerCustomBorderColorCreateInfoEXT");
  must("borderColor-04011", border !== null);
  must(
    "None-04012",
    liveCustomBorders() < properties.maxCustomBorderColorSamplers,
    `the device already has as many samplers with a custom border as ${properties.maxCustomBorderColorSamplers}`,
  );
  if (border !== null) checkBorderFormat(border.format, info.borderColor);
});

on("VkSamplerCreateInfo", (info) => {
  const ycbcr = chained(info, "VkSamplerYcbcrConversionInfo");
  if (!ycbcr) return;
  must(
    "addressModeU-01646",
    info.addressModeU === TO_EDGE &&
      info.addressModeV === TO_EDGE &&
      info.addressModeW === TO_EDGE &&
      !info.anisotropyEnable &&
      !info.unnormalizedCoordinates,
  );
  const { format, chromaFilter } = ycbcr.conversion.info;
  if (
    has(
      potentialFeatures(format),
      VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_YCBCR_CONVERSION_SEPARATE_RECONSTRUCTION_FILTER_BIT,
    )
  )
    return;
  must("minFilter-01645", info.minFilter === chromaFilter && info.magFilter === chromaFilter);
});

on("vkCreateSamplerYcbcrConversion", () => must("None-01648", features.samplerYcbcrConversion));

on("VkSamplerYcbcrConversionCreateInfo", (info) => {
  const { format } = info;
  const supported = potentialFeatures(format);
  const hasChroma = hasAny(
    supported,
    VK_FORMAT_FEATURE_2_MIDPOINT_CHROMA_SAMPLES_BIT | VK_FORMAT_FEATURE_2_COSITED_CHROMA_SAMPLES_BIT,
  );
  must("format-01650", hasChroma, `the device cannot convert ${format}`);
  if (!hasChroma) return;
  for (const [id, location, needed] of [
    ["xChromaOffset-01651", VK_CHROMA_LOCATION_COSITED_EVEN, VK_FORMAT_FEATURE_2_COSITED_CHROMA_SAMPLES_BIT],
    ["xChromaOffset-01652", VK_CHROMA_LOCATION_MIDPOINT, VK_FORMAT_FEATURE_2_MIDPOINT_CHROMA_SAMPLES_BIT],
  ] as const) {
    const isUsed =
      (info.xChromaOffset === location && formatFacts(format).chromaWidthDivisor > 1) ||
      (info.yChromaOffset === location && formatFacts(format).chromaHeightDivisor > 1);
    if (isUsed) must(id, has(supported, needed), `${format} does not support ${location}`);
  }
  if (info.forceExplicitReconstruction) {
    const forceable = VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_YCBCR_CONVERSION_CHROMA_RECONSTRUCTION_EXPLICIT_FORCEABLE_BIT;
    must(
      "forceExplicitReconstruction-01656",
      has(supported, forceable),
      `${format} cannot be forced to reconstruct explicitly`,
    );
  }
  if (info.chromaFilter === VK_FILTER_LINEAR) {
    const linear = VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER_BIT;
    must("chromaFilter-01657", has(supported, linear), `${format} does not support ${info.chromaFilter}`);
  }
});

const isConstant = (swizzle: number): boolean => oneOf(swizzle, VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ONE);

on("VkSamplerYcbcrConversionCreateInfo", ({ format, ycbcrModel, components: { r, g, b, a } }) => {
  if (ycbcrModel !== VK_SAMPLER_YCBCR_MODEL_CONVERSION_RGB_IDENTITY) {
    must("ycbcrModel-01655", !isConstant(r) && !isConstant(g) && !isConstant(b));
  }
  if (formatFacts(format).chromaWidthDivisor === 1) return;
  must("components-02581", isIdentity(g, VK_COMPONENT_SWIZZLE_G));
  must("components-02582", isIdentity(a, VK_COMPONENT_SWIZZLE_A) || isConstant(a));
  must("components-02583", oneOf(r, VK_COMPONENT_SWIZZLE_IDENTITY, VK_COMPONENT_SWIZZLE_R, VK_COMPONENT_SWIZZLE_B));
  must("components-02584", oneOf(b, VK_COMPONENT_SWIZZLE_IDENTITY, VK_COMPONENT_SWIZZLE_B, VK_COMPONENT_SWIZZLE_R));
  must(
    "components-02585",
    isIdentity(r, VK_COMPONENT_SWIZZLE_R) === isIdentity(b, VK_COMPONENT_SWIZZLE_B),
    `${r} and ${b} must be swapped together or not at all`,
  );
});
