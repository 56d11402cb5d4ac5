import { VK, type Gpu } from "@vkstrata/testkit";
import type { Values } from "./presets";
import { isOutput, typeOf, vk } from "./routes";
import { ValidCall, type Supplies } from "./valid-call";

export type Makers = Record<string, (gpu: Gpu) => bigint>;

/** Where the first command that gives such a handle will not do. */
const CREATORS: Record<string, string> = {
  VkSurfaceKHR: "vkCreateHeadlessSurfaceEXT",
  VkDisplayModeKHR: "vkCreateDisplayModeKHR",
  VkPipeline: "vkCreateComputePipelines",
  VkSwapchainKHR: "vkCreateSwapchainKHR",
};

/** One object of each type on one device, made when it is first needed. */
export class Fixtures implements Supplies {
  readonly valid = new ValidCall(this);
  private readonly made = new Map<string, bigint>();

  constructor(
    readonly gpu: Gpu,
    private readonly makers: Makers,
  ) {}

  handle(type: string): bigint {
    const { instance, physicalDevice, device, queue, app } = this.gpu;
    const given = { VkInstance: instance, VkPhysicalDevice: physicalDevice, VkDevice: device, VkQueue: queue }[type];
    const handle =
      given ?? this.made.get(type) ?? (type === "function" ? app.native.symbol("getpid") : this.make(type));
    this.made.set(type, handle);
    return handle;
  }

  fixed(owner: string): Values {
    if (owner === "VkDebugReportCallbackCreateInfoEXT")
      return { pfnCallback: this.gpu.app.reportCallbackInfo().pfnCallback };
    if (owner !== "VkInstanceCreateInfo") return {};
    const { ppEnabledLayerNames, ppEnabledExtensionNames, pNext } = this.gpu.app.instanceInfo();
    const extensions = [...(ppEnabledExtensionNames as string[]), "VK_KHR_portability_enumeration"];
    return {
      pNext,
      enabledLayerCount: (ppEnabledLayerNames as string[]).length,
      ppEnabledLayerNames,
      enabledExtensionCount: extensions.length,
      ppEnabledExtensionNames: extensions,
    };
  }

  make(type: string): bigint {
    if (this.makers[type]) return this.makers[type](this.gpu);
    if (type === "VkDisplayKHR") return this.gpu.vk.vkGetPhysicalDeviceDisplayPropertiesKHR()[0].display;
    const gives = (name: string): string | undefined =>
      vk.commands[name].params.find((param) => isOutput(param) && typeOf(param) === type)?.name;
    const command =
      CREATORS[type] ??
      Object.keys(vk.commands).find((name) => /^vk(Create|Allocate|Acquire)/.test(name) && gives(name));
    if (!command) throw new Error(`No command makes a ${type}.`);
    const outcome = this.gpu.vk.call(command, this.valid.along({ command, steps: [], isOutput: false }, { fill: [] }));
    if (outcome.result !== VK.SUCCESS) throw new Error(`${command} returned ${outcome.result}.`);
    return [outcome[gives(command) ?? ""]].flat()[0] as bigint;
  }
}
