// A process in which generated cases run.
import { openGpu, startApp, type App, type Gpu, type Message, type WorldOptions } from "@vkstrata/testkit";
import type { Case } from "./cases";
import { Fixtures, type Makers } from "./fixtures";
import { typeOf, vk } from "./routes";
import type { ValidCall } from "./valid-call";

const MAX_AGE = 300;

const UNIVERSAL = 0;
const SPARSE_ONLY = 1;
const TRANSFER_ONLY = 2;

export const EVERYTHING: WorldOptions["driver"] = {
  test: {
    preset: "everything",
    devices: [
      {
        queueFamilies: [
          { queueFlags: vk.bitmasks.VkQueueFlagBits.flags.map(({ name }) => name) },
          { queueFlags: "VK_QUEUE_SPARSE_BINDING_BIT" },
          { queueFlags: "VK_QUEUE_TRANSFER_BIT" },
        ],
      },
      {},
    ],
  },
};

export interface StageOptions extends WorldOptions {
  makers?: Makers;
}

export class Stage {
  readonly app: App;
  /** How many calls it has seen. Reading the messages gets slower as they pile up. */
  age = 0;
  private readonly makers: Makers;
  private readonly extensions: string[];
  private own: Fixtures;
  private otherDevice?: Gpu;
  private otherInstance?: Gpu;

  constructor({ makers = {}, ...world }: StageOptions) {
    this.makers = makers;
    this.app = startApp({
      ...world,
      // The generated calls are valid as far as implicit usage goes, so the numbered IDs are muted.
      settings: {
        enable_message_limit: false,
        debug_action: "none",
        message_id_filter: "VUID-*-0????,STRATA-rules-unchecked",
      },
      // Without it the loader refuses the extensions of other platforms.
      env: { VK_LOADER_DISABLE_INST_EXT_FILTER: "1", ...world.env },
    });
    this.extensions = world.driver === EVERYTHING ? this.allExtensions() : [];
    this.own = new Fixtures(this.open(), makers);
  }

  get valid(): ValidCall {
    return this.own.valid;
  }

  /** An object of another pool, or else of another device or instance. */
  foreign(type: string, ofAnotherPool: boolean): bigint {
    const { gpu } = this.own;
    const other = ofAnotherPool
      ? gpu
      : vk.handles[type].device
        ? (this.otherDevice ??= this.open(gpu.instance))
        : (this.otherInstance ??= this.open(undefined, 1));
    return new Fixtures(other, this.makers).handle(type);
  }

  /** The messages that the call draws, with or without its fault. A call that draws an error goes no further. */
  run({ route, fill, spoil, setting }: Case, isFaulty: boolean): Message[] {
    const { command } = route;
    const { gpu } = this.own;
    ++this.age;
    const change = (values: Record<string, unknown>): void => (isFaulty ? spoil?.(values, this) : undefined);
    const parameters = this.valid.along(route, { fill, change });
    const [first] = vk.commands[command].params;
    const fault = isFaulty ? setting : undefined;
    if (typeOf(first) === "VkCommandBuffer" && parameters[first.name] === this.own.handle("VkCommandBuffer")) {
      parameters[first.name] = this.commandBuffer(command, fault);
    }
    if (fault === "queuetype") parameters.queue = gpu.vk.vkGetDeviceQueue({ queueFamilyIndex: TRANSFER_ONLY });
    if (!isFaulty && /^vkDestroy(Device|Instance)$/.test(command)) parameters[first.name] = this.own.make(first.type);

    this.app.takeMessages();
    const messenger = gpu.vk.vkCreateDebugUtilsMessengerEXT({ pCreateInfo: this.app.messengerInfo() });
    gpu.vk.call(command, parameters);
    const messages = this.app.takeMessages();
    gpu.vk.vkDestroyDebugUtilsMessengerEXT({ messenger });
    if (!isFaulty && /^vk(Destroy|Free|Reset|Release)|Swapchain/.test(command))
      this.own = new Fixtures(gpu, this.makers);
    // A call on a dead handle is reported to any instance, so each must have a messenger.
    if (!isFaulty && command === "vkCreateInstance") this.age = Infinity;
    return messages;
  }

  close(): void {
    this.app.takeMessages();
    this.app.kill();
    this.app.world.close();
  }

  private allExtensions(): string[] {
    const offered = this.app.vk.vkEnumerateInstanceExtensionProperties().map(({ extensionName }) => extensionName);
    return Object.values(vk.extensions)
      .filter(({ name, device }) => (device ? name !== "VK_KHR_portability_subset" : offered.includes(name)))
      .map(({ name }) => name);
  }

  /** Its messenger lets every call pass, since setting a scene may break rules too. */
  private open(instance?: bigint, physicalDevice = 0): Gpu {
    return openGpu({ app: this.app, instance, physicalDevice, extensions: this.extensions, messenger: { skip: [] } });
  }

  /** In the state that the command needs, but for the fault. */
  private commandBuffer(command: string, fault?: string): bigint {
    const { gpu } = this.own;
    const { renderPass, videoCoding } = vk.commands[command];
    const begins = command === "vkBeginCommandBuffer";
    const commandBuffer = gpu.newCommandBuffer({
      commandPool: gpu.newCommandPool(fault === "cmdpool" ? SPARSE_ONLY : UNIVERSAL),
      secondary: begins || fault === "bufferlevel",
      begin: begins || fault === "recording" ? false : {},
    });
    if (fault === "recording") return commandBuffer;
    if ((renderPass === "INSIDE") !== (fault === "renderpass")) {
      gpu.vk.vkCmdBeginRendering({ commandBuffer, pRenderingInfo: { layerCount: 1 } });
    }
    if ((videoCoding === "INSIDE") !== (fault === "videocoding")) {
      const begin = { command: "vkCmdBeginVideoCodingKHR", steps: [], isOutput: false };
      gpu.vk.call(begin.command, { ...this.valid.along(begin, { fill: [] }), commandBuffer });
    }
    return commandBuffer;
  }
}

/** Hands out stages, and replaces one that has grown old or whose process has died. */
export class Theatre {
  private current?: Stage;

  constructor(private readonly options: StageOptions) {}

  get stage(): Stage {
    if (this.current && this.current.age > MAX_AGE) this.close();
    return (this.current ??= new Stage(this.options));
  }

  /** The IDs that a call draws, each once, or what went wrong instead. */
  idsOf(each: Case, isFaulty: boolean, keep: (message: Message) => boolean = () => true): string[] | Error {
    try {
      const messages = this.stage.run(each, isFaulty);
      return [...new Set(messages.filter(keep).map(({ id }) => id))].sort();
    } catch (error) {
      this.close();
      return error as Error;
    }
  }

  close(): void {
    const { current } = this;
    this.current = undefined;
    current?.close();
  }
}
