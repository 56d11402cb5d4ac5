import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { stages } from "../barriers/support";
import { deviceArea, rect } from "../passes/targets";
import { link, UNCHECKED } from "../resources/support";
import { allocateOn, groupOf, inGroup, THREE_DEVICES } from "./support";

const { breaks, allows } = area(["device-groups/masks"], THREE_DEVICES);

const create =
  (...places: number[]) =>
  (gpu) =>
    gpu.vk.vkCreateDevice({
      pCreateInfo: { pQueueCreateInfos: [{ pQueuePriorities: [1] }], pNext: groupOf(gpu, ...places) },
    });
allows("a group in another order", create(1, 0));
breaks("VkDeviceGroupDeviceCreateInfo-pPhysicalDevices-00375", create(0, 0));
breaks("VkDeviceGroupDeviceCreateInfo-pPhysicalDevices-00376", UNCHECKED, create(0, 2));
breaks("VkDeviceGroupDeviceCreateInfo-physicalDeviceCount-00377", UNCHECKED, create(1));

const beginOn = (gpu, deviceMask: number) =>
  gpu.newCommandBuffer({ begin: link("VkDeviceGroupCommandBufferBeginInfo", { deviceMask }) });
const passOn = (gpu, deviceMask: number, commandBuffer = gpu.commandBuffer) =>
  gpu.beginRenderPass(link("VkDeviceGroupRenderPassBeginInfo", { deviceMask }), commandBuffer);

allows(
  "masks that narrow and widen within those given",
  inGroup((gpu) => {
    const commandBuffer = beginOn(gpu, 3);
    passOn(gpu, 2, commandBuffer);
    gpu.vk.vkCmdSetDeviceMask({ commandBuffer, deviceMask: 2 });
    gpu.vk.vkCmdEndRenderPass({ commandBuffer });
    gpu.vk.vkCmdSetDeviceMask({ commandBuffer, deviceMask: 1 });
    gpu.vk.vkCmdSetEvent({ commandBuffer, event: gpu.vk.vkCreateEvent(), stageMask: 1 });
  }),
);
breaks("VkDeviceGroupCommandBufferBeginInfo-deviceMask-00106", (gpu) => beginOn(gpu, 2));
breaks("VkDeviceGroupCommandBufferBeginInfo-deviceMask-00107", (gpu) => beginOn(gpu, 0));
breaks("VkDeviceGroupRenderPassBeginInfo-deviceMask-00905", (gpu) => passOn(gpu, 2));
breaks(
  "VkDeviceGroupRenderPassBeginInfo-deviceMask-00907",
  inGroup((gpu) => passOn(gpu, 2, beginOn(gpu, 1))),
);
breaks(
  "VkDeviceGroupRenderPassBeginInfo-deviceRenderAreaCount-00908",
  inGroup((gpu) => gpu.beginRenderPass(deviceArea(rect()))),
);
breaks("vkCmdSetDeviceMask-deviceMask-00108", (gpu) => gpu.vk.vkCmdSetDeviceMask({ deviceMask: 3 }));
breaks(
  ["vkCmdSetDeviceMask-deviceMask-00110", "vkCmdSetDeviceMask-deviceMask-00111"],
  inGroup((gpu) => {
    gpu.vk.vkCmdSetDeviceMask({ commandBuffer: beginOn(gpu, 1), deviceMask: 2 });
    passOn(gpu, 1);
    gpu.vk.vkCmdSetDeviceMask({ deviceMask: 2 });
  }),
);

breaks(
  Object.entries({
    SetEvent: "01152",
    SetEvent2: "03826",
    ResetEvent: "01157",
    ResetEvent2: "03833",
    WaitEvents: "01167",
    WaitEvents2: "03846",
  }).map(([name, number]) => `vkCmd${name}-commandBuffer-${number}`),
  UNCHECKED,
  inGroup(
    ({ vk }) => {
      const event = vk.vkCreateEvent();
      for (const command of ["vkCmdSetEvent", "vkCmdResetEvent", "vkCmdResetEvent2"])
        vk[command]({ event, stageMask: 1 });
      vk.vkCmdSetEvent2({ event });
      vk.vkCmdWaitEvents({ pEvents: [event], ...stages("HOST") });
      vk.vkCmdWaitEvents2({ pEvents: [event], pDependencyInfos: [{}] });
    },
    ["synchronization2"],
  ),
);

