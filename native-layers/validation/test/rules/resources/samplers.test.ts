import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, link, TWO_PLANES, YCBCR, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/samplers"]);

const mode = (name) => VK[`SAMPLER_ADDRESS_MODE_${name}`];
const CLAMPED = {
  addressModeU: mode("CLAMP_TO_EDGE"),
  addressModeV: mode("CLAMP_TO_EDGE"),
  addressModeW: mode("CLAMP_TO_EDGE"),
};
const sampler = (info) => (gpu) => gpu.vk.vkCreateSampler({ pCreateInfo: { ...CLAMPED, ...info } });
const TEXELS = { unnormalizedCoordinates: true };
const ANISOTROPIC = { anisotropyEnable: true, maxAnisotropy: 16 };
const ANISOTROPY = { features: ["samplerAnisotropy"] };
const MIRRORED = { addressModeW: mode("MIRROR_CLAMP_TO_EDGE") };
const LEAST = link("VkSamplerReductionModeCreateInfo", { reductionMode: VK.SAMPLER_REDUCTION_MODE_MIN });
const CUSTOM = { addressModeU: mode("CLAMP_TO_BORDER"), borderColor: VK.BORDER_COLOR_FLOAT_CUSTOM_EXT };
const colorIn = (format) => link("VkSamplerCustomBorderColorCreateInfoEXT", { format: VK[`FORMAT_${format}`] });
const COLOR = colorIn("R8_UNORM");
const BORDERS = { extensions: ["VK_EXT_custom_border_color"], features: ["customBorderColors"] };

allows("a sampler at the limits", ANISOTROPY, sampler({ ...ANISOTROPIC, mipLodBias: -16, maxLod: 1000 }));
allows("unnormalized coordinates", sampler({ ...TEXELS, addressModeW: mode("REPEAT") }));
allows("garbage in what is unused", fake(), sampler({ borderColor: 99, compareOp: 99, maxAnisotropy: -1 }));
allows("mirroring by the feature", { features: ["samplerMirrorClampToEdge"] }, sampler(MIRRORED));
allows("mirroring by the extension", { extensions: ["VK_KHR_sampler_mirror_clamp_to_edge"] }, sampler(MIRRORED));
allows(
  "a reduction by the extension",
  { apiVersion: "1.1", extensions: ["VK_EXT_sampler_filter_minmax"] },
  sampler(LEAST),
);
allows("a custom border", BORDERS, sampler({ ...CUSTOM, ...COLOR }));
for (const [id, info, options = {}] of [
  ["mipLodBias-01069", { mipLodBias: 17 }],
  ["mipLodBias-01069", { mipLodBias: -17 }, UNCHECKED],
  ["maxLod-01973", { minLod: 1 }],
  ["anisotropyEnable-01070", ANISOTROPIC],
  ["anisotropyEnable-01071", { anisotropyEnable: true }, ANISOTROPY],
  ["compareEnable-01080", { compareEnable: true, compareOp: 8 }],
  ["addressModeU-01078", { ...CUSTOM, borderColor: 6 }],
  ["addressModeU-01079", MIRRORED],
  ["pNext-06726", LEAST],
  ["compareEnable-01423", { ...LEAST, compareEnable: true }, { features: ["samplerFilterMinmax"] }],
  ["unnormalizedCoordinates-01072", { ...TEXELS, minFilter: VK.FILTER_LINEAR }],
  ["unnormalizedCoordinates-01073", { ...TEXELS, mipmapMode: VK.SAMPLER_MIPMAP_MODE_LINEAR }],
  ["unnormalizedCoordinates-01074", { ...TEXELS, maxLod: 0.25 }],
  ["unnormalizedCoordinates-01075", { ...TEXELS, addressModeV: mode("REPEAT") }],
  ["unnormalizedCoordinates-01076", { ...TEXELS, ...ANISOTROPIC }, ANISOTROPY],
  ["unnormalizedCoordinates-01077", { ...TEXELS, compareEnable: true }],
  ["borderColor-04011", CUSTOM, BORDERS],
  ["customBorderColors-04085", { ...CUSTOM, ...COLOR }, { ...BORDERS, features: [] }],
  [
    "nonSeamlessCubeMap-06788",
    { flags: VK.SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT },
    { extensions: ["VK_EXT_non_seamless_cube_map"] },
  ],
]) {
  breaks(`VkSamplerCreateInfo-${id}`, options, sampler(info));
}

