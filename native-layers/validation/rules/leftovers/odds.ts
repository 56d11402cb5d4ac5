// Versions, features that depend on others, private data, and the formats of Y'CbCr conversions.
import { chained, features, formatFacts, must, on, type u64 } from "@vkstrata/rules";

/** The device itself counts. */
declare function isTypeOfDevice(type: VkObjectType): boolean;
declare function isObjectOfDevice(type: VkObjectType, handle: u64): boolean;
declare function isUnorm(format: VkFormat): boolean;

const VERSION_1_0 = 1 << 22;

on("VkApplicationInfo", ({ apiVersion }) => {
  must(
    "apiVersion-04010",
    apiVersion === 0 || apiVersion >= VERSION_1_0,
    `${apiVersion} must be 0 or come from VK_MAKE_API_VERSION, and be at least 1.0`,
  );
});

function checkPointers(
  asked: VkPhysicalDeviceVariablePointersFeatures | VkPhysicalDeviceVulkan11Features | null,
): void {
  if (asked === null || !asked.variablePointers) return;
  must("VUID-VkPhysicalDeviceVariablePointersFeatures-variablePointers-01431", asked.variablePointersStorageBuffer);
}

function checkMultiview(asked: VkPhysicalDeviceMultiviewFeatures | VkPhysicalDeviceVulkan11Features | null): void {
  if (asked === null || asked.multiview) return;
  const id = (end: string): string => `VUID-VkPhysicalDeviceMultiviewFeatures-${end}`;
  const { multiviewGeometryShader: geometry, multiviewTessellationShader: tessellation } = asked;
  must(id("multiviewGeometryShader-00580"), !geometry, "multiviewGeometryShader needs the feature multiview");
  must(
    id("multiviewTessellationShader-00581"),
    !tessellation,
    "multiviewTessellationShader needs the feature multiview",
  );
}

on("VkDeviceCreateInfo", (info) => {
  checkPointers(chained(info, "VkPhysicalDeviceVariablePointersFeatures"));
  checkPointers(chained(info, "VkPhysicalDeviceVulkan11Features"));
  checkMultiview(chained(info, "VkPhysicalDeviceMultiviewFeatures"));
  checkMultiview(chained(info, "VkPhysicalDeviceVulkan11Features"));
});

on("vkCreatePrivateDataSlot", () => must("privateData-04564", features.privateData));

on("vkSetPrivateData", ({ objectType, objectHandle }) => {
  must("objectHandle-04016", isTypeOfDevice(objectType), `an object of ${objectType} does not belong to a device`);
  if (!isTypeOfDevice(objectType)) return;
  must(
    "objectHandle-04017",
    isObjectOfDevice(objectType, objectHandle),
    `${objectHandle} is no live object of ${objectType} on this device`,
  );
});

on("vkGetPrivateData", ({ objectType }) => {
  must("objectType-04018", isTypeOfDevice(objectType), `an object of ${objectType} does not belong to a device`);
});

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
