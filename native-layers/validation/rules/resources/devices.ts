// Creating a device, and what is made straight from its queue families and features.
import { chained, features, has, must, on, queueFamilies } from "@vkstrata/rules";
import { mustHaveFeatureFor } from "./shared";
import { ownDeviceInfo } from "./tracked-facts";

const PROTECTED = VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT;

const FEATURE_GROUPS = [
  [
    "pNext-02829",
    "VkPhysicalDeviceVulkan11Features",
    [
      "VkPhysicalDevice16BitStorageFeatures",
      "VkPhysicalDeviceMultiviewFeatures",
      "VkPhysicalDeviceProtectedMemoryFeatures",
      "VkPhysicalDeviceSamplerYcbcrConversionFeatures",
      "VkPhysicalDeviceShaderDrawParametersFeatures",
      "VkPhysicalDeviceVariablePointersFeatures",
    ],
  ],
  [
    "pNext-02830",
    "VkPhysicalDeviceVulkan12Features",
    [
      "VkPhysicalDevice8BitStorageFeatures",
      "VkPhysicalDeviceBufferDeviceAddressFeatures",
      "VkPhysicalDeviceDescriptorIndexingFeatures",
      "VkPhysicalDeviceHostQueryResetFeatures",
      "VkPhysicalDeviceImagelessFramebufferFeatures",
      "VkPhysicalDeviceScalarBlockLayoutFeatures",
      "VkPhysicalDeviceSeparateDepthStencilLayoutsFeatures",
      "VkPhysicalDeviceShaderAtomicInt64Features",
      "VkPhysicalDeviceShaderFloat16Int8Features",
      "VkPhysicalDeviceShaderSubgroupExtendedTypesFeatures",
      "VkPhysicalDeviceTimelineSemaphoreFeatures",
      "VkPhysicalDeviceUniformBufferStandardLayoutFeatures",
      "VkPhysicalDeviceVulkanMemoryModelFeatures",
    ],
  ],
  [
    "pNext-06532",
    "VkPhysicalDeviceVulkan13Features",
    [
      "VkPhysicalDeviceDynamicRenderingFeatures",
      "VkPhysicalDeviceImageRobustnessFeatures",
      "VkPhysicalDeviceInlineUniformBlockFeatures",
      "VkPhysicalDeviceMaintenance4Features",
      "VkPhysicalDevicePipelineCreationCacheControlFeatures",
      "VkPhysicalDevicePrivateDataFeatures",
      "VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures",
      "VkPhysicalDeviceShaderIntegerDotProductFeatures",
      "VkPhysicalDeviceShaderTerminateInvocationFeatures",
      "VkPhysicalDeviceSubgroupSizeControlFeatures",
      "VkPhysicalDeviceSynchronization2Features",
      "VkPhysicalDeviceTextureCompressionASTCHDRFeatures",
      "VkPhysicalDeviceZeroInitializeWorkgroupMemoryFeatures",
    ],
  ],
] as const;

on("VkDeviceCreateInfo", (info) => {
  if (chained(info, "VkPhysicalDeviceFeatures2")) must("pNext-00373", info.pEnabledFeatures === null);
  for (const [id, whole, parts] of FEATURE_GROUPS) {
    if (!chained(info, whole)) continue;
    for (const part of parts) must(id, !chained(info, part), `${whole} covers ${part}, so chain only one of them`);
  }
});

on("VkDeviceCreateInfo", ({ pQueueCreateInfos }) => {
  for (const [index, queues] of pQueueCreateInfos.entries()) {
    // A family can have two, so by now one must have been wrong.
    if (index > 2 * queueFamilies.length) break;
    const { queueFamilyIndex } = queues;
    for (let before = 0; before < index; before++) {
      const other = pQueueCreateInfos[before];
      if (other.queueFamilyIndex !== queueFamilyIndex) continue;
      must(
        "queueFamilyIndex-02802",
        other.flags !== queues.flags,
        `${queueFamilyIndex} repeats an earlier queue family`,
      );
      if (other.flags === queues.flags) return;
      must(
        "pQueueCreateInfos-06755",
        other.queueCount + queues.queueCount <= queueFamilies[queueFamilyIndex].queueCount,
      );
    }
  }
});

