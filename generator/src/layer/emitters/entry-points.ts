import { resolveAlias, type Command, type VulkanObject } from "@vkstrata/model";
import { chainedStructsOf } from "../../runtime/extension-facts";
import { renderTemplate } from "../../template";
import { commandHandler, eventParameters, hookableCommands } from "../resolve-hooks";
import type { ResolvedLayer, Stage } from "../resolve-layer";
import { findExtension } from "../resolve-needs";
import type { LayerEmitter } from "./layer-emitter";

interface HidingHook {
  name: string;
  result: string;
  parameters: string;
  owner: string;
  arguments: string;
}

/** A hook for each command with a parameter to which a provided device extension can chain a struct. */
function hidingHooks(vk: VulkanObject, provides: string[]): HidingHook[] {
  const extensions = provides.map((name) => findExtension(vk, name)).filter(({ device }) => device);
  const carriers = new Set(extensions.flatMap((each) => chainedStructsOf(vk, each)).flatMap((each) => each.extends));
  const carries = (param: Command["params"][number]): boolean =>
    carriers.has(resolveAlias(vk, param.type)) && param.pointerLevels.length === 1 && param.stride === null;
  const countOf = ({ params }: Command, length: string | null): string => {
    const isPointer = params.some(({ name, pointer }) => name === length && pointer);
    return isPointer ? `${length} != nullptr ? *${length} : 0` : (length ?? "1");
  };
  return hookableCommands(vk)
    .filter((command) => command.params.some(carries))
    .map((command) => ({
      ...commandHandler(command),
      owner: command.params[0]?.name ?? "",
      arguments: command.params
        .map((param) => (carries(param) ? `hider.hide(${param.name}, ${countOf(command, param.length)})` : param.name))
        .join(", "),
    }));
}

/** By canonical command, the C++ expressions of its hooks in the order of the call. */
function hookLists(stages: Stage[], hiding: HidingHook[]): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  const add = (command: string, hook: string): void => void lists.set(command, [...(lists.get(command) ?? []), hook]);
  for (const { module, namespace, handlers } of stages) {
    for (const { kind, name, commands } of handlers) {
      const target = `${namespace}::hooks::${name}`;
      for (const command of commands) add(command, kind === "group" ? `&viaGroup<${target}>` : `&${target}`);
    }
    if (module.name === "extensions") for (const { name } of hiding) add(name, `&hiding::${name}`);
  }
  return lists;
}

function eventRelays({ stages }: ResolvedLayer): object[] {
  return stages.flatMap(({ module, namespace }) =>
    module.events.map((event) => ({
      name: event.name,
      namespace,
      parameters: eventParameters(event),
      arguments: Object.keys(event.parameters).join(", "),
      listeners: stages
        .filter(({ handlers }) => handlers.some(({ kind, name }) => kind === "event" && name === event.name))
        .map((stage) => stage.namespace),
    })),
  );
}

export const entryPoints: LayerEmitter = {
  name: "entry-points",
  emit(layer, vk) {
    const hiding = hidingHooks(vk, layer.provides);
    const commands = [...hookLists(layer.stages, hiding)].map(([name, hooks]) => ({
      name,
      hooks,
      spellings: [name, ...(vk.commands[name]?.aliases ?? [])],
    }));
    const text = renderTemplate("layer/entry_points.cpp.hbs", { hiding, commands, events: eventRelays(layer) });
    return [{ path: "entry_points.cpp", text }];
  },
};
