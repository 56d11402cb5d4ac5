import type { VulkanObject } from "@vkstrata/model";
import type { DeviceFaultConfig, PerformanceCounterConfig, QueueFamilyConfig, TestDeviceConfig } from "../config";
import type { Wire, WireObject } from "../wire";
import { checkInteger, checkKeys } from "./errors";
import type { Outputs } from "./outputs";
import { encodeInteger, encodeValue } from "./values";

const GRAPHICS_BIT = 1n;
const MOST_QUEUES = 1024;
const MOST_PASSES = 64;

/** Sets the list of families, and returns which of them can present. */
export function setQueueFamilies(
  vk: VulkanObject,
  outputs: Outputs,
  families: readonly QueueFamilyConfig[],
  path: string,
): boolean[] {
  const resolved = families.map(({ present, queueCount = 1, ...members }, index) => ({
    present: present ?? (encodeInteger(vk, "VkQueueFlags", members.queueFlags ?? 0, path) & GRAPHICS_BIT) !== 0n,
    properties: {
      queueCount: checkInteger(`${path}[${index}].queueCount`, queueCount, 0, MOST_QUEUES),
      timestampValidBits: 64,
      minImageTransferGranularity: { width: 1, height: 1, depth: 1 },
      ...members,
    },
  }));
  const list = resolved.map(({ properties }) => properties);
  outputs.setOne("VkQueueFamilyProperties", list, path);
  return resolved.map(({ present }) => present);
}

export function setMemory(
  outputs: Outputs,
  { memoryHeaps, memoryTypes }: Required<Pick<TestDeviceConfig, "memoryHeaps" | "memoryTypes">>,
  path: string,
): void {
  memoryTypes.forEach(({ heapIndex = 0 }, index) =>
    checkInteger(`${path}.memoryTypes[${index}].heapIndex`, heapIndex, 0, memoryHeaps.length - 1),
  );
  const counts = { memoryHeapCount: memoryHeaps.length, memoryTypeCount: memoryTypes.length };
  outputs.setOne("VkPhysicalDeviceMemoryProperties", { memoryHeaps, memoryTypes, ...counts }, path);
  const heapBudget = memoryHeaps.map(({ size }) => size);
  outputs.setDefaults({ VkPhysicalDeviceMemoryBudgetPropertiesEXT: { heapBudget } });
}

/** Sets the lists of counters and descriptions, and returns how each counter behaves. */
export function setCounters(outputs: Outputs, counters: readonly PerformanceCounterConfig[], path: string): Wire {
  const behaviour = counters.map((counter, index) => {
    const here = `${path}[${index}]`;
    checkKeys(here, counter, ["name", "category", "description", "unit", "scope", "storage", "pass", "increment"]);
    return {
      pass: checkInteger(`${here}.pass`, counter.pass ?? 0, 0, MOST_PASSES - 1),
      increment: checkInteger(`${here}.increment`, counter.increment ?? 1, 0),
    };
  });
  const kinds = counters.map(({ unit, scope, storage }, index) => ({
    unit,
    scope: scope ?? "VK_PERFORMANCE_COUNTER_SCOPE_COMMAND_KHR",
    storage: storage ?? "VK_PERFORMANCE_COUNTER_STORAGE_UINT64_KHR",
    uuid: [index & 0xff, index >> 8, 1],
  }));
  const texts = counters.map(({ name, category = "Test", description = name }) => ({ name, category, description }));
  outputs.setOne("VkPerformanceCounterKHR", kinds, path);
  outputs.setOne("VkPerformanceCounterDescriptionKHR", texts, path);
  return behaviour;
}

export function resolveDeviceFault(vk: VulkanObject, fault: DeviceFaultConfig, path: string): WireObject {
  checkKeys(path, fault, ["description", "addresses", "vendorInfos"]);
  const { description = "The test driver lost the device on request.", addresses = [], vendorInfos = [] } = fault;
  return {
    info: encodeValue(vk, "VkDeviceFaultInfoEXT", { description }, path),
    addresses: addresses.map((address, index) =>
      encodeValue(
        vk,
        "VkDeviceFaultAddressInfoEXT",
        { addressPrecision: 1, ...address },
        `${path}.addresses[${index}]`,
      ),
    ),
    vendorInfos: vendorInfos.map((info, index) =>
      encodeValue(vk, "VkDeviceFaultVendorInfoEXT", info, `${path}.vendorInfos[${index}]`),
    ),
  };
}
