import type { App } from "../app/app";
import type { InstanceOptions } from "../app/instance";
import type { Message } from "../app/messages";
import { bindings, lookUp, VK } from "../bindings/tables";
import type { Vulkan } from "../bindings/vulkan-api";
import type {
  VkCommandBuffer,
  VkCommandBufferBeginInfo,
  VkCommandPool,
  VkDevice,
  VkFence,
  VkInstance,
  VkPhysicalDevice,
  VkPhysicalDeviceLimitsOutput,
  VkQueue,
  VkSemaphore,
  VkSubmitInfo,
} from "../generated/vulkan";
import type { World } from "../world/world";
import { deviceInfo, isInstanceExtension, type DeviceOptions } from "./device";

export interface GpuSetup extends DeviceOptions, Pick<InstanceOptions, "messenger"> {
  /** In place of a new one. */
  instance?: VkInstance;
  /** Its place in the enumeration. */
  physicalDevice?: number;
  /** That of `queue` and `commandPool`. 0 by default. */
  queueFamily?: number;
}

export interface CommandBufferOptions {
  secondary?: boolean;
  /** False leaves it in the initial state. */
  begin?: VkCommandBufferBeginInfo | false;
  /** A buffer for another thread needs a pool of its own. */
  commandPool?: VkCommandPool;
}

/** An instance, a device, a queue and a command buffer that is recording. */
export class GpuBase {
  readonly instance: VkInstance;
  readonly physicalDevice: VkPhysicalDevice;
  readonly device: VkDevice;
  readonly queueFamily: number;
  readonly queue: VkQueue;
  readonly commandPool: VkCommandPool;
  readonly commandBuffer: VkCommandBuffer;
  /** With the handles above as the default first parameter. */
  readonly vk: Vulkan;
  /** @internal The makers stop at the first call that a messenger refuses. */
  readonly strict: Vulkan;

  constructor(
    readonly app: App,
    setup: GpuSetup,
  ) {
    const { apiVersion, messenger, extensions = [], physicalDevice: index = 0, queueFamily = 0 } = setup;
    const instance =
      setup.instance ??
      app.createInstance({ apiVersion, messenger, extensions: extensions.filter(isInstanceExtension) });
    const vk = app.vk.with({ strict: true });
    const physicalDevice = vk.vkEnumeratePhysicalDevices({ instance })[index];
    if (physicalDevice === undefined) throw new Error(`The instance has no physical device ${index}.`);
    const families = vk.vkGetPhysicalDeviceQueueFamilyProperties({ physicalDevice });
    const device = vk.vkCreateDevice({ physicalDevice, pCreateInfo: deviceInfo(setup, families) });
    const queue = vk.vkGetDeviceQueue({ device, queueFamilyIndex: queueFamily });
    this.instance = instance;
    this.physicalDevice = physicalDevice;
    this.device = device;
    this.queueFamily = queueFamily;
    this.queue = queue;
    this.strict = vk.with({ instance, physicalDevice, device, queue });
    this.commandPool = this.newCommandPool();
    this.commandBuffer = this.newCommandBuffer();
    this.strict = this.strict.with({ commandBuffer: this.commandBuffer });
    this.vk = this.strict.with({ strict: false });
  }

  get world(): World {
    return this.app.world;
  }

  get limits(): VkPhysicalDeviceLimitsOutput {
    return this.vk.vkGetPhysicalDeviceProperties().limits;
  }

  takeMessages(): Message[] {
    return this.app.takeMessages();
  }

  newCommandPool(queueFamilyIndex = this.queueFamily): VkCommandPool {
    return this.strict.vkCreateCommandPool({
      pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, queueFamilyIndex },
    });
  }

  newCommandBuffer({
    secondary = false,
    begin = {},
    commandPool = this.commandPool,
  }: CommandBufferOptions = {}): VkCommandBuffer {
    const level = secondary ? VK.COMMAND_BUFFER_LEVEL_SECONDARY : VK.COMMAND_BUFFER_LEVEL_PRIMARY;
    const [commandBuffer = 0n] = this.strict.vkAllocateCommandBuffers({
      pAllocateInfo: { commandPool, level, commandBufferCount: 1 },
    });
    if (begin)
      this.strict.vkBeginCommandBuffer({
        commandBuffer,
        pBeginInfo: { pInheritanceInfo: secondary ? {} : null, ...begin },
      });
    return commandBuffer;
  }

  /** Ends `commandBuffer` and submits it. */
  submit({ fence, ...info }: VkSubmitInfo & { fence?: VkFence } = {}): void {
    this.vk.vkEndCommandBuffer();
    this.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [this.commandBuffer], ...info }], fence });
  }

  /** Submits, waits, and begins `commandBuffer` anew. */
  submitAndWait(info: VkSubmitInfo = {}): void {
    this.submit(info);
    this.vk.vkQueueWaitIdle();
    this.vk.vkBeginCommandBuffer();
  }

  /** Needs the feature timelineSemaphore. */
  timelineSemaphore(initialValue = 0): VkSemaphore {
    const semaphoreType = VK.SEMAPHORE_TYPE_TIMELINE;
    return this.strict.vkCreateSemaphore({
      pCreateInfo: { pNext: [{ $type: "VkSemaphoreTypeCreateInfo", semaphoreType, initialValue }] },
    });
  }

  /** Puts a label round what `body` records. */
  label(pLabelName: string, body: () => void, commandBuffer = this.commandBuffer): void {
    this.vk.vkCmdBeginDebugUtilsLabelEXT({ commandBuffer, pLabelInfo: { pLabelName } });
    body();
    this.vk.vkCmdEndDebugUtilsLabelEXT({ commandBuffer });
  }

  /** Gives an object a debug name, and returns it. `type` is needed only where objects of two types share a value. */
  name<Handle extends bigint>(
    handle: Handle,
    pObjectName: string,
    type = this.app.caller.objects.typeOf(handle),
  ): Handle {
    if (!type) throw new Error(`No call has returned the handle 0x${handle.toString(16)}, so give its type.`);
    const { objectType } = lookUp(bindings().handles, type, "handle type");
    this.strict.vkSetDebugUtilsObjectNameEXT({ pNameInfo: { objectType, objectHandle: handle, pObjectName } });
    return handle;
  }
}
