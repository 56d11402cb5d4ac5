import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { Caller } from "../bindings/caller";
import { Encoder } from "../bindings/encoder";
import type { RawStruct, TypedStruct } from "../bindings/values";
import { vulkanApi, type Vulkan } from "../bindings/vulkan-api";
import { closeAll } from "../cleanup";
import type { TestDriverControl } from "../driver";
import type { VkAllocationCallbacks, VkInstance, VkInstanceCreateInfo } from "../generated/vulkan";
import { Native } from "../worker/native";
import { Script } from "../worker/script";
import type { Worker } from "../worker/worker";
import { checkSanitizerReports } from "../world/sanitizers";
import { testDriverBuild, testDriverModule } from "../world/test-driver";
import type { World } from "../world/world";
import { allMessageTypes, destroyAll, instanceInfo, type InstanceOptions } from "./instance";
import { callbackSettings, formatMessages, MessageLog, type CallbackOptions, type Message } from "./messages";
import { checkUnreadErrors, isLeak, joinFinished, joinLeftovers } from "./end-checks";
import { Thread } from "./thread";

type Typed<Name extends string> = Extract<TypedStruct, { $type: Name }>;

/** A process that makes the Vulkan calls of a test. If it crashes or hangs, the call throws. */
export class App {
  readonly vk: Vulkan;
  readonly native: Native;
  /** @internal */
  readonly caller: Caller;
  /** @internal Whether the test has asked for a callback that feeds `messages`. */
  hasCallback = false;
  private readonly log: MessageLog;
  private readonly threads: Thread[] = [];
  private closed = false;

  constructor(
    readonly world: World,
    private readonly worker: Worker,
  ) {
    this.native = new Native(worker);
    this.log = new MessageLog(worker.file("messages"));
    this.caller = new Caller(worker, this.native, world.loader, () =>
      formatMessages([...this.systemMessages(), ...this.log.unseen()]),
    );
    this.vk = vulkanApi(this.caller);
  }

  get pid(): number {
    return this.worker.pid;
  }

  get stdout(): string {
    return readFileSync(this.worker.file("stdout"), "utf8");
  }

  get stderr(): string {
    return readFileSync(this.worker.file("stderr"), "utf8");
  }

  /** The controls of the test driver. */
  get driver(): TestDriverControl {
    if (!this.world.drivers.hasTestDriver) throw new Error('This world has no test driver. Give it driver: "test".');
    const { libraryPath, vk } = testDriverBuild();
    const control = this.native.symbol("vkstrataTestDriverControl", libraryPath);
    return new (testDriverModule().TestDriverControl)(
      (request) => this.native.readString(this.native.call(control, request)),
      vk,
    );
  }

  /** All that layers have sent to debug callbacks. */
  messages(): Message[] {
    return this.log.all();
  }

  /** Those that came since the last time that they were taken. */
  takeMessages(): Message[] {
    return this.log.take();
  }

  /** Those of the loader and of Mesa's drivers. */
  systemMessages(): Message[] {
    return this.log.read(true);
  }

  /** What `createInstance` would pass, for a test that makes the call itself. */
  instanceInfo(options: InstanceOptions = {}): VkInstanceCreateInfo {
    return instanceInfo(this, options);
  }

  /** With the world's layers and settings, and a messenger. */
  createInstance(options: InstanceOptions = {}): VkInstance {
    const vk = this.vk.with({ strict: true });
    const instance = vk.vkCreateInstance({ pCreateInfo: this.instanceInfo(options) });
    if (options.messenger !== false)
      vk.vkCreateDebugUtilsMessengerEXT({ instance, pCreateInfo: this.messengerInfo(options.messenger) });
    return instance;
  }

  /** For a messenger that feeds `messages`: to create one with, or to chain. */
  messengerInfo(options: CallbackOptions = {}): Typed<"VkDebugUtilsMessengerCreateInfoEXT"> {
    const { mask, pUserData } = callbackSettings("utils", options);
    this.hasCallback = true;
    const pfnUserCallback = this.native.symbol("strataTestMessenger");
    return {
      $type: "VkDebugUtilsMessengerCreateInfoEXT",
      messageSeverity: mask,
      messageType: allMessageTypes(),
      pfnUserCallback,
      pUserData,
    };
  }

  /** The same for VK_EXT_debug_report. */
  reportCallbackInfo(options: CallbackOptions = {}): Typed<"VkDebugReportCallbackCreateInfoEXT"> {
    const { mask, pUserData } = callbackSettings("report", options);
    this.hasCallback = true;
    return {
      $type: "VkDebugReportCallbackCreateInfoEXT",
      flags: mask,
      pfnCallback: this.native.symbol("strataTestReport"),
      pUserData,
    };
  }

