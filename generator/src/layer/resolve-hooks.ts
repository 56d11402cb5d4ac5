import { resolveAlias, type Command, type VulkanObject } from "@vkstrata/model";
import { didYouMean, UserError } from "@vkstrata/registry";
import type { CommandPredicate, HookConfig, Module } from "./config";

/** A C++ function that the author of a layer or module defines. */
export interface Handler {
  name: string;
  /** Its declaration is `${result} ${name}(${parameters})`. */
  result: string;
  parameters: string;
  doc: string;
  /** Canonical names. None for an event. */
  commands: string[];
  kind: "command" | "group" | "event";
}

export type LayerEvent = Module["events"][number];

const UNHOOKABLE = new Set([
  "vkGetInstanceProcAddr",
  "vkGetDeviceProcAddr",
  "vkEnumerateInstanceVersion",
  "vkEnumerateInstanceLayerProperties",
  "vkEnumerateInstanceExtensionProperties",
  "vkEnumerateDeviceLayerProperties",
]);

function isHookable(vk: VulkanObject, command: Command): boolean {
  const dispatched = vk.handles[command.params[0]?.type ?? ""]?.dispatchable === true;
  return !UNHOOKABLE.has(command.name) && (dispatched || command.name === "vkCreateInstance");
}

/** The canonical commands that reach a layer. */
export function hookableCommands(vk: VulkanObject): Command[] {
  return Object.values(vk.commands).filter((command) => command.alias === null && isHookable(vk, command));
}

export function eventParameters({ parameters }: LayerEvent): string {
  return Object.entries(parameters)
    .map(([name, type]) => `${type} ${name}`)
    .join(", ");
}

export function commandHandler(command: Command): Handler {
  return {
    kind: "command",
    name: command.name,
    result: command.returnType,
    parameters: [`Call<PFN_${command.name}>& call`, ...command.params.map((param) => param.cDeclaration)].join(", "),
    doc: "",
    commands: [command.alias ?? command.name],
  };
}

/** The handlers that a list of hooks asks for, in its order. */
export function resolveHooks(vk: VulkanObject, hooks: HookConfig[], events: LayerEvent[]): Handler[] {
  const find = (name: string): Command => {
    const command = vk.commands[name];
    if (command && isHookable(vk, command)) return command;
    if (command) throw new UserError(`${name} cannot be hooked: the loader does not pass it through layers.`);
    const known = [...Object.keys(vk.commands), ...events.map((event) => event.name)];
    throw new UserError(
      `Vulkan ${vk.headerVersionComplete} has no command ${JSON.stringify(name)}.${didYouMean(name, known)}\n` +
        `If only other releases have it, write { command: ${JSON.stringify(name)}, optional: true }.`,
    );
  };
  const select = (predicate: CommandPredicate): Command[] => hookableCommands(vk).filter((each) => predicate(each, vk));

  const handlers = hooks.flatMap((hook): Handler[] => {
    if (typeof hook === "string") {
      const event = events.find(({ name }) => name === hook);
      if (!event) return [commandHandler(find(hook))];
      return [{ ...event, kind: "event", result: "void", parameters: eventParameters(event), commands: [] }];
    }
    if ("each" in hook) return select(hook.each).map(commandHandler);
    if ("command" in hook)
      return hook.optional && !vk.commands[hook.command] ? [] : [commandHandler(find(hook.command))];
    const chosen = Array.isArray(hook.commands) ? hook.commands.map(find) : select(hook.commands);
    const commands = [...new Set(chosen.map(({ name }) => resolveAlias(vk, name)))];
    return [
      { kind: "group", name: hook.name, result: "void", parameters: "AnyCall& call", doc: listed(commands), commands },
    ];
  });
  rejectRepeats(handlers);
  return handlers;
}

function listed(commands: string[]): string {
  const SHOWN = 4;
  if (commands.length === 0) return "No command of this release matches.";
  const more = commands.length > SHOWN ? ` and ${commands.length - SHOWN} more` : "";
  return `For ${commands.slice(0, SHOWN).join(", ")}${more}.`;
}

function rejectRepeats(handlers: Handler[]): void {
  const seen = new Map<string, string>();
  for (const { kind, name, commands } of handlers) {
    const key = kind === "command" ? commands.join() : name;
    const earlier = seen.get(key);
    if (earlier === name) throw new UserError(`${name} is listed twice in hooks. Remove one.`);
    if (earlier) throw new UserError(`${earlier} and ${name} are one command, and a hook covers aliases. Remove one.`);
    seen.set(key, name);
  }
}
