// Pointers and handles that need no condition, although vk.xml marks them `noautovalidity` or mistakes their direction.
import type { Erratum, Target } from "./erratum";

/** Null or valid whenever their length is not zero. They are marked because some of their values are restricted. */
const ALWAYS_READ: Target[] = [
  "VkBindImageMemoryInfo.memory",
  "VkCudaLaunchInfoNV.pExtras",
  "VkCudaLaunchInfoNV.pParams",
  "VkPhysicalDeviceSurfaceInfo2KHR.surface",
  "VkRenderPassBeginInfo.pClearValues",
  "VkRenderingAreaInfo.pColorAttachmentFormats",
  "VkShaderCreateInfoEXT.pSetLayouts",
  "vkCmdBeginTransformFeedbackEXT.pCounterBuffers",
  "vkCmdBindTransformFeedbackBuffersEXT.pSizes",
  "vkCmdClearColorImage.pColor",
  "vkCmdDrawMultiEXT.pVertexInfo",
  "vkCmdDrawMultiIndexedEXT.pIndexInfo",
  "vkCmdEndTransformFeedbackEXT.pCounterBuffers",
  "vkFreeCommandBuffers.pCommandBuffers",
  "vkFreeDescriptorSets.pDescriptorSets",
  "vkGetPhysicalDeviceQueueFamilyDataGraphEngineOperationPropertiesARM.pProperties",
  "vkGetPipelinePropertiesEXT.pPipelineProperties",
];

/** They lack `const`, which otherwise means that the driver writes through them. */
const INPUTS: Target[] = [
  "VkClusterAccelerationStructureOpInputNV.pClustersBottomLevel",
  "VkClusterAccelerationStructureOpInputNV.pMoveObjects",
  "VkClusterAccelerationStructureOpInputNV.pTriangleClusters",
  "VkDataGraphProcessingEngineCreateInfoARM.pProcessingEngines",
  "VkPipelineBinaryDataKHR.pData",
  "VkRenderPassPerformanceCountersByRegionBeginInfoARM.pCounterIndices",
  // It has its `const` in later releases.
  "VkVideoDecodeH265PictureInfoKHR.pStdPictureInfo",
];

const OPAQUE: Target[] = [
  // Objects of a window system.
  "VkAndroidSurfaceCreateInfoKHR.window",
  "VkDirectFBSurfaceCreateInfoEXT.dfb",
  "VkDirectFBSurfaceCreateInfoEXT.surface",
  "VkIOSSurfaceCreateInfoMVK.pView",
  "VkImportScreenBufferInfoQNX.buffer",
  "VkMacOSSurfaceCreateInfoMVK.pView",
  "VkMetalSurfaceCreateInfoEXT.pLayer",
  "VkScreenSurfaceCreateInfoQNX.context",
  "VkScreenSurfaceCreateInfoQNX.window",
  "VkSurfaceCreateInfoOHOS.window",
  "VkUbmSurfaceCreateInfoSEC.device",
  "VkUbmSurfaceCreateInfoSEC.surface",
  "VkViSurfaceCreateInfoNN.window",
  "VkWaylandSurfaceCreateInfoKHR.display",
  "VkWaylandSurfaceCreateInfoKHR.surface",
  "VkXcbSurfaceCreateInfoKHR.connection",
  "VkXlibSurfaceCreateInfoKHR.dpy",
  // Callbacks.
  "VkAllocationCallbacks.pfnAllocation",
  "VkAllocationCallbacks.pfnFree",
  "VkAllocationCallbacks.pfnInternalAllocation",
  "VkAllocationCallbacks.pfnInternalFree",
  "VkAllocationCallbacks.pfnReallocation",
  "VkDirectDriverLoadingInfoLUNARG.pfnGetInstanceProcAddr",
  // Addresses that count as values.
  "VkCheckpointData2NV.pCheckpointMarker",
  "VkCheckpointDataNV.pCheckpointMarker",
  "VkMemoryMapPlacedInfoEXT.pPlacedAddress",
  "vkCmdSetCheckpointNV.pCheckpointMarker",
  // Unions without a tag: whether this half is meant depends on the command.
  "VkDeviceOrHostAddressConstAMDX.hostAddress",
  "VkDeviceOrHostAddressConstKHR.hostAddress",
  "VkDeviceOrHostAddressKHR.hostAddress",
  // Laid out by an update template. Only a layer that tracks templates can find the handles inside.
  "VkPushDescriptorSetWithTemplateInfo.pData",
  "vkCmdPushDescriptorSetWithTemplate.pData",
  "vkUpdateDescriptorSetWithTemplate.pData",
  // Arrays that are counted in another parameter of the command.
  "VkDeviceFaultInfoEXT.pAddressInfos",
  "VkDeviceFaultInfoEXT.pVendorInfos",
];

export const unconditionalErrata: Erratum[][] = [
  ALWAYS_READ.map((target) => ({ target })),
  INPUTS.map((target) => ({ target, access: "input" })),
  OPAQUE.map((target) => ({ target, access: "opaque" })),
];
