// What a call needs beyond the registry's word: values under which the specification reads a member at all, and those
// without which the loader or the driver refuses. Each is written from the specification, not from our errata.
import { VK } from "@vkstrata/testkit";

export type Values = Record<string, unknown>;

export interface Preset {
  set?: Values;
  /** Optional members to fill in. */
  fill?: string[];
}

const concurrent: Preset = { set: { sharingMode: VK.SHARING_MODE_CONCURRENT } };
const stage = (bit: number): Preset => ({ set: { pStages: [{ stage: bit, pName: "main" }] } });
const writes = (descriptorType: number): Preset => ({ set: { descriptorType } });

/** By struct or command for every use of it, and by "owner.member" where that member is wanted. */
export const PRESETS: Record<string, Preset> = {
  VkShaderModuleCreateInfo: { set: { codeSize: 4 } },
  VkDeviceQueueCreateInfo: { set: { pQueuePriorities: [1] } },
  VkDeviceCreateInfo: { set: { enabledLayerCount: 0 } },
  "VkDeviceCreateInfo.ppEnabledExtensionNames": { set: { ppEnabledExtensionNames: ["VK_KHR_maintenance1"] } },
  VkCommandBufferAllocateInfo: { set: { commandBufferCount: 1 } },
  VkAccelerationStructureBuildGeometryInfoKHR: { fill: ["geometryCount"] },
  // The loader follows these when they are null.
  vkDestroyDebugReportCallbackEXT: { fill: ["callback"] },
  VkPhysicalDeviceSurfaceInfo2KHR: { fill: ["surface"] },
  vkGetPhysicalDeviceSurfaceFormatsKHR: { fill: ["surface"] },
  vkGetPhysicalDeviceSurfacePresentModesKHR: { fill: ["surface"] },
  VkMemoryAllocateInfo: { set: { allocationSize: 256 } },
  VkBufferCreateInfo: { set: { size: 256 } },
  VkImageCreateInfo: {
    set: { format: VK.FORMAT_R8_UNORM, extent: { width: 1, height: 1, depth: 1 }, mipLevels: 1, arrayLayers: 1 },
  },
  VkQueryPoolCreateInfo: { set: { queryCount: 1 } },
  VkDescriptorPoolCreateInfo: { set: { maxSets: 1000, flags: VK.DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT } },
  VkDescriptorPoolSize: { set: { descriptorCount: 1000 } },
  VkDebugUtilsObjectNameInfoEXT: { set: { objectType: VK.OBJECT_TYPE_UNKNOWN } },
  "VkPhysicalDeviceImageDrmFormatModifierInfoEXT.pQueueFamilyIndices": concurrent,

  VkWriteDescriptorSet: { ...writes(VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER), fill: ["dstSet", "pBufferInfo"] },
  "VkWriteDescriptorSet.pImageInfo": writes(VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER),
  "VkDescriptorUpdateTemplateCreateInfo.descriptorSetLayout": {
    set: { templateType: VK.DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET },
  },
  "VkRenderingAttachmentInfo.resolveImageView": {
    set: { resolveMode: VK.RESOLVE_MODE_AVERAGE_BIT },
    fill: ["imageView"],
  },
  "VkCommandBufferBeginInfo.pInheritanceInfo": { set: { flags: VK.COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT } },
  "VkCommandBufferInheritanceViewportScissorInfoNV.pViewportDepths": { set: { viewportScissor2D: true } },

  VkGraphicsPipelineCreateInfo: {
    ...stage(VK.SHADER_STAGE_VERTEX_BIT),
    fill: ["pStages", "pRasterizationState", "renderPass"],
  },
  "VkGraphicsPipelineCreateInfo.pTessellationState": stage(VK.SHADER_STAGE_TESSELLATION_CONTROL_BIT),
  VkSubpassDescription: { fill: ["pColorAttachments", "pDepthStencilAttachment"] },
  VkRenderPassCreateInfo: { fill: ["pAttachments"] },
  "VkPipelineViewportWScalingStateCreateInfoNV.pViewportWScalings": { set: { viewportWScalingEnable: true } },
  VkPipelineSampleLocationsStateCreateInfoEXT: { set: { sampleLocationsEnable: true } },
};
