// What one release makes of a layer's declaration. Unlike generating, this works for a release that lacks a name.
import type { VulkanObject } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import type { EmitterInput } from "../emitter";
import type { HookConfig, Layer, Module } from "../layer/config";
import { resolveHooks } from "../layer/resolve-hooks";
import { resolveLayer } from "../layer/resolve-layer";
import { resolveFeature } from "../layer/resolve-needs";

/** One hook on one command. */
export interface Catch {
  /** Empty for the layer's own hooks. */
  module: string;
  /** The function of a group. Empty where the command has a function to itself. */
  group: string;
  /** The names of the command that the config gives. None where a predicate chose it. */
  names: string[];
}

export interface RuleSummary {
  /** The place of the rule that checks each ID. */
  checked: Record<string, string>;
  /** `file:line: reason` */
  leftOut: string[];
}

export interface LayerSurvey {
  modules: string[];
  /** By canonical command. */
  catches: Map<string, Catch[]>;
  /** The commands, extensions and features that the layer cannot do without, and that the release lacks. */
  lacks: string[];
  rules: RuleSummary;
}

export function surveyLayer(input: EmitterInput, config: Layer, runtimeModules: Module[]): LayerSurvey {
  const { vk } = input;
  const rules = summarizeRules(input, config);
  const declared = config.uses.filter((use) => typeof use !== "string");
  const events = [...runtimeModules, ...declared].flatMap((module) => module.events);
  const isAbsent = (name: string): boolean => !vk.commands[name] && !events.some((event) => event.name === name);
  const tolerant = <Owner extends Layer | Module>(owner: Owner): Owner => ({
    ...owner,
    hooks: owner.hooks.flatMap((hook) => without(hook, isAbsent)),
  });
  const uses = config.uses.map((use) => (typeof use === "string" ? use : tolerant(use)));
  const { stages, needs, provides } = resolveLayer(vk, { ...tolerant(config), uses }, runtimeModules.map(tolerant));

  const catches = new Map<string, Catch[]>();
  for (const { module } of stages) {
    for (const hook of module.hooks) {
      for (const { kind, name, commands } of resolveHooks(vk, [hook], events)) {
        for (const command of commands) {
          const names = namesIn(hook).filter((each) => (vk.commands[each]?.alias ?? each) === command);
          const found = { module: module.name, group: kind === "group" ? name : "", names };
          catches.set(command, [...(catches.get(command) ?? []), found]);
        }
      }
    }
  }

  const modules = stages.map(({ module }) => module.name);
  const hooks = [config, ...[...runtimeModules, ...declared].filter(({ name }) => modules.includes(name))]
    .flatMap((owner) => owner.hooks)
    .filter((hook) => !(typeof hook === "object" && "optional" in hook && hook.optional));
  const lacks = [
    ...hooks.flatMap(namesIn).filter(isAbsent),
    ...[...needs.extensions, ...provides].filter((name) => !vk.extensions[name]),
    ...needs.features.filter((name) => !hasFeature(vk, name)),
  ];
  return { modules, catches, lacks: [...new Set(lacks)], rules };
}

function namesIn(hook: HookConfig): string[] {
  if (typeof hook === "string") return [hook];
  if ("command" in hook) return [hook.command];
  return "commands" in hook && Array.isArray(hook.commands) ? hook.commands : [];
}

function without(hook: HookConfig, isAbsent: (name: string) => boolean): HookConfig[] {
  if (typeof hook === "object" && "commands" in hook && Array.isArray(hook.commands)) {
    return [{ ...hook, commands: hook.commands.filter((name) => !isAbsent(name)) }];
  }
  return namesIn(hook).some(isAbsent) ? [] : [hook];
}

function hasFeature(vk: VulkanObject, name: string): boolean {
  try {
    resolveFeature(vk, name);
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

function summarizeRules(input: EmitterInput, { emitters }: Layer): RuleSummary {
  const files = emitters.find(({ name }) => name === "rules")?.emit(input);
  const summary = files?.find(({ path }) => path === "rules.json");
  return summary ? (JSON.parse(summary.text) as RuleSummary) : { checked: {}, leftOut: [] };
}
