// Device masks and indices. A device that is no group counts as a group of one.
import {
  bitCount,
  chained,
  features,
  has,
  hasOnly,
  memoryProperties,
  min,
  must,
  on,
  oneOf,
  type u32,
} from "@vkstrata/rules";
import { isSurelyInsidePass } from "../barriers/recording";
import { isDeviceMask, physicalDeviceCount } from "../resources/shared";

/** Of the call's command buffer: the mask that it began with, that of its last pass, and the one in force. */
declare function initialDeviceMask(): u32;
declare function passDeviceMask(): u32;
declare function currentDeviceMask(): u32;
/** Whether one of the instance's groups has all of its devices. */
declare function formsOneGroup(info: VkDeviceGroupDeviceCreateInfo): boolean;

export const checkMask = (id: string, mask: number): void =>
  must(id, isDeviceMask(mask), `${mask} names a device outside the group`);
export const checkIndex = (id: string, index: number): void => must(id, index < physicalDeviceCount());

on("VkDeviceGroupDeviceCreateInfo", (info) => {
  const devices = info.pPhysicalDevices;
  for (let index = 0; index < min(devices.length, VK_MAX_DEVICE_GROUP_SIZE + 1); index++) {
    for (let before = 0; before < index; before++) must("pPhysicalDevices-00375", devices[index] !== devices[before]);
  }
  must(
    "pPhysicalDevices-00376",
    devices.length < 2 || formsOneGroup(info),
    "the physical devices are not of one group",
  );
});

on("vkCreateDevice", ({ physicalDevice, pCreateInfo }) => {
  const group = chained(pCreateInfo, "VkDeviceGroupDeviceCreateInfo");
  if (group === null || group.physicalDeviceCount === 0) return;
  must("VUID-VkDeviceGroupDeviceCreateInfo-physicalDeviceCount-00377", group.pPhysicalDevices.includes(physicalDevice));
});

on("VkDeviceGroupCommandBufferBeginInfo", ({ deviceMask }) => {
  checkMask("deviceMask-00106", deviceMask);
  must("deviceMask-00107", deviceMask !== 0);
});

on("VkDeviceGroupRenderPassBeginInfo", ({ deviceMask, deviceRenderAreaCount }) => {
  checkMask("deviceMask-00905", deviceMask);
  must("deviceRenderAreaCount-00908", oneOf(deviceRenderAreaCount, 0, physicalDeviceCount()));
  if (isDeviceMask(deviceMask)) must("deviceMask-00907", hasOnly(deviceMask, initialDeviceMask()));
});

on("vkCmdSetDeviceMask", ({ deviceMask }) => {
  checkMask("deviceMask-00108", deviceMask);
  if (!isDeviceMask(deviceMask)) return;
  must("deviceMask-00110", hasOnly(deviceMask, initialDeviceMask()));
  if (isSurelyInsidePass()) must("deviceMask-00111", hasOnly(deviceMask, passDeviceMask()));
});

const needsOneDevice = (id: string) => (): void =>
  must(
    id,
    bitCount(currentDeviceMask()) <= 1,
    `an event needs a single device, but ${currentDeviceMask()} has several`,
  );

on("vkCmdSetEvent", needsOneDevice("commandBuffer-01152"));
on("vkCmdSetEvent2", needsOneDevice("commandBuffer-03826"));
on("vkCmdResetEvent", needsOneDevice("commandBuffer-01157"));
on("vkCmdResetEvent2", needsOneDevice("commandBuffer-03833"));
on("vkCmdWaitEvents", needsOneDevice("commandBuffer-01167"));
on("vkCmdWaitEvents2", needsOneDevice("commandBuffer-03846"));

on("VkSubmitInfo", (submit) => {
  const group = chained(submit, "VkDeviceGroupSubmitInfo");
  if (group === null) return;
  const id = (end: string): string => `VUID-VkDeviceGroupSubmitInfo-${end}`;
  must(id("waitSemaphoreCount-00082"), group.waitSemaphoreCount === submit.waitSemaphoreCount);
  must(id("commandBufferCount-00083"), group.commandBufferCount === submit.commandBufferCount);
  must(id("signalSemaphoreCount-00084"), group.signalSemaphoreCount === submit.signalSemaphoreCount);
  for (const indices of [group.pWaitSemaphoreDeviceIndices, group.pSignalSemaphoreDeviceIndices]) {
    for (const index of indices) checkIndex(id("pWaitSemaphoreDeviceIndices-00085"), index);
  }
  for (const mask of group.pCommandBufferDeviceMasks) checkMask(id("pCommandBufferDeviceMasks-00086"), mask);
});

on("VkSemaphoreSubmitInfo", ({ deviceIndex }) => {
  if (deviceIndex === 0) return;
  if (physicalDeviceCount() === 1) must("device-03888", deviceIndex === 0);
  else checkIndex("device-03889", deviceIndex);
});

on("VkCommandBufferSubmitInfo", ({ deviceMask }) => {
  if (deviceMask > 1) checkMask("deviceMask-03891", deviceMask);
});

on("vkGetDeviceGroupPeerMemoryFeatures", ({ heapIndex, localDeviceIndex, remoteDeviceIndex }) => {
  must("heapIndex-00691", heapIndex < memoryProperties.memoryHeapCount);
  checkIndex("localDeviceIndex-00692", localDeviceIndex);
  checkIndex("remoteDeviceIndex-00693", remoteDeviceIndex);
  must("localDeviceIndex-00694", localDeviceIndex !== remoteDeviceIndex);
});

const needsAddressesAcrossDevices = (id: string) => (): void =>
  must(
    id,
    features.bufferDeviceAddressMultiDevice || physicalDeviceCount() === 1,
    "a device group needs the feature bufferDeviceAddressMultiDevice",
  );

on("vkGetBufferDeviceAddress", needsAddressesAcrossDevices("device-06543"));
on("vkGetBufferOpaqueCaptureAddress", needsAddressesAcrossDevices("device-03327"));
on("vkGetDeviceMemoryOpaqueCaptureAddress", needsAddressesAcrossDevices("device-03335"));

export function checkInstance(id: string, memory: VkDeviceMemory, device: number): void {
  const options = chained(memory.info, "VkMemoryAllocateFlagsInfo");
  if (options === null || !has(options.flags, VK_MEMORY_ALLOCATE_DEVICE_MASK_BIT) || device >= physicalDeviceCount())
    return;
  const { heapIndex } = memoryProperties.memoryTypes[memory.info.memoryTypeIndex];
  if (!has(memoryProperties.memoryHeaps[heapIndex].flags, VK_MEMORY_HEAP_MULTI_INSTANCE_BIT)) return;
  must(id, has(options.deviceMask >> (device & 31), 1), `${memory} has no instance on ${device}`);
}

on("VkBindBufferMemoryInfo", (bind) => {
  const group = chained(bind, "VkBindBufferMemoryDeviceGroupInfo");
  if (group !== null) for (const device of group.pDeviceIndices) checkInstance("pNext-01605", bind.memory, device);
});

on("VkBindImageMemoryInfo", (bind) => {
  const group = chained(bind, "VkBindImageMemoryDeviceGroupInfo");
  if (group === null || bind.memory === null) return;
  for (const device of group.pDeviceIndices) checkInstance("pNext-01626", bind.memory, device);
});
