// The version that a program asks for, and features that depend on others.
import { chained, must, on } from "@vkstrata/rules";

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