// `features` is not known until the device exists.
on("VkDeviceCreateInfo", (info) => {
  if (chained(info, "VkPhysicalDeviceProtectedMemoryFeatures")?.protectedMemory) return;
  if (chained(info, "VkPhysicalDeviceVulkan11Features")?.protectedMemory) return;
  for (const { flags } of info.pQueueCreateInfos) {
    must(
      "VUID-VkDeviceQueueCreateInfo-flags-02861",
      !has(flags, PROTECTED),
      `${flags} needs the feature protectedMemory`,
    );
  }
});

on("VkDeviceQueueCreateInfo", ({ flags, queueFamilyIndex, queueCount, pQueuePriorities }) => {
  for (const priority of pQueuePriorities) must("pQueuePriorities-00383", priority >= 0 && priority <= 1);

  must("queueFamilyIndex-00381", queueFamilyIndex < queueFamilies.length);
  const family = queueFamilies[queueFamilyIndex];
  must("queueCount-00382", queueCount <= family.queueCount);
  if (has(flags, PROTECTED)) must("flags-06449", has(family.queueFlags, VK_QUEUE_PROTECTED_BIT));
});

function checkFamily(id: string, family: number): void {
  const isThere = ownDeviceInfo().pQueueCreateInfos.some((queues) => queues.queueFamilyIndex === family);
  must(id, isThere, `the device was created with no queues of ${family}`);
}

function checkQueue(family: number, flags: number, index: number, ids: readonly [string, string, string]): void {
  const [familyId, flagsId, indexId] = ids;
  checkFamily(familyId, family);
  let hasFamily = false;
  for (const { queueFamilyIndex, flags: created, queueCount } of ownDeviceInfo().pQueueCreateInfos) {
    if (queueFamilyIndex !== family) continue;
    hasFamily = true;
    if (created !== flags) continue;
    must(indexId, index < queueCount);
    return;
  }
  must(flagsId, !hasFamily, `the queues of ${family} were created with other flags`);
}

on("vkGetDeviceQueue", ({ queueFamilyIndex, queueIndex }) => {
  checkQueue(queueFamilyIndex, 0, queueIndex, ["queueFamilyIndex-00384", "flags-01841", "queueIndex-00385"]);
});

on("VkDeviceQueueInfo2", ({ queueFamilyIndex, flags, queueIndex }) => {
  checkQueue(queueFamilyIndex, flags, queueIndex, ["queueFamilyIndex-01842", "flags-06225", "queueIndex-01843"]);
});

on("vkCreateCommandPool", ({ pCreateInfo }) => checkFamily("queueFamilyIndex-01937", pCreateInfo.queueFamilyIndex));

on("VkCommandPoolCreateInfo", ({ flags }) => {
  mustHaveFeatureFor("flags-02860", flags, VK_COMMAND_POOL_CREATE_PROTECTED_BIT, features.protectedMemory);
});

on("VkQueryPoolCreateInfo", ({ queryType, queryCount, pipelineStatistics }) => {
  must("queryCount-02763", queryCount > 0);
  if (queryType !== VK_QUERY_TYPE_PIPELINE_STATISTICS) return;
  must("queryType-00791", features.pipelineStatisticsQuery);
  const isKnown = pipelineStatistics < 2 * VK_QUERY_PIPELINE_STATISTIC_COMPUTE_SHADER_INVOCATIONS_BIT;
  must("queryType-00792", isKnown, `${pipelineStatistics} has a statistic that the device lacks`);
});

on("VkSemaphoreTypeCreateInfo", ({ semaphoreType, initialValue }) => {
  if (semaphoreType === VK_SEMAPHORE_TYPE_TIMELINE) must("timelineSemaphore-03252", features.timelineSemaphore);
  else must("semaphoreType-03279", initialValue === 0n);
});
