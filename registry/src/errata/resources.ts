// Devices, buffers, images and layer settings.
import { hasBit, NEVER, oneOf } from "./condition";
import { readWhen, type Erratum } from "./erratum";

const SETTING_TYPES = {
  BOOL32: "VkBool32",
  INT32: "int32_t",
  INT64: "int64_t",
  UINT32: "uint32_t",
  UINT64: "uint64_t",
  FLOAT32: "float",
  FLOAT64: "double",
  STRING: "const char*",
};

export const resourceErrata: Erratum[][] = [
  // Device layers are a thing of the past.
  readWhen("VkDeviceCreateInfo.ppEnabledLayerNames", NEVER),

  readWhen(
    [
      "VkBufferCreateInfo.pQueueFamilyIndices",
      "VkImageCreateInfo.pQueueFamilyIndices",
      "VkPhysicalDeviceImageDrmFormatModifierInfoEXT.pQueueFamilyIndices",
      "VkTensorCreateInfoARM.pQueueFamilyIndices",
    ],
    oneOf("sharingMode", "VK_SHARING_MODE_CONCURRENT"),
  ),
  readWhen("VkSwapchainCreateInfoKHR.pQueueFamilyIndices", oneOf("imageSharingMode", "VK_SHARING_MODE_CONCURRENT")),
  [
    {
      target: "VkImageCompressionControlEXT.pFixedRateFlags",
      readWhen: hasBit("flags", "VK_IMAGE_COMPRESSION_FIXED_RATE_EXPLICIT_EXT"),
      access: "input",
    },
    {
      target: "VkLayerSettingEXT.pValues",
      variants: Object.entries(SETTING_TYPES).map(([name, type]) => ({
        when: oneOf("type", `VK_LAYER_SETTING_TYPE_${name}_EXT`),
        type,
      })),
    },
  ],
];
