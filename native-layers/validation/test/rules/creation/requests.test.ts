import { area } from "../area";
import { fake, link } from "../resources/support";

const { breaks, allows } = area(["creation/requests"]);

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
