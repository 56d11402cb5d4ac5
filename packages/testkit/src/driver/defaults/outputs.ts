import type { VulkanObject } from "@vkstrata/model";
import type { ConfigMembers } from "../config";

const DISPLAY = 0xd15b_0000_0000_0000n;
const ANY_EXTENT = 0xffff_ffff;
const SCREEN = { width: 1920, height: 1080 };
const ONE_PIXEL = { width: 1, height: 1 };
const TOP_AND_BOTTOM_OF_PIPE = 0x2001;
const TRANSFER_SAMPLED_STORAGE_COLOR_INPUT = 0x9f;
const EXPORTABLE_AND_IMPORTABLE = 0b110;

const SURFACE = {
  minImageCount: 2,
  maxImageCount: 8,
  currentExtent: { width: ANY_EXTENT, height: ANY_EXTENT },
  minImageExtent: ONE_PIXEL,
  maxImageExtent: { width: 16384, height: 16384 },
  maxImageArrayLayers: 1,
  supportedTransforms: "VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR",
  currentTransform: "VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR",
  supportedCompositeAlpha: "VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR",
  supportedUsageFlags: TRANSFER_SAMPLED_STORAGE_COLOR_INPUT,
};

/** Answers where zero, or an empty list, would not be sane. Keys that the registry lacks are passed over. */
export function defaultOutputs(vk: VulkanObject, deviceIndex: number, memoryTypeBits: number): ConfigMembers {
  const display = DISPLAY + BigInt(deviceIndex) * 16n;
  const commands = Object.keys(vk.commands);
  const answerAll = (pattern: RegExp, value: number): ConfigMembers =>
    Object.fromEntries(commands.filter((name) => pattern.test(name)).map((name) => [name, value]));
  return {
    ...answerAll(/PresentationSupport/, 1),
    ...answerAll(/^vkGet(Memory|Semaphore|Fence)FdKHR$/, -1),
    ...answerAll(/^vkGet(AccelerationStructure|PipelineIndirect)DeviceAddress/, 0x7000_0000),
    ...answerAll(/^vkGetDeviceGroupSurfacePresentModes/, 1),
    vkGetDeviceGroupPeerMemoryFeatures: 0xf,
    vkGetDeferredOperationMaxConcurrencyKHR: 1,
    vkGetDescriptorSetLayoutSizeEXT: 256,
    VkExtent2D: ONE_PIXEL,
    VkRect2D: [{ extent: SCREEN }],
    VkMemoryRequirements: { size: 4096, alignment: 256, memoryTypeBits },
    VkMemoryHostPointerPropertiesEXT: { memoryTypeBits },
    VkMemoryFdPropertiesKHR: { memoryTypeBits },
    VkExternalMemoryProperties: { compatibleHandleTypes: 0xffff, externalMemoryFeatures: EXPORTABLE_AND_IMPORTABLE },
    VkDescriptorSetLayoutSupport: { supported: true },
    VkDescriptorSetVariableDescriptorCountLayoutSupport: { maxVariableDescriptorCount: 2 ** 20 },
    VkSamplerYcbcrConversionImageFormatProperties: { combinedImageSamplerDescriptorCount: 1 },
    VkAccelerationStructureBuildSizesInfoKHR: {
      accelerationStructureSize: 4096,
      updateScratchSize: 4096,
      buildScratchSize: 4096,
    },
    VkMicromapBuildSizesInfoEXT: { micromapSize: 4096, buildScratchSize: 4096 },
    VkQueueFamilyCheckpointPropertiesNV: { checkpointExecutionStageMask: TOP_AND_BOTTOM_OF_PIPE },
    VkQueueFamilyCheckpointProperties2NV: { checkpointExecutionStageMask: TOP_AND_BOTTOM_OF_PIPE },
    VkQueueFamilyGlobalPriorityPropertiesKHR: { priorityCount: 1, priorities: ["VK_QUEUE_GLOBAL_PRIORITY_MEDIUM_KHR"] },
    VkPhysicalDeviceFragmentShadingRateKHR: [{ sampleCounts: 0xffff_ffff, fragmentSize: ONE_PIXEL }],
    VkTimeDomainEXT: ["DEVICE", "CLOCK_MONOTONIC", "CLOCK_MONOTONIC_RAW"].map((name) => `VK_TIME_DOMAIN_${name}_EXT`),
    VkSurfaceCapabilitiesKHR: SURFACE,
    VkSurfaceCapabilities2EXT: SURFACE,
    VkSurfaceFormatKHR: ["B8G8R8A8_UNORM", "B8G8R8A8_SRGB", "R8G8B8A8_UNORM"].map((name) => ({
      format: `VK_FORMAT_${name}`,
    })),
    VkPresentModeKHR: ["FIFO", "MAILBOX", "IMMEDIATE"].map((name) => `VK_PRESENT_MODE_${name}_KHR`),
    VkDeviceGroupPresentCapabilitiesKHR: { presentMask: [1], modes: "VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR" },
    VkRefreshCycleDurationGOOGLE: { refreshDuration: 16_666_667 },
    VkDisplayKHR: [display],
    VkDisplayPropertiesKHR: [
      { display, displayName: "test display", physicalResolution: SCREEN, supportedTransforms: 1 },
    ],
    VkDisplayPlanePropertiesKHR: [{ currentDisplay: display }],
    VkDisplayModePropertiesKHR: [
      { displayMode: display + 8n, parameters: { visibleRegion: SCREEN, refreshRate: 60_000 } },
    ],
    VkDisplayPlaneCapabilitiesKHR: { supportedAlpha: 1, maxSrcExtent: SCREEN, maxDstExtent: SCREEN },
  };
}
