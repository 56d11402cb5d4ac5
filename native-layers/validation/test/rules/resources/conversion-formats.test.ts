import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/conversion-formats"]);

const CONVERTS = ["SAMPLED_IMAGE", "COSITED_CHROMA_SAMPLES"].map((name) => `VK_FORMAT_FEATURE_${name}_BIT`);
const convert = (name: string, ycbcrRange: number, options = {}) =>
  [
    {
      ...fake(["samplerYcbcrConversion"], { formats: { [`VK_FORMAT_${name}`]: { optimalTilingFeatures: CONVERTS } } }),
      ...options,
    },
    (gpu) =>
      gpu.vk.vkCreateSamplerYcbcrConversion({
        pCreateInfo: { format: VK[`FORMAT_${name}`], ycbcrModel: 1, ycbcrRange },
      }),
  ] as const;
const { SAMPLER_YCBCR_RANGE_ITU_FULL: FULL, SAMPLER_YCBCR_RANGE_ITU_NARROW: NARROW } = VK;
allows("the full range in few bits", ...convert("R5G6B5_UNORM_PACK16", FULL));
allows("the narrow range in eight", ...convert("R8G8B8A8_UNORM", NARROW));
breaks("VkSamplerYcbcrConversionCreateInfo-ycbcrRange-02748", ...convert("R5G6B5_UNORM_PACK16", NARROW, UNCHECKED));
breaks("VkSamplerYcbcrConversionCreateInfo-format-04060", ...convert("R8G8B8A8_SNORM", FULL));
