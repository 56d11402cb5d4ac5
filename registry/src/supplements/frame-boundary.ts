import type { Supplement } from "./supplement";

/** Lets a program that presents nothing say where its frames end. */
export const frameBoundary: Supplement = {
  name: "VK_EXT_frame_boundary",
  number: 376,
  revision: 1,
  type: "device",
  depends: "VK_KHR_get_physical_device_properties2,VK_VERSION_1_1",
  bitmasks: { VkFrameBoundaryFlagBitsEXT: ["VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT"] },
  structs: [
    {
      name: "VkPhysicalDeviceFrameBoundaryFeaturesEXT",
      chain: {
        sType: "VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT",
        offset: 0,
        extends: ["VkPhysicalDeviceFeatures2", "VkDeviceCreateInfo"],
        writable: true,
      },
      members: [{ declaration: "VkBool32 frameBoundary" }],
    },
    {
      name: "VkFrameBoundaryEXT",
      chain: {
        sType: "VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT",
        offset: 1,
        extends: ["VkSubmitInfo", "VkSubmitInfo2", "VkSubmitInfo2KHR", "VkPresentInfoKHR", "VkBindSparseInfo"],
      },
      members: [
        { declaration: "VkFrameBoundaryFlagsEXT flags", optional: true },
        { declaration: "uint64_t frameID" },
        { declaration: "uint32_t imageCount", optional: true },
        { declaration: "const VkImage* pImages", length: "imageCount", optional: true },
        { declaration: "uint32_t bufferCount", optional: true },
        { declaration: "const VkBuffer* pBuffers", length: "bufferCount", optional: true },
        { declaration: "uint64_t tagName", optional: true },
        { declaration: "size_t tagSize", optional: true },
        { declaration: "const void* pTag", length: "tagSize", optional: true },
      ],
    },
  ],
  features: [{ struct: "VkPhysicalDeviceFrameBoundaryFeaturesEXT", member: "frameBoundary" }],
};
