import { openGpu, VK } from "@vkstrata/testkit";

const HEAPS = [
  { size: 2 ** 32, flags: ["VK_MEMORY_HEAP_DEVICE_LOCAL_BIT", "VK_MEMORY_HEAP_MULTI_INSTANCE_BIT"] },
  { size: 2 ** 32 },
];
const HEAD = { outputs: { VkPhysicalDeviceGroupProperties: { physicalDeviceCount: 2 } }, memoryHeaps: HEAPS };

/** Three devices, of which the first two form a group. */
export const THREE_DEVICES = { driver: { test: { devices: [HEAD, {}, {}] } } };

/** The chain of a device made of these physical devices, by their places. */
export function groupOf(gpu, ...places: number[]) {
  const all = gpu.vk.vkEnumeratePhysicalDevices();
  return [{ $type: "VkDeviceGroupDeviceCreateInfo", pPhysicalDevices: places.map((place) => all[place]) }];
}

export const allocateOn = (gpu, deviceMask: number) =>
  gpu.strict.vkAllocateMemory({
    pAllocateInfo: {
      allocationSize: 1 << 20,
      pNext: [{ $type: "VkMemoryAllocateFlagsInfo", flags: VK.MEMORY_ALLOCATE_DEVICE_MASK_BIT, deviceMask }],
    },
  });

/** Runs a case on a second device, which is the group of two. */
export const inGroup =
  (body, features: string[] = [], options = {}) =>
  (gpu) =>
    body(openGpu({ app: gpu.app, instance: gpu.instance, devicePNext: groupOf(gpu, 0, 1), features, ...options }));