  /** Allocation callbacks that count. */
  allocator(): { pAllocator: VkAllocationCallbacks; liveAllocations(): number } {
    const { native } = this;
    const pUserData = this.keep(new BigInt64Array(1));
    const [pfnAllocation, pfnReallocation, pfnFree] = ["Allocate", "Reallocate", "Free"].map((name) =>
      native.symbol(`strataTest${name}`),
    );
    return {
      pAllocator: { pUserData, pfnAllocation, pfnReallocation, pfnFree },
      liveAllocations: () => Number(native.read(pUserData, 8).readBigInt64LE()),
    };
  }

  /** Copies a struct or bytes into memory that lasts, and returns the address. Other inputs are gone after their call. */
  keep(value: TypedStruct | RawStruct | ArrayBufferView): bigint {
    const script = new Script();
    script.kept = true;
    const block = ArrayBuffer.isView(value)
      ? script.copyOf(value, false)
      : new Encoder(script).typedStruct(value, "input", "keep");
    this.worker.run(script);
    return block.address;
  }

  /** Records the Vulkan calls of `body`, and makes them that many times at native speed. */
  repeat(times: number, body: () => void, { timeoutMs }: { timeoutMs?: number } = {}): void {
    this.worker.run(this.caller.record(body, times), timeoutMs);
  }

  /** Records the Vulkan calls of `body`, and starts a thread that makes them. `Infinity` times is until `stop`. */
  spawn(body: () => void, { times = 1 }: { times?: number } = {}): Thread {
    return this.startThread(this.caller.record(body, times), 0);
  }

  /** Runs each body that many times on a thread of its own. They start together, and it waits for them all. */
  concurrently(times: number, ...bodies: (() => void)[]): void {
    const scripts = bodies.map((body) => this.caller.record(body, times));
    const threads = scripts.map((script, index) => this.startThread(script, scripts.length - 1 - index));
    closeAll(threads.map((thread) => () => thread.join()));
  }

  /** Destroys every object that the test has created and not destroyed, instances included. */
  destroyAll(): void {
    destroyAll(this);
  }

  /** Calls `exit`, and destroys nothing. `inExitHandler` runs in a handler that comes after the layers' static destructors. */
  exit(status = 0, inExitHandler?: () => void): void {
    const { worker } = this;
    const meant = { status, signal: null };
    const end = (): void => {
      if (!inExitHandler) return worker.end("exit", "exit", (request) => request.word(status).word(false), meant);
      worker.ask("exit", "exit", (request) => request.word(status).word(true));
      closeAll([inExitHandler, () => worker.end("finishExit", "exit", () => {}, meant)]);
    };
    closeAll([() => joinFinished(this.threads), end]);
  }

  /** Ends the process with a signal: "SIGABRT" is what `abort` does. */
  kill(signal: NodeJS.Signals = "SIGKILL"): void {
    if (signal === "SIGKILL") return this.worker.kill();
    const script = new Script();
    this.native.addCall(script, "raise", [constants.signals[signal]]);
    this.worker.end("run", signal, (request) => script.write(request), { status: null, signal });
  }

  /**
   * Joins its threads, destroys all and exits, unless the process has ended. Throws if that fails, if a sanitizer has
   * reported, or if an error message went unread. The world does this when it closes.
   */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    const { worker, threads, log } = this;
    const tearDown = (): void => {
      // A thread that is still running may be using what would be destroyed.
      if (worker.ending || threads.some(({ joined }) => !joined)) return;
      // What a broken call leaves behind may draw further errors.
      const wasClean = log.read(false).every(({ severity }) => severity !== "error");
      this.destroyAll();
      this.exit();
      const unexpected = log.unseen().filter((message) => !(this.caller.objects.hasUntracked && isLeak(message)));
      if (wasClean) checkUnreadErrors(unexpected, "teardown");
    };
    closeAll([
      () => worker.ending ?? joinLeftovers(threads, worker.timeoutMs),
      () => checkUnreadErrors(log.unseen(), "test"),
      tearDown,
      () => worker.kill(),
      () => checkSanitizerReports(this.stderr),
    ]);
  }

  private startThread(script: Script, companions: number): Thread {
    const thread = new Thread(this.worker, script, companions);
    this.threads.push(thread);
    return thread;
  }
}
