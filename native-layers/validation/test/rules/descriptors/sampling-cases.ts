// A shader's sampled images and samplers against their descriptors.
import { VK } from "@vkstrata/testkit";
import { able, idsOf, runWith } from "./actions";
import { AT_2D, COMBINED, CONVERSIONS, converting, differs, GENERAL, NULLS, SAMPLED, SAMPLER } from "./support";
import { onDevice, sampler, UNCHECKED, viewOf } from "./support";

const sampling =
  (type, value, { image = {}, view = {}, ...info } = {}) =>
  (gpu) =>
    runWith(gpu, { declared: `layout(binding = 0) uniform ${type} s;`, value: `vec4(${value})` }, [
      {
        descriptorType: COMBINED,
        imageView: viewOf(gpu, image, view),
        imageLayout: GENERAL,
        sampler: sampler(gpu, info),
      },
    ]);
const INTEGERS = { format: VK.FORMAT_R8G8B8A8_UINT };
const LINEAR = { magFilter: VK.FILTER_LINEAR, mipmapMode: VK.SAMPLER_MIPMAP_MODE_LINEAR };
const STENCIL = {
  image: { format: VK.FORMAT_D32_SFLOAT_S8_UINT },
  view: { subresourceRange: { aspectMask: VK.IMAGE_ASPECT_STENCIL_BIT } },
};

export function declareSamplingCases({ breaks, allows }) {
  allows("linear sampling of a plain image", sampling("sampler2D", AT_2D, LINEAR));
  allows("stencil as unsigned integers", sampling("usampler2D", AT_2D, STENCIL));
  allows(
    "a linear sampler that is only fetched through",
    differs("it takes any sampler to be used"),
    sampling("usampler2D", "texelFetch(s, ivec2(0), 0)", { image: INTEGERS, ...LINEAR }),
  );
  allows("a null descriptor", able(NULLS), (gpu) =>
    runWith(gpu, { declared: "layout(binding = 0) uniform samplerCube s;", value: "textureLod(s, vec3(1), 0)" }, [
      { descriptorType: COMBINED, imageView: null, sampler: sampler(gpu) },
    ]),
  );
  breaks(idsOf("viewType-07752"), sampling("sampler2DArray", "textureLod(s, vec3(0), 0)"));
  breaks(idsOf("format-07753"), sampling("isampler2D", AT_2D, { image: INTEGERS }));
  breaks(idsOf("None-02699"), sampling("sampler2DMS", "texelFetch(s, ivec2(0), 0)"));
  breaks(
    [...idsOf("magFilter-04553"), ...idsOf("mipmapMode-04770")],
    sampling("usampler2D", AT_2D, { image: INTEGERS, ...LINEAR }),
  );
  breaks(idsOf("magFilter-04553"), (gpu) => {
    const declared = "layout(binding = 0) uniform utexture2D t; layout(binding = 1) uniform sampler s;";
    runWith(gpu, { declared, value: "vec4(textureLod(usampler2D(t, s), vec2(0), 0))" }, [
      { descriptorType: SAMPLED, imageView: viewOf(gpu, INTEGERS), imageLayout: GENERAL },
      { descriptorType: SAMPLER, pImmutableSamplers: [sampler(gpu, { minFilter: VK.FILTER_LINEAR })] },
    ]);
  });

  const filteringBy = (feature) => {
    const optimalTilingFeatures = VK.FORMAT_FEATURE_SAMPLED_IMAGE_BIT | feature;
    const formats = { VK_FORMAT_R32_SFLOAT: { optimalTilingFeatures } };
    return able(onDevice({ formats }, { features: ["samplerFilterMinmax"] }));
  };
  const reducing = (reductionMode) =>
    sampling("sampler2D", AT_2D, {
      image: { format: VK.FORMAT_R32_SFLOAT, usage: VK.IMAGE_USAGE_SAMPLED_BIT },
      pNext: [{ $type: "VkSamplerReductionModeCreateInfo", reductionMode }],
      ...LINEAR,
    });
  const ONLY_EXTREMES = filteringBy(VK.FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_MINMAX_BIT);
  allows(
    "the minimum of texels that cannot be averaged",
    differs("it predates the exception for minimum and maximum", ONLY_EXTREMES),
    reducing(VK.SAMPLER_REDUCTION_MODE_MIN),
  );
  breaks(
    [...idsOf("magFilter-04553"), ...idsOf("mipmapMode-04770")],
    ONLY_EXTREMES,
    reducing(VK.SAMPLER_REDUCTION_MODE_WEIGHTED_AVERAGE),
  );
  breaks(
    "STRATA-descriptors-filter-minmax",
    differs(UNCHECKED, filteringBy(VK.FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT)),
    reducing(VK.SAMPLER_REDUCTION_MODE_MAX),
  );
  breaks(idsOf("None-06479"), sampling("sampler2DShadow", "textureLod(s, vec3(0), 0)", { compareEnable: true }));

  const clamp = VK.SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  const UNNORMALIZED = { unnormalizedCoordinates: true, addressModeU: clamp, addressModeV: clamp };
  allows("an unnormalized sampler at an explicit level", sampling("sampler2D", AT_2D, UNNORMALIZED));
  breaks(
    idsOf("None-02702"),
    { khronosDiffers: "it reports nothing for an array view" },
    sampling("sampler2DArray", "textureLod(s, vec3(0), 0)", { image: { arrayLayers: 2 }, ...UNNORMALIZED }),
  );
  breaks(
    [...idsOf("None-02703"), ...idsOf("None-02704")],
    sampling("sampler2D", "textureProjLodOffset(s, vec3(1), 0, ivec2(1))", UNNORMALIZED),
  );

  const converted = (value) => (gpu) => {
    const { imageView, sampler: own } = converting(gpu, { layout: GENERAL });
    runWith(gpu, { declared: "layout(binding = 0) uniform sampler2D s;", value }, [
      { descriptorType: COMBINED, imageView, imageLayout: GENERAL, pImmutableSamplers: [own] },
    ]);
  };
  allows("plain sampling through a conversion", able(CONVERSIONS), converted(AT_2D));
  breaks(
    [...idsOf("None-06550"), ...idsOf("ConstOffset-06551")],
    differs(UNCHECKED, able(CONVERSIONS)),
    converted("texelFetchOffset(s, ivec2(0), 0, ivec2(1))"),
  );
}
