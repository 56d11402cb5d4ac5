// The formats of Y'CbCr conversions.
import { formatFacts, must, on } from "@vkstrata/rules";

declare function isUnorm(format: VkFormat): boolean;

on("VkSamplerYcbcrConversionCreateInfo", ({ format, ycbcrModel, ycbcrRange }) => {
  if (format === VK_FORMAT_UNDEFINED) return;
  const { blockSize, componentCount, isCompressed } = formatFacts(format);
  must("format-04060", isUnorm(format), `${format} must be a UNORM format`);
  if (ycbcrModel === VK_SAMPLER_YCBCR_MODEL_CONVERSION_RGB_IDENTITY || ycbcrRange !== VK_SAMPLER_YCBCR_RANGE_ITU_NARROW)
    return;
  const isPlanar = formatFacts(format).planeCount > 1;
  must(
    "ycbcrRange-02748",
    isPlanar || isCompressed || blockSize >= componentCount,
    `${ycbcrRange} needs components of 8 bits, which ${format} lacks`,
  );
});
