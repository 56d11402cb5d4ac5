import type { App } from "../app/app";
import { VK } from "../bindings/tables";
import { checkOptionNames, checkWorldHas } from "../check-options";
import type {
  VkImage,
  VkPresentInfoKHR,
  VkSurfaceKHR,
  VkSwapchainCreateInfoKHR,
  VkSwapchainKHR,
} from "../generated/vulkan";
import type { WorldOptions } from "../world/options";
import { startApp } from "../world/world";
import type { GpuSetup } from "./base";
import { makeDescriptorSet, type Binding, type DescriptorSet } from "./descriptors";
import { GpuPipelines } from "./pipelines";
import { DEFAULT_EXTENT } from "./resources";
import { makeSurface, presentExtensions } from "./surface";

export interface GpuOptions extends WorldOptions, GpuSetup {
  /** A process that is already running, in place of a new world. A world's options may only repeat what it has. */
  app?: App;
  /** Turns on what a swapchain needs. Lavapipe has no headless surface, so it gets a display. */
  present?: boolean;
}

export interface Swapchain {
  swapchain: VkSwapchainKHR;
  images: VkImage[];
  /** Acquires an image, submits `commandBuffer` with a transition of that image, waits, and presents. */
  present(info?: VkPresentInfoKHR): void;
}

/** A ready device, with makers for what a case needs. The makers throw if a layer refuses one of their calls. */
export class Gpu extends GpuPipelines {
  descriptorSet(bindings: readonly Binding[], { maxSets = 1 }: { maxSets?: number } = {}): DescriptorSet {
    return makeDescriptorSet(this, bindings, maxSets);
  }

  /** Needs `present`, as do the next two. */
  surface(): VkSurfaceKHR {
    return makeSurface(this);
  }

  /** What `swapchain` would pass, for a test that makes the call itself. */
  swapchainInfo(info: VkSwapchainCreateInfoKHR = {}): VkSwapchainCreateInfoKHR {
    const { strict: vk } = this;
    const surface = info.surface ?? this.surface();
    vk.vkGetPhysicalDeviceSurfaceSupportKHR({ surface, queueFamilyIndex: this.queueFamily });
    const { minImageCount, currentExtent, currentTransform } = vk.vkGetPhysicalDeviceSurfaceCapabilitiesKHR({
      surface,
    });
    const [format] = vk.vkGetPhysicalDeviceSurfaceFormatsKHR({ surface });
    return {
      minImageCount,
      imageFormat: format?.format,
      imageColorSpace: format?.colorSpace,
      imageExtent: currentExtent.width === 0xffffffff ? DEFAULT_EXTENT : currentExtent,
      imageArrayLayers: 1,
      imageUsage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
      preTransform: currentTransform,
      compositeAlpha: VK.COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
      presentMode: VK.PRESENT_MODE_FIFO_KHR,
      ...info,
      surface,
    };
  }

  swapchain(info: VkSwapchainCreateInfoKHR = {}): Swapchain {
    const { strict: vk } = this;
    const pCreateInfo = this.swapchainInfo(info);
    const swapchain = vk.vkCreateSwapchainKHR({ pCreateInfo });
    const images = vk.vkGetSwapchainImagesKHR({ swapchain });
    const { imageFormat: format = 0, imageArrayLayers: arrayLayers = 1, imageExtent } = pCreateInfo;
    for (const image of images)
      this.images.set(image, { format, arrayLayers, imageType: VK.IMAGE_TYPE_2D, ...DEFAULT_EXTENT, ...imageExtent });
    const fence = vk.vkCreateFence();
    const present = (presentInfo: VkPresentInfoKHR = {}): void => {
      const index = vk.vkAcquireNextImageKHR({ swapchain, timeout: -1, fence });
      vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
      vk.vkResetFences({ pFences: [fence] });
      this.transition(images[index] ?? 0n, VK.IMAGE_LAYOUT_UNDEFINED, VK.IMAGE_LAYOUT_PRESENT_SRC_KHR);
      this.submitAndWait();
      this.vk.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [index], ...presentInfo } });
    };
    return { swapchain, images, present };
  }
}

/** A world, a process in it, and a device in that. */
export function openGpu(options: GpuOptions = {}): Gpu {
  const { present, driver = "lavapipe", extensions = [] } = options;
  checkOptionNames(options);
  if (options.app) checkWorldHas(options.app.world.options, options);
  const app = options.app ?? startApp({ display: present && [driver].flat().includes("lavapipe"), ...options });
  const forPresent = present ? presentExtensions(app.world.options.display === true) : [];
  return new Gpu(app, { ...options, extensions: [...new Set([...extensions, ...forPresent])] });
}
