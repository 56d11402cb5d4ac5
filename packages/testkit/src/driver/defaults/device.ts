import type { VulkanObject } from "@vkstrata/model";
import type { TestDeviceConfig, TestDriverPreset } from "../config";
import { enumerantsOf, namesOf } from "../resolve/values";

const GIB = 2 ** 30;
const queue = (...names: string[]): string[] => names.map((name) => `VK_QUEUE_${name}_BIT`);
const memory = (...names: string[]): string[] => names.map((name) => `VK_MEMORY_PROPERTY_${name}_BIT`);

type Hardware = Required<
  Pick<TestDeviceConfig, "queueFamilies" | "memoryHeaps" | "memoryTypes" | "performanceCounters" | "clockOffsetNs">
>;

export function defaultHardware(vk: VulkanObject, preset: TestDriverPreset): Hardware {
  const everything = preset === "everything";
  const universal = everything
    ? namesOf(enumerantsOf(vk, "VkQueueFlags"))
    : queue("GRAPHICS", "COMPUTE", "TRANSFER", "SPARSE_BINDING");
  return {
    queueFamilies: [
      { queueFlags: universal, queueCount: 4 },
      { queueFlags: queue("COMPUTE", "TRANSFER"), queueCount: 2 },
      { queueFlags: queue("TRANSFER", "SPARSE_BINDING"), queueCount: 1 },
    ],
    memoryHeaps: [{ size: 8 * GIB, flags: "VK_MEMORY_HEAP_DEVICE_LOCAL_BIT" }, { size: 8 * GIB }],
    memoryTypes: [
      { propertyFlags: memory("DEVICE_LOCAL") },
      { propertyFlags: memory("HOST_VISIBLE", "HOST_COHERENT"), heapIndex: 1 },
      { propertyFlags: memory("HOST_VISIBLE", "HOST_COHERENT", "HOST_CACHED"), heapIndex: 1 },
      { propertyFlags: memory("DEVICE_LOCAL", "HOST_VISIBLE", "HOST_COHERENT") },
      { propertyFlags: memory("DEVICE_LOCAL", "LAZILY_ALLOCATED") },
      ...(everything ? [{ propertyFlags: memory("DEVICE_LOCAL", "PROTECTED") }] : []),
    ],
    performanceCounters: [
      { name: "Draws and dispatches" },
      { name: "GPU cycles", unit: "VK_PERFORMANCE_COUNTER_UNIT_CYCLES_KHR", increment: 1000 },
      { name: "Bytes read", unit: "VK_PERFORMANCE_COUNTER_UNIT_BYTES_KHR", increment: 64, pass: 1 },
    ],
    clockOffsetNs: 3600n * 10n ** 9n,
  };
}