const submitWith = (members) => (gpu) =>
  gpu.submit({ pSignalSemaphores: [gpu.vk.vkCreateSemaphore()], ...link("VkDeviceGroupSubmitInfo", members) });
const groupIds = (...ends: string[]) => ends.map((end) => `VkDeviceGroupSubmitInfo-${end}`);
const SECOND = { pSignalSemaphoreDeviceIndices: [1], pCommandBufferDeviceMasks: [2] };
allows(
  "a submit to the second device",
  inGroup((gpu) => {
    submitWith(SECOND)(gpu);
    gpu.vk.vkQueueWaitIdle();
  }),
);
breaks(groupIds("pWaitSemaphoreDeviceIndices-00085", "pCommandBufferDeviceMasks-00086"), submitWith(SECOND));
breaks(
  groupIds("waitSemaphoreCount-00082", "commandBufferCount-00083", "signalSemaphoreCount-00084"),
  UNCHECKED,
  submitWith({ pWaitSemaphoreDeviceIndices: [0] }),
);

const submit2 = (deviceIndex: number) => (gpu) => {
  gpu.vk.vkEndCommandBuffer();
  const pCommandBufferInfos = [{ commandBuffer: gpu.commandBuffer, deviceMask: 1 << deviceIndex }];
  const pSignalSemaphoreInfos = [{ semaphore: gpu.vk.vkCreateSemaphore(), deviceIndex }];
  gpu.vk.vkQueueSubmit2({ pSubmits: [{ pCommandBufferInfos, pSignalSemaphoreInfos }] });
};
const MASK = "VkCommandBufferSubmitInfo-deviceMask-03891";
breaks(["VkSemaphoreSubmitInfo-device-03888", MASK], { features: ["synchronization2"] }, submit2(1));
breaks(["VkSemaphoreSubmitInfo-device-03889", MASK], inGroup(submit2(2), ["synchronization2"]));

allows(
  "asking about a peer",
  inGroup((gpu) => gpu.vk.vkGetDeviceGroupPeerMemoryFeatures({ remoteDeviceIndex: 1 })),
);
breaks(
  ["heapIndex-00691", "localDeviceIndex-00692", "remoteDeviceIndex-00693", "localDeviceIndex-00694"].map(
    (end) => `vkGetDeviceGroupPeerMemoryFeatures-${end}`,
  ),
  UNCHECKED,
  (gpu) => gpu.vk.vkGetDeviceGroupPeerMemoryFeatures({ heapIndex: 2, localDeviceIndex: 1, remoteDeviceIndex: 1 }),
);

function askAddresses(gpu) {
  const buffer = gpu.buffer({ usage: VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT });
  gpu.vk.vkGetBufferDeviceAddress({ pInfo: { buffer } });
  gpu.vk.vkGetBufferOpaqueCaptureAddress({ pInfo: { buffer } });
  gpu.vk.vkGetDeviceMemoryOpaqueCaptureAddress({ pInfo: { memory: gpu.memoryOf(buffer) } });
}
allows(
  "addresses with the feature for groups",
  inGroup(askAddresses, ["bufferDeviceAddress", "bufferDeviceAddressMultiDevice"]),
);
breaks(
  [
    "vkGetBufferDeviceAddress-device-06543",
    "vkGetBufferOpaqueCaptureAddress-device-03327",
    "vkGetDeviceMemoryOpaqueCaptureAddress-device-03335",
  ],
  inGroup(askAddresses, ["bufferDeviceAddress"]),
);

const bindToSecond = (deviceMask: number) =>
  inGroup((gpu) => {
    for (const [type, make] of [
      ["Buffer", "buffer"],
      ["Image", "image"],
    ]) {
      const group = link(`VkBind${type}MemoryDeviceGroupInfo`, { pDeviceIndices: [1, 1] });
      const bind = { [make]: gpu[make]({ memory: false }), memory: allocateOn(gpu, deviceMask), ...group };
      gpu.vk[`vkBind${type}Memory2`]({ pBindInfos: [bind] });
    }
  });
allows("binding the one instance that was allocated", bindToSecond(2));
breaks(["VkBindBufferMemoryInfo-pNext-01605", "VkBindImageMemoryInfo-pNext-01626"], UNCHECKED, bindToSecond(1));
