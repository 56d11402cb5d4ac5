import type { VulkanObject } from "@vkstrata/model";
import { didYouMean, UserError } from "@vkstrata/registry";
import { z } from "zod";
import { POSITIONS, type Layer, type Module } from "./config";
import { identifier, snakeCase } from "./naming";
import { resolveHooks, type Handler, type LayerEvent } from "./resolve-hooks";
import { settingSchema, type SettingConfig } from "./setting-config";

/** A module, or the layer's own hooks, with everything looked up in one release. */
export interface Stage {
  module: Module;
  /** The C++ namespace that holds its `hooks` and `Settings`. */
  namespace: string;
  /** The generated header that declares them. */
  header: string;
  handlers: Handler[];
}

export interface ResolvedLayer {
  config: Layer;
  /** In the order in which a call passes them. */
  stages: Stage[];
  own: Stage;
  /** The modules that layer.config.ts itself declares. */
  ownModules: Stage[];
  settings: Record<string, SettingConfig>;
  needs: Layer["needs"];
  provides: string[];
}

export function resolveModule(vk: VulkanObject, module: Module, visible: Module[]): Stage {
  const name = snakeCase(module.name);
  const events = visible.flatMap((each) => each.events);
  const handlers = resolveHooks(vk, module.hooks, events);
  return { module, namespace: `strata::${identifier(name)}`, header: `modules/${name}.h`, handlers };
}

/** The names of the modules that a stage needs: those it lists, and those that its hooks imply. */
export function modulesBehind(vk: VulkanObject, { module, handlers }: Stage, visible: Module[]): string[] {
  const raises = (other: Module): boolean =>
    other.events.some((event) => handlers.some(({ kind, name }) => kind === "event" && name === event.name));
  const onCommandBuffers = handlers.some(({ commands }) =>
    commands.some((name) => vk.commands[name]?.params[0]?.type === "VkCommandBuffer"),
  );
  const implied = [...visible.filter(raises).map(({ name }) => name), ...(onCommandBuffers ? ["command-buffers"] : [])];
  return [...new Set([...module.uses, ...implied])].filter((name) => name !== module.name);
}

export function resolveLayer(vk: VulkanObject, config: Layer, runtimeModules: Module[]): ResolvedLayer {
  const declared = config.uses.filter((use) => typeof use !== "string");
  const visible = [...runtimeModules, ...declared];
  const repeated = declared.find((module) => visible.find(({ name }) => name === module.name) !== module);
  if (repeated) throw new UserError(`There is a module "${repeated.name}" already. Give this one another name.`);
  rejectRepeatedEvents(runtimeModules, declared);

  const uses = config.uses.map((use) => (typeof use === "string" ? use : use.name));
  // The empty name keeps a layer apart from a module that is called the same.
  const ownModule: Module = { ...config, name: "", uses, position: "middle", always: false, includes: [], events: [] };
  const own = { ...resolveModule(vk, ownModule, visible), namespace: "strata", header: "hooks.h" };

  const chosen = new Map<Module, Stage>();
  const include = (name: string): void => {
    const module = visible.find((each) => each.name === name);
    if (!module) {
      const names = visible.filter(({ always }) => !always).map((each) => each.name);
      throw new UserError(`There is no module ${JSON.stringify(name)}.${didYouMean(name, names)}`);
    }
    if (chosen.has(module)) return;
    const stage = resolveModule(vk, module, visible);
    chosen.set(module, stage);
    modulesBehind(vk, stage, visible).forEach(include);
  };
  visible.filter(({ always }) => always).forEach(({ name }) => include(name));
  modulesBehind(vk, own, visible).forEach(include);

  const stages = [...visible.flatMap((module) => chosen.get(module) ?? []), own].sort(
    (a, b) => POSITIONS.indexOf(a.module.position) - POSITIONS.indexOf(b.module.position),
  );
  const gather = (pick: (module: Module) => string[]): string[] => [
    ...new Set(stages.flatMap(({ module }) => pick(module))),
  ];
  return {
    config,
    stages,
    own,
    ownModules: declared.flatMap((module) => chosen.get(module) ?? []),
    settings: mergeSettings([own, ...stages.filter((stage) => stage !== own)], config),
    needs: { extensions: gather(({ needs }) => needs.extensions), features: gather(({ needs }) => needs.features) },
    provides: gather(({ provides }) => provides),
  };
}

/** Hooks know an event by its name alone. Modules may share one if they agree on its parameters. */
function rejectRepeatedEvents(runtimeModules: Module[], declared: Module[]): void {
  const typesOf = ({ parameters }: LayerEvent): string => Object.values(parameters).join().replace(/\s/g, "");
  for (const module of declared) {
    for (const event of module.events) {
      const clashesIn = (other: Module): boolean => {
        const mayShare = other !== module;
        const namesakes = other.events.filter((each) => each !== event && each.name === event.name);
        return namesakes.some((each) => !mayShare || typesOf(each) !== typesOf(event));
      };
      const owner = [...runtimeModules, ...declared.slice(0, declared.indexOf(module) + 1)].find(clashesIn);
      if (owner) {
        throw new UserError(
          `The ${owner.name} module has an event ${event.name} already. Give that of ${module.name} another name.`,
        );
      }
    }
  }
}

function mergeSettings(stages: Stage[], { defaults, replaces }: Layer): Record<string, SettingConfig> {
  const settings = new Map<string, SettingConfig>();
  for (const { module } of stages) {
    for (const [key, setting] of Object.entries(module.settings)) {
      if (settings.has(key)) {
        throw new UserError(
          `The ${module.name} module has a setting ${key} too. Rename yours, or list it in defaults.`,
        );
      }
      settings.set(key, setting);
    }
  }
  const existing = (place: string, key: string): SettingConfig => {
    const setting = settings.get(key);
    if (!setting) throw new UserError(`${place}: there is no setting ${key}.${didYouMean(key, [...settings.keys()])}`);
    return setting;
  };
  for (const [key, name] of Object.entries(replaces.settings ?? {})) {
    settings.set(key, { ...existing("replaces.settings", key), replaces: name });
  }
  for (const [key, value] of Object.entries(defaults)) {
    const changed = settingSchema.safeParse({ ...existing("defaults", key), default: value });
    if (!changed.success) throw new UserError(`defaults.${key}:\n${z.prettifyError(changed.error)}`);
    settings.set(key, changed.data);
  }
  return Object.fromEntries(settings);
}
