import type { Native } from "../worker/native";
import { Script } from "../worker/script";
import type { Worker } from "../worker/worker";
import { Invocation, type Outcome } from "./invocation";
import { Objects, type Owner } from "./objects";
import type { CommandBinding } from "./schema";
import { bindings, lookUp, resultName, VK } from "./tables";
import type { Members } from "./values";

/**
 * Where a function pointer comes from: vkGetDeviceProcAddr, vkGetInstanceProcAddr or the loader's exports. By default
 * it is the first for commands of a device, and the second for the others.
 */
export type Via = "device" | "instance" | "export";

export interface CallOptions {
  /** These five stand in for a first parameter that is left out. */
  instance?: bigint;
  physicalDevice?: bigint;
  device?: bigint;
  queue?: bigint;
  commandBuffer?: bigint;
  /** Or the address to call. */
  via?: Via | bigint;
  /** Puts all inputs in memory that faults on a write. */
  readOnly?: boolean;
  /** Throws on VK_ERROR_VALIDATION_FAILED_EXT too. */
  strict?: boolean;
  timeoutMs?: number;
}

/** A command returned an error code. */
export class VulkanError extends Error {
  override name = "VulkanError";

  constructor(
    readonly command: string,
    readonly result: number,
    details: string,
  ) {
    super(`${command} returned ${resultName(result)}.${details}`);
  }
}

const DEVICE_LEVEL = new Set(["VkDevice", "VkQueue", "VkCommandBuffer"]);

/** Makes Vulkan calls in one worker: at once, or into a recording. */
export class Caller {
  readonly objects = new Objects();
  private readonly addresses = new Map<string, bigint>();
  private recording: Script | undefined;

  constructor(
    private readonly worker: Worker,
    private readonly native: Native,
    private readonly loader: string,
    private readonly explain: () => string,
  ) {}

  /** Collects the calls that `body` makes, without making them. */
  record(body: () => void, times: number): Script {
    if (this.recording) throw new Error("Recordings cannot nest.");
    if (!(Number.isSafeInteger(times) || times === Infinity) || times < 0)
      throw new RangeError(`Calls cannot be made ${times} times.`);
    const script = (this.recording = new Script());
    script.times = times;
    try {
      body();
    } finally {
      this.recording = undefined;
    }
    return script;
  }

  /** With `checked`, an error code is thrown. */
  invoke(name: string, given: Members, options: CallOptions, checked: boolean): Outcome {
    const command = lookUp(bindings().commands, name, "command");
    const values = withFirstHandle(name, command, given, options);
    const counter = command.params.find((param) => param.counter)?.name;
    const arrays = command.params.filter(({ length }) => counter !== undefined && length === counter);
    if (!counter || values[counter] !== undefined || arrays.some((array) => values[array.name] !== undefined)) {
      return this.invokeOnce(name, command, values, options, checked);
    }
    if (this.recording) throw new Error(`In a recording, ${name} cannot ask for its count first. Give ${counter}.`);
    const nulls = Object.fromEntries(arrays.map((array) => [array.name, null]));
    const counted = this.invokeOnce(name, command, { ...values, ...nulls }, options, checked);
    if (isError(counted.result)) return counted;
    return this.invokeOnce(name, command, { ...values, [counter]: counted[counter] }, options, checked);
  }

  /** Returns 0 for a command that is not offered. */
  procAddress(name: string, via: Via, { instance = 0n, device }: Owner): bigint {
    if (via === "export") return this.native.symbol(name, this.loader);
    if (via === "instance")
      return this.native.call(this.native.symbol("vkGetInstanceProcAddr", this.loader), instance, name);
    if (device === undefined) throw new Error(`There is no device to ask for ${name}.`);
    return this.native.call(this.native.symbol("vkGetDeviceProcAddr", this.loader), device, name);
  }

  /** What a command would be looked up on. */
  ownerFor(handle: unknown, options: CallOptions): Owner {
    const { objects } = this;
    return objects.ownerOf(handle) ?? objects.ownerOf(options.device ?? options.instance) ?? objects.latestOwner;
  }

  private invokeOnce(
    name: string,
    command: CommandBinding,
    values: Members,
    options: CallOptions,
    checked: boolean,
  ): Outcome {
    const { objects, recording } = this;
    const first = dispatchParam(command);
    const owner = first ? this.ownerFor(values[first.name], options) : {};
    const script = recording ?? new Script();
    script.readOnly ||= options.readOnly === true;
    const address = this.resolve(name, options.via ?? defaultVia(name), owner);
    const invocation = new Invocation(
      script,
      script.call(name, address, checked && command.returns === "result"),
      command,
      values,
    );
    if (checked) script.afterRun(() => this.check(name, command, invocation.result, options));
    const creates = command.params.some((param) => param.name === "pAllocator");
    if (recording) {
      this.noteDestruction(name, command, values);
      return invocation.promisedOutcome((type, handle) => {
        objects.see(type, handle, owner);
        objects.hasUntracked ||= creates;
      });
    }
    this.worker.run(script, options.timeoutMs);
    this.noteDestruction(name, command, values);
    return invocation.outcome((type, handle) => {
      objects.see(type, handle, owner);
      // Only a batch of pipelines can fail and yet make something.
      if (creates && (!isError(invocation.result) || type === "VkPipeline"))
        objects.created(type, handle, owner, values);
    });
  }

  private check(name: string, { returns }: CommandBinding, result: unknown, { strict }: CallOptions): void {
    if (returns !== "result" || !isError(result)) return;
    if (strict || result !== VK.ERROR_VALIDATION_FAILED_EXT) throw new VulkanError(name, result, this.explain());
  }

  private noteDestruction(name: string, { params }: CommandBinding, values: Members): void {
    const target = params.at(-2);
    if (params.at(-1)?.name !== "pAllocator" || !target?.type || !/^vk(Destroy|Free)/.test(name)) return;
    this.objects.destroyed(target.type, values[target.name]);
    // The next device or instance may get the same handle and other functions.
    if (bindings().handles[target.type]?.dispatchable) this.addresses.clear();
  }

  private resolve(name: string, via: Via | bigint, owner: Owner): bigint {
    if (typeof via === "bigint") return via;
    const key = `${via} ${owner.instance} ${owner.device} ${name}`;
    const address = this.addresses.get(key) ?? this.procAddress(name, via, owner);
    if (address === 0n) {
      const source = { device: "vkGetDeviceProcAddr", instance: "vkGetInstanceProcAddr", export: "The loader" }[via];
      throw new Error(`${source} has no ${name}. Turn on its extension or API version, or choose another \`via\`.`);
    }
    this.addresses.set(key, address);
    return address;
  }
}

export function defaultVia(name: string): Via {
  const { commands } = bindings();
  if (name === "vkGetInstanceProcAddr" || name === "vkGetDeviceProcAddr") return "export";
  return DEVICE_LEVEL.has(commands[name]?.params[0]?.type ?? "") ? "device" : "instance";
}

function dispatchParam({ params: [first] }: CommandBinding): CommandBinding["params"][number] | undefined {
  return first?.kind === "handle" && !first.depth ? first : undefined;
}

function withFirstHandle(name: string, command: CommandBinding, given: Members, options: CallOptions): Members {
  const first = dispatchParam(command);
  if (!first || given[first.name] !== undefined) return given;
  const handle = options[first.name as keyof CallOptions];
  if (handle === undefined) throw new TypeError(`${name} needs its ${first.name}.`);
  return { ...given, [first.name]: handle };
}

function isError(result: unknown): result is number {
  return typeof result === "number" && result < 0;
}