const WHOLE_CUSTOM = { ...CUSTOM, borderColor: VK.BORDER_COLOR_INT_CUSTOM_EXT };
const BORDER = "VkSamplerCustomBorderColorCreateInfoEXT";
allows(
  "a custom border without a format, by the feature",
  { ...BORDERS, features: [...BORDERS.features, "customBorderColorWithoutFormat"] },
  sampler({ ...CUSTOM, ...colorIn("UNDEFINED") }),
);
allows("no format for a border that is not custom", BORDERS, sampler(colorIn("UNDEFINED")));
allows("integer borders for integers and for stencil", BORDERS, (gpu) => {
  for (const format of ["R8_UINT", "R8_SINT", "S8_UINT", "D32_SFLOAT_S8_UINT"])
    sampler({ ...WHOLE_CUSTOM, ...colorIn(format) })(gpu);
});
breaks(`${BORDER}-format-04014`, BORDERS, sampler({ ...CUSTOM, ...colorIn("UNDEFINED") }));
breaks(`${BORDER}-format-07605`, BORDERS, sampler({ ...CUSTOM, ...colorIn("R8_UINT") }));
breaks(`${BORDER}-format-07605`, BORDERS, sampler({ ...WHOLE_CUSTOM, ...COLOR }));

const ONE_BORDER = { ...fake([], { properties: { maxCustomBorderColorSamplers: 1 } }), ...BORDERS };
const bordered = sampler({ ...CUSTOM, ...COLOR });
allows("a custom border in place of another, beside a plain sampler", ONE_BORDER, (gpu) => {
  sampler({})(gpu);
  gpu.vk.vkDestroySampler({ sampler: bordered(gpu) });
  bordered(gpu);
  sampler({})(gpu);
});
breaks("VkSamplerCreateInfo-None-04012", ONE_BORDER, (gpu) => {
  bordered(gpu);
  gpu.vk.vkDestroySampler({ sampler: sampler({})(gpu) });
  bordered(gpu);
});

const ONE_SAMPLER = fake([], { limits: { maxSamplerAllocationCount: 1 } });
allows("a sampler in place of another", ONE_SAMPLER, (gpu) => {
  gpu.vk.vkDestroySampler({ sampler: sampler({})(gpu) });
  sampler({})(gpu);
});
breaks("vkCreateSampler-maxSamplerAllocationCount-04110", ONE_SAMPLER, (gpu) => {
  sampler({})(gpu);
  gpu.vk.vkDestroySampler({ sampler: 0n });
  sampler({})(gpu);
});

const conversion = (info) => (gpu) =>
  gpu.vk.vkCreateSamplerYcbcrConversion({ pCreateInfo: { format: TWO_PLANES.format, ...info } });
const converting =
  ({ pNext = [], ...info }) =>
  (gpu) =>
    sampler({ ...info, pNext: [...pNext, { $type: "VkSamplerYcbcrConversionInfo", conversion: conversion({})(gpu) }] })(
      gpu,
    );
const swizzled = (components) => ({
  components: Object.fromEntries(Object.entries(components).map(([name, to]) => [name, VK[`COMPONENT_SWIZZLE_${to}`]])),
});
const sited = (name) =>
  fake(YCBCR.features, {
    formats: {
      VK_FORMAT_G8_B8R8_2PLANE_420_UNORM: { optimalTilingFeatures: `VK_FORMAT_FEATURE_2_${name}_CHROMA_SAMPLES_BIT` },
    },
  });

allows("a sampler with a conversion", YCBCR, converting({}));
allows("swapped chroma", YCBCR, conversion(swizzled({ r: "B", b: "R", a: "ONE" })));
breaks("VkSamplerCreateInfo-addressModeU-01646", YCBCR, converting({ addressModeW: mode("REPEAT") }));
breaks("VkSamplerCreateInfo-minFilter-01645", YCBCR, converting({ magFilter: VK.FILTER_LINEAR }));
breaks("VkSamplerCreateInfo-None-01647", fake([...YCBCR.features, "samplerFilterMinmax"]), converting(LEAST));
breaks("vkCreateSamplerYcbcrConversion-None-01648", fake(), conversion({}));
for (const [id, info, options = YCBCR] of [
  ["format-01650", { format: VK.FORMAT_R8G8B8A8_UNORM }],
  ["xChromaOffset-01651", {}, sited("MIDPOINT")],
  ["xChromaOffset-01652", { yChromaOffset: VK.CHROMA_LOCATION_MIDPOINT }, sited("COSITED")],
  ["forceExplicitReconstruction-01656", { forceExplicitReconstruction: true }],
  ["chromaFilter-01657", { chromaFilter: VK.FILTER_LINEAR }],
  ["components-02581", swizzled({ g: "R" })],
  ["components-02582", swizzled({ a: "R" })],
  ["components-02583", swizzled({ r: "G", b: "R" })],
  ["components-02584", swizzled({ r: "B", b: "G" })],
  ["components-02585", swizzled({ r: "B" })],
  [
    "ycbcrModel-01655",
    {
      ...swizzled({ g: "ONE" }),
      format: VK.FORMAT_G8_B8_R8_3PLANE_444_UNORM,
      ycbcrModel: VK.SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709,
    },
  ],
]) {
  breaks(`VkSamplerYcbcrConversionCreateInfo-${id}`, options, conversion(info));
}
