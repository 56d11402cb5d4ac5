import { resolveAlias, type VulkanObject } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import type { RecordedCall } from "./calls";
import type { DeviceFaultConfig, Recording, TestDriverConfig } from "./config";
import { configText } from "./config-text";
import type { FailCall, Fault, Hang, Trigger } from "./faults";
import { resolveRecording } from "./resolve/driver";
import { canonicalCommand, resolveFault } from "./resolve/faults";
import { resolveDeviceFault } from "./resolve/hardware";
import { encodeInteger } from "./resolve/values";
import { parseWire, stringifyWire, type WireObject } from "./wire";

/**
 * Calls `const char* vkstrataTestDriverControl(const char* json)` of the driver's library, in the process that runs
 * Vulkan. The library owns the reply, which lasts until that thread's next request. It may be opened at any time,
 * before the loader opens it or after, and stays loaded with its state until the process ends.
 */
export type TestDriverTransport = (request: string) => string;

export interface ExecutedCommand {
  command: string;
  queue: bigint;
  commandBuffer: bigint;
  /** Its place among the commands of that buffer, from 0. */
  index: number;
}

export interface TestDriverStatus {
  /** The commands at which queues hang. */
  hangs: ExecutedCommand[];
  /** The commands at which devices were lost. */
  losses: ExecutedCommand[];
  /** The calls in which threads wait: held by a fault, or waiting for a queue. */
  waitingCalls: string[];
  /** Batches that were submitted and have not finished. */
  pendingSubmissions: number;
  /** Counts by handle type. */
  liveObjects: Record<string, number>;
}

/** Reads back what reached the test driver, and makes it misbehave. */
export class TestDriverControl {
  constructor(
    private readonly transport: TestDriverTransport,
    private readonly vk: VulkanObject,
  ) {}

  /** Forgets all objects, calls and faults, and takes a new configuration. Call it while no instance is in use. */
  reset(config: TestDriverConfig = {}): void {
    this.send("reset", { config: configText(this.vk, config) });
  }

  /** Chooses what to record from now on. */
  record(recording: Recording = true): void {
    this.send("record", { record: resolveRecording(this.vk, recording) });
  }

  /** The recorded calls in the order of their arrival: all, or those of the given commands and their aliases. */
  calls(...commands: string[]): RecordedCall[] {
    const names = commands.map((name) => canonicalCommand(this.vk, name, "calls"));
    return this.send("calls", { commands: names.length === 0 || names }) as RecordedCall[];
  }

  /** The commands that queues have finished, in that order, as far as they are being recorded. */
  executed(): ExecutedCommand[] {
    return this.send("executed") as ExecutedCommand[];
  }

  /** Empties both `calls` and `executed`. */
  clearCalls(): void {
    this.send("clearCalls");
  }

  status(): TestDriverStatus {
    const status = this.send("status") as TestDriverStatus;
    const liveObjects: Record<string, number> = {};
    for (const { name, type } of Object.values(this.vk.handles)) {
      const count =
        status.liveObjects[String(encodeInteger(this.vk, "VkObjectType", resolveAlias(this.vk, type), name))];
      if (count) liveObjects[name] = count;
    }
    return { ...status, liveObjects };
  }

  /** Makes a call return a chosen result. VK_ERROR_DEVICE_LOST from here does not lose the device. */
  failCall(failure: FailCall): void {
    this.arm({ ...failure, kind: "failCall" });
  }

  /** Holds the calling thread inside a call until `release`. */
  blockCall(trigger: Trigger): void {
    this.arm({ ...trigger, kind: "blockCall" });
  }

  /** As `blockCall`, but after the call has taken effect. */
  blockReturn(trigger: Trigger): void {
    this.arm({ ...trigger, kind: "blockReturn" });
  }

  /** Stops a queue when it reaches a recorded command, until `release`. */
  hangAt(hang: Hang): void {
    this.arm({ ...hang, kind: "hang" });
  }

  /** Loses the device when a queue reaches a recorded command. That command and later ones have no effect. */
  loseDeviceAt(trigger: Trigger): void {
    this.arm({ ...trigger, kind: "loseDevice" });
  }

  /** Loses every live device now. */
  loseDevice(): void {
    this.send("loseDevice");
  }

  /** Keeps submitted work from running until `release`. */
  pauseQueues(): void {
    this.send("pauseQueues");
  }

  /** Ends the current hangs, blocked calls and pause. Faults that have not fired stay armed. */
  release(): void {
    this.send("release");
  }

  /** The next objects of a type, such as "VkSampler", get the value of the newest live one. */
  repeatHandle(type: string, times = 1): void {
    this.arm({ kind: "repeatHandle", type, times });
  }

  /** From now on, a new object of this type gets the value of the one that was destroyed last. */
  reuseHandles(type: string): void {
    this.arm({ kind: "reuseHandles", type });
  }

  /** Replaces what every device reports through VK_EXT_device_fault, once the test knows the addresses. */
  setDeviceFault(fault: DeviceFaultConfig): void {
    this.send("setDeviceFault", { deviceFault: resolveDeviceFault(this.vk, fault, "setDeviceFault") });
  }

  private arm(fault: Fault): void {
    this.send("arm", { fault: resolveFault(this.vk, fault, fault.kind) });
  }

  private send(request: string, details: WireObject = {}): unknown {
    const reply = parseWire(this.transport(stringifyWire({ request, ...details }))) as {
      error?: string;
      value: unknown;
    };
    if (reply.error !== undefined) throw new UserError(`Test driver: ${reply.error}`);
    return reply.value;
  }
}
