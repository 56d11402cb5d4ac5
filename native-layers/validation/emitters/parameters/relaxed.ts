// What later releases allow with no extension, and so what a build for an older one allows too.
import type { Struct, VulkanObject } from "@vkstrata/model";

const LIFTED = [
  // Labels may be recorded for any queue, and inside a video coding scope.
  /^VUID-vkCmd(\w+DebugUtilsLabel|DebugMarker\w+)EXT-(commandBuffer-cmdpool|videocoding)$/,
  // It may be null.
  /^VUID-VkDebugUtilsMessengerCallbackDataEXT-pMessage-parameter$/,
];

export const MAY_HOLD_NULLS = ["VkSwapchainPresentFenceInfoEXT.pFences"];

const FURTHER_HOSTS: Readonly<Record<string, string[]>> = {
  VkValidationFeaturesEXT: [
    "VkComputePipelineCreateInfo",
    "VkGraphicsPipelineCreateInfo",
    "VkPipelineShaderStageCreateInfo",
    "VkRayTracingPipelineCreateInfoKHR",
    "VkShaderModuleCreateInfo",
  ],
};

export function isLifted(id: string): boolean {
  return LIFTED.some((pattern) => pattern.test(id));
}

/** The structs to whose chains this one may be added. */
export function hostsOf(vk: VulkanObject, struct: Struct): string[] {
  const further = (FURTHER_HOSTS[struct.name] ?? []).filter((name) => vk.structs[name]);
  return [...new Set([...struct.extends, ...further])];
}
