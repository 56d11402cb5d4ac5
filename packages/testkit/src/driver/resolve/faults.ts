import { resolveAlias, type Command, type VulkanObject } from "@vkstrata/model";
import type { FailCall, Fault, Trigger } from "../faults";
import { FUTURE_COMMANDS } from "../future-commands";
import type { WireObject } from "../wire";
import { checkInteger, checkKeys, refuse, refuseName } from "./errors";
import { encodeInteger, namesOf } from "./values";

const TRIGGER_KEYS = ["kind", "command", "where", "nth", "times"] as const;
const KINDS = ["failCall", "blockCall", "blockReturn", "hang", "loseDevice", "repeatHandle", "reuseHandles"];

/** The name that stands for a command and its aliases. */
export function canonicalCommand(vk: VulkanObject, name: string, path: string): string {
  return Object.values<string>(FUTURE_COMMANDS).includes(name) ? name : findCommand(vk, name, path).name;
}

export function resolveFault(vk: VulkanObject, fault: Fault, path: string): WireObject {
  const { kind } = fault;
  switch (kind) {
    case "failCall":
      checkKeys(path, fault, [...TRIGGER_KEYS, "result", "element"]);
      return { kind, ...resolveTrigger(vk, fault, path), ...resolveFailure(vk, fault, path) };
    case "blockCall":
    case "blockReturn":
      checkKeys(path, fault, TRIGGER_KEYS);
      return { kind, ...resolveTrigger(vk, fault, path) };
    case "loseDevice":
      checkKeys(path, fault, TRIGGER_KEYS);
      return { kind, ...resolveQueueTrigger(vk, fault, path) };
    case "hang":
      checkKeys(path, fault, [...TRIGGER_KEYS, "durationMs", "thenLoseDevice"]);
      return {
        kind,
        ...resolveQueueTrigger(vk, fault, path),
        durationMs:
          fault.durationMs === undefined ? undefined : checkInteger(`${path}.durationMs`, fault.durationMs, 1),
        thenLoseDevice: Boolean(fault.thenLoseDevice),
      };
    case "repeatHandle":
      checkKeys(path, fault, ["kind", "type", "times"]);
      return { kind, objectType: objectType(vk, fault.type, false, path), times: resolveTimes(fault.times, path) };
    case "reuseHandles":
      checkKeys(path, fault, ["kind", "type"]);
      return { kind, objectType: objectType(vk, fault.type, true, path) };
    default:
      return refuseName(path, "kind of fault", String(kind), KINDS);
  }
}

function findCommand(vk: VulkanObject, name: string, path: string): Command {
  return vk.commands[resolveAlias(vk, name)] ?? refuseName(path, "command", String(name), Object.keys(vk.commands));
}

function resolveTimes(times = 1, path: string): bigint {
  return times === Infinity ? 2n ** 64n - 1n : BigInt(checkInteger(`${path}.times`, times, 1));
}

function resolveTrigger(vk: VulkanObject, trigger: Trigger, path: string): WireObject {
  const { name, params } = findCommand(vk, trigger.command, path);
  const where = Object.entries(trigger.where ?? {}).map(([key, value]) => {
    const here = `${path}.where.${key}`;
    const param = params.find((candidate) => candidate.name === key);
    if (!param) refuseName(here, `parameter of ${name} named`, key, namesOf(params));
    if (param.pointer || param.fixedSizeArray.length > 0 || param.type === "float") {
      refuse(here, "only integers, enums, flags and handles can be matched.");
    }
    return [key, encodeInteger(vk, param.type, value, here)] as const;
  });
  const nth = checkInteger(`${path}.nth`, trigger.nth ?? 1, 1);
  return { command: name, where: Object.fromEntries(where), skip: nth - 1, times: resolveTimes(trigger.times, path) };
}

function resolveQueueTrigger(vk: VulkanObject, trigger: Trigger, path: string): WireObject {
  if (!findCommand(vk, trigger.command, path).name.startsWith("vkCmd")) {
    refuse(path, `a queue never executes ${trigger.command}. Choose a vkCmd command, or use failCall or blockCall.`);
  }
  return resolveTrigger(vk, trigger, path);
}

function resolveFailure(vk: VulkanObject, { command, result, element }: FailCall, path: string): WireObject {
  const { name, returnType, params } = findCommand(vk, command, path);
  if (returnType !== "VkResult") refuse(path, `${name} returns no VkResult, so it cannot fail.`);
  if (element !== undefined && !params.some((param) => param.name === "createInfoCount")) {
    refuse(`${path}.element`, `${name} makes no batch of pipelines or shaders. Leave "element" out.`);
  }
  return {
    result: encodeInteger(vk, "VkResult", result ?? refuse(path, 'give a "result".'), `${path}.result`),
    element: element === undefined ? undefined : checkInteger(`${path}.element`, element, 0),
  };
}

function objectType(vk: VulkanObject, type: string, allowDispatchable: boolean, path: string): bigint {
  const handle = vk.handles[resolveAlias(vk, type)] ?? refuseName(path, "handle type", type, Object.keys(vk.handles));
  if (handle.dispatchable && !allowDispatchable) refuse(path, `${type} is dispatchable, so two cannot share a value.`);
  return encodeInteger(vk, "VkObjectType", handle.type, path);
}
