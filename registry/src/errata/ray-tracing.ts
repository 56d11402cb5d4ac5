import { any, not, oneOf, some, within } from "./condition";
import { readWhen, type Erratum, type Target } from "./erratum";

const isDense = oneOf("geometryType", "VK_GEOMETRY_TYPE_DENSE_GEOMETRY_FORMAT_TRIANGLES_AMDX");
const hasRanges = not(
  any(
    oneOf("type", "VK_ACCELERATION_STRUCTURE_TYPE_OPACITY_MICROMAP_KHR"),
    some("pGeometries", isDense),
    some("ppGeometries", isDense),
  ),
);

const ONE_PER_GEOMETRY: Target[] = [
  "vkBuildAccelerationStructuresKHR.ppBuildRangeInfos",
  "vkCmdBuildAccelerationStructuresKHR.ppBuildRangeInfos",
  "vkCmdBuildAccelerationStructuresIndirectKHR.ppMaxPrimitiveCounts",
];

export const rayTracingErrata: Erratum[][] = [
  ONE_PER_GEOMETRY.map((target) => ({
    target,
    rowLength: { array: "pInfos", count: "geometryCount", when: hasRanges },
  })),

  // A query for sizes comes before the objects exist.
  readWhen(
    [
      "VkAccelerationStructureBuildGeometryInfoKHR.srcAccelerationStructure",
      "VkAccelerationStructureBuildGeometryInfoKHR.dstAccelerationStructure",
    ],
    any(
      within("vkBuildAccelerationStructuresKHR"),
      within("vkCmdBuildAccelerationStructuresKHR"),
      within("vkCmdBuildAccelerationStructuresIndirectKHR"),
    ),
  ),
  readWhen("VkMicromapBuildInfoEXT.dstMicromap", any(within("vkBuildMicromapsEXT"), within("vkCmdBuildMicromapsEXT"))),
];
