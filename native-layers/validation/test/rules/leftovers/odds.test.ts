import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, link, UNCHECKED } from "../resources/support";

const { breaks, allows } = area(["leftovers/odds"], { features: ["privateData"] });

breaks("VkApplicationInfo-apiVersion-04010", { khronosDiffers: "It crashes." }, (gpu) => {
  gpu.vk.try.vkCreateInstance({ pCreateInfo: { ...gpu.app.instanceInfo(), pApplicationInfo: { apiVersion: 13 } } });
});

const enable = (type: string, members) => (gpu) =>
  gpu.vk.vkCreateDevice({ pCreateInfo: { pQueueCreateInfos: [{ pQueuePriorities: [1] }], ...link(type, members) } });
const POINTERS = "VkPhysicalDeviceVariablePointersFeatures";
const MULTIVIEW = "VkPhysicalDeviceMultiviewFeatures";
const IN_SHADERS = { multiviewGeometryShader: true, multiviewTessellationShader: true };
const MULTIVIEW_IDS = [`${MULTIVIEW}-multiviewGeometryShader-00580`, `${MULTIVIEW}-multiviewTessellationShader-00581`];
allows("multiview with its shader stages", enable(MULTIVIEW, { ...IN_SHADERS, multiview: true }));
breaks(MULTIVIEW_IDS, enable(MULTIVIEW, IN_SHADERS));
breaks(`${POINTERS}-variablePointers-01431`, fake(), enable(POINTERS, { variablePointers: true }));
breaks(
  [...MULTIVIEW_IDS, `${POINTERS}-variablePointers-01431`],
  fake(),
  enable("VkPhysicalDeviceVulkan11Features", { ...IN_SHADERS, variablePointers: true }),
);

const keepOn = (type: string, handleOf) => (gpu) => {
  const privateDataSlot = gpu.vk.vkCreatePrivateDataSlot();
  const where = { objectType: VK[`OBJECT_TYPE_${type}`], objectHandle: handleOf(gpu), privateDataSlot };
  gpu.vk.vkSetPrivateData({ ...where, data: 1 });
  if (type !== "IMAGE") gpu.vk.vkGetPrivateData(where);
};
allows(
  "data on the device",
  keepOn("DEVICE", (gpu) => gpu.device),
);
allows(
  "data on a buffer",
  keepOn("BUFFER", (gpu) => gpu.buffer()),
);
breaks("vkCreatePrivateDataSlot-privateData-04564", { features: [] }, (gpu) => gpu.vk.vkCreatePrivateDataSlot());
breaks(
  "vkSetPrivateData-objectHandle-04017",
  { ...{ driver: "test" }, ...UNCHECKED },
  keepOn("IMAGE", () => 0),
);
breaks(
  ["vkSetPrivateData-objectHandle-04016", "vkGetPrivateData-objectType-04018"],
  { ...{ driver: "test" }, ...UNCHECKED },
  keepOn("INSTANCE", (gpu) => gpu.instance),
);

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
