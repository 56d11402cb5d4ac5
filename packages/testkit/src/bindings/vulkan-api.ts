import type { Commands } from "../generated/vulkan";
import { defaultVia, type Caller, type CallOptions } from "./caller";
import type { Outcome } from "./invocation";
import { bindings } from "./tables";
import type { Members } from "./values";

type Functions<Returned extends "returns" | "outcome"> = {
  readonly [Name in keyof Commands]: (params?: Commands[Name]["params"]) => Commands[Name][Returned];
};

interface Helpers {
  /** The same commands, but none throws: each returns `result` and all its outputs, by name. */
  readonly try: Functions<"outcome">;
  /** The same commands, called in another way or on other handles. */
  with(options: CallOptions): Vulkan;
  /** As `try`, for a command that is chosen at run time or is newer than the types. */
  call(command: string, params?: Members): Outcome;
  /** The pointer that a call would use, or 0. Any name will do. */
  procAddress(command: string): bigint;
}

/** Every command, with its parameters by name. A call returns its output, or its result if it has none. */
export type Vulkan = Functions<"returns"> & Helpers;

export function vulkanApi(caller: Caller, options: CallOptions = {}): Vulkan {
  const call = (name: string, params: Members = {}): Outcome => caller.invoke(name, params, options, false);
  const helpers: Helpers = {
    try: commandProxy({}, call) as Functions<"outcome">,
    with: (more) => vulkanApi(caller, { ...options, ...more }),
    call,
    procAddress: (name) => procAddress(caller, name, options),
  };
  return commandProxy(helpers, (name, params = {}) =>
    returned(name, caller.invoke(name, params, options, true)),
  ) as Vulkan;
}

function commandProxy(members: object, invoke: (name: string, params?: Members) => unknown): unknown {
  return new Proxy(members, {
    get: (target, name): unknown =>
      typeof name === "string" && name.startsWith("vk")
        ? (params?: Members) => invoke(name, params)
        : Reflect.get(target, name),
  });
}

function returned(name: string, outcome: Outcome): unknown {
  const outputs = bindings().commands[name]?.params.filter(({ output, counter }) => output && !counter) ?? [];
  if (outputs.length > 1) return Object.fromEntries(outputs.map((output) => [output.name, outcome[output.name]]));
  return outcome[outputs[0]?.name ?? "result"];
}

function procAddress(caller: Caller, name: string, options: CallOptions): bigint {
  const command = bindings().commands[name];
  const isGlobal = command !== undefined && command.params[0]?.kind !== "handle";
  const owner = isGlobal && options.via === undefined ? {} : caller.ownerFor(undefined, options);
  const via = options.via ?? (command || owner.device === undefined ? defaultVia(name) : "device");
  return typeof via === "bigint" ? via : caller.procAddress(name, via, options.instance === 0n ? {} : owner);
}
