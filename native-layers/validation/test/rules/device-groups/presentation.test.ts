import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { link, UNCHECKED } from "../resources/support";
import { inGroup } from "./support";

const [LOCAL, REMOTE, SUM, MULTI] = ["LOCAL", "REMOTE", "SUM", "LOCAL_MULTI_DEVICE"].map(
  (name) => VK[`DEVICE_GROUP_PRESENT_MODE_${name}_BIT_KHR`],
);
const ALL_MODES = LOCAL | REMOTE | SUM | MULTI;

/** A group of two. `presentMask` has, for each, the devices whose images it can present. */
function pair(presentMask: number[], second = {}) {
  const outputs = {
    VkPhysicalDeviceGroupProperties: { physicalDeviceCount: 2 },
    VkDeviceGroupPresentCapabilitiesKHR: { presentMask, modes: ALL_MODES },
  };
  return { driver: { test: { devices: [{ outputs }, second] } } };
}
const [FIRST_ALONE, FIRST_FOR_BOTH, EACH_ITS_OWN] = [pair([1, 0]), pair([3, 0]), pair([1, 2])];
const LAVAPIPE = { driver: "lavapipe" };

const { breaks, allows } = area(["device-groups/presentation"], { ...EACH_ITS_OWN, present: true });
const onBoth = (body) => inGroup(body, [], { present: true });

const NO_WINDOWS = { queueFamilies: [{ queueFlags: VK.QUEUE_GRAPHICS_BIT, queueCount: 1, present: false }] };
const HEADLESS = { driver: { test: { devices: [NO_WINDOWS] } } };
const askModes = (gpu) => gpu.vk.vkGetDeviceGroupSurfacePresentModesKHR({ surface: gpu.surface() });
const askRectangles = (gpu) => gpu.vk.vkGetPhysicalDevicePresentRectanglesKHR({ surface: gpu.surface() });
allows("asking about a window", LAVAPIPE, (gpu) => [askModes, askRectangles].forEach((ask) => ask(gpu)));
allows("asking about a surface that the whole group supports", onBoth(askModes));
allows("asking on a device whose peer, which it leaves out, cannot present", pair([1, 0], NO_WINDOWS), askModes);
breaks("vkGetPhysicalDevicePresentRectanglesKHR-surface-06211", HEADLESS, askRectangles);
breaks("vkGetDeviceGroupSurfacePresentModesKHR-surface-06212", HEADLESS, askModes);
breaks(
  "vkGetDeviceGroupSurfacePresentModesKHR-surface-06212",
  { ...pair([1, 0], NO_WINDOWS), ...UNCHECKED },
  onBoth(askModes),
);

/** Acquires an image for `deviceMask`, or without one in the first form, and presents it with `group`. */
function frame(gpu, { swapchain, images }, deviceMask: number | null, group) {
  const fence = gpu.vk.vkCreateFence();
  const params = { swapchain, fence, timeout: -1 };
  const index =
    deviceMask === null
      ? gpu.strict.vkAcquireNextImageKHR(params)
      : gpu.strict.vkAcquireNextImage2KHR({ pAcquireInfo: { ...params, deviceMask } });
  gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
  gpu.transition(images[index], VK.IMAGE_LAYOUT_UNDEFINED, VK.IMAGE_LAYOUT_PRESENT_SRC_KHR);
  gpu.submitAndWait();
  gpu.vk.vkQueuePresentKHR({
    pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [index], ...link("VkDeviceGroupPresentInfoKHR", group) },
  });
  gpu.vk.vkQueueWaitIdle();
}

const madeFor = (modes: number) => link("VkDeviceGroupSwapchainCreateInfoKHR", { modes });
const presents = (
  mode: number,
  acquired: number | null,
  pDeviceMasks = [acquired],
  info: object = madeFor(ALL_MODES),
) => onBoth((gpu) => frame(gpu, gpu.swapchain(info), acquired, { mode, pDeviceMasks }));
const id = (end: string) => `VkDeviceGroupPresentInfoKHR-${end}`;

allows("a device that is no group to name itself", LAVAPIPE, (gpu) =>
  frame(gpu, gpu.swapchain(), 1, { mode: LOCAL, pDeviceMasks: [1] }),
);
breaks("VkAcquireNextImageInfoKHR-deviceMask-01290", presents(LOCAL, 4));
breaks("VkAcquireNextImageInfoKHR-deviceMask-01291", presents(LOCAL, 0));

allows("a mode without masks", presents(LOCAL, 1, []));
breaks(id("swapchainCount-01297"), UNCHECKED, presents(LOCAL, 1, [1, 1]));

allows("the second device to present its own image", presents(LOCAL, 2));
breaks(id("mode-01298"), UNCHECKED, presents(LOCAL, 3));
breaks(id("mode-01298"), { ...FIRST_FOR_BOTH, ...UNCHECKED }, presents(LOCAL, 2));

allows("the first device to present the second's image", FIRST_FOR_BOTH, presents(REMOTE, 2));
breaks(id("mode-01299"), { ...FIRST_FOR_BOTH, ...UNCHECKED }, presents(REMOTE, 3));
breaks(id("mode-01299"), { ...FIRST_ALONE, ...UNCHECKED }, presents(REMOTE, 2));

allows("the first device to present the sum of both", FIRST_FOR_BOTH, presents(SUM, 3));
breaks(id("mode-01300"), UNCHECKED, presents(SUM, 3));

allows("both devices to present their own images", presents(MULTI, 3));
breaks(id("mode-01301"), { ...FIRST_FOR_BOTH, ...UNCHECKED }, presents(MULTI, 3));

breaks(id("pDeviceMasks-01302"), UNCHECKED, presents(LOCAL, 1, [2]));
allows(
  "each image to go to another device after its next acquire, in either form",
  onBoth((gpu) => {
    const chain = gpu.swapchain();
    for (const [acquired, presented] of [
      [1, 1],
      [2, 2],
      [null, 1],
    ]) {
      chain.images.forEach(() => frame(gpu, chain, acquired, { mode: LOCAL, pDeviceMasks: [presented] }));
    }
  }),
);

breaks(id("mode-01303"), UNCHECKED, presents(REMOTE, 1, [1], madeFor(LOCAL | SUM)));
breaks(id("mode-01303"), UNCHECKED, presents(REMOTE, 1, [1], {}));
