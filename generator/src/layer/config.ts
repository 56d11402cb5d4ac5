import type { Command, VulkanObject } from "@vkstrata/model";
import { z } from "zod";
import type { Emitter } from "../emitter";
import { replacedNameSchema, settingsSchema } from "./setting-config";

/** Chooses among the canonical commands that can be hooked. */
export type CommandPredicate = (command: Command, vk: VulkanObject) => boolean;

const isFunction = (value: unknown): boolean => typeof value === "function";
const handlerName = z.string().regex(/^on[A-Z]\w*$/, 'start it with "on", as in onDraw');

export const LAYER_NAME = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
export const MAX_LAYER_NAME_LENGTH = 64;
const name = z
  .string()
  .max(MAX_LAYER_NAME_LENGTH)
  .regex(LAYER_NAME, "use lower-case letters, digits and hyphens, as in my-layer");

export const emitterSchema = z.custom<Emitter>(
  (value) => typeof (value as Partial<Emitter> | null)?.name === "string" && isFunction((value as Emitter).emit),
  "an emitter is { name, emit(input) }",
);

const hook = z.union(
  [
    /** A command, under any of its names, or an event such as `onFrameEnd`. */
    z.string(),
    /** A command that some releases lack. */
    z.strictObject({ command: z.string(), optional: z.boolean() }),
    /** One function for many commands, which it sees without their parameters. */
    z.strictObject({
      name: handlerName,
      commands: z.union([z.array(z.string()), z.custom<CommandPredicate>(isFunction)]),
    }),
    /** Commands that each get a function with their own parameters, which an emitter usually writes. */
    z.strictObject({ each: z.custom<CommandPredicate>(isFunction) }),
  ],
  'give the name of a command or event, { name: "onSomething", commands }, { command, optional } or { each }',
);

const shared = {
  name,
  hooks: z.array(hook).default([]),
  settings: settingsSchema.default({}),
  /** Turned on for the layer's own use wherever the driver has them. */
  needs: z
    .strictObject({ extensions: z.array(z.string()).default([]), features: z.array(z.string()).default([]) })
    .prefault({}),
  /** Extensions that the layer implements where nothing below it does. */
  provides: z.array(z.string()).default([]),
};

/** From the program's side to the driver's. A layer's own hooks come between `middle` and `inner`. */
export const POSITIONS = ["first", "outer", "middle", "inner", "last"] as const;

export const moduleSchema = z.strictObject({
  ...shared,
  position: z.enum(POSITIONS).default("middle"),
  /** Part of every layer. */
  always: z.boolean().default(false),
  /** The names of the runtime's modules that this one builds on. */
  uses: z.array(z.string()).default([]),
  /** Headers that the module's users need. */
  includes: z.array(z.string()).default([]),
  /** What the module tells the layer, and other modules, that list the event among their hooks. */
  events: z
    .array(z.strictObject({ name: handlerName, parameters: z.record(z.string(), z.string()), doc: z.string() }))
    .default([]),
});

export const TOOL_PURPOSES = [
  "validation",
  "profiling",
  "tracing",
  "additional_features",
  "modifying_features",
] as const;

/** VK_MAX_DESCRIPTION_SIZE, less the terminator. */
const MAX_DESCRIPTION_BYTES = 255;

/** The loader and the runtime would cut at a byte, which may lie inside a character. */
function fitDescription(text: string): string {
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(MAX_DESCRIPTION_BYTES)).read);
}

export const layerSchema = z.strictObject({
  ...shared,
  description: z.string().min(1).max(MAX_DESCRIPTION_BYTES).transform(fitDescription),
  /** What vkGetPhysicalDeviceToolProperties says that the layer is for. */
  purposes: z.array(z.enum(TOOL_PURPOSES)).default(["tracing"]),
  /** Hooks get core commands above the version in use, for which the loader would otherwise call a null pointer. */
  catchesAbsentCore: z.boolean().default(false),
  /** The runtime's modules by name, and the layer's own, which a call passes in this order. */
  uses: z.array(z.union([z.string(), moduleSchema])).default([]),
  /** Other defaults for the settings of modules. */
  defaults: z.record(z.string(), z.unknown()).default({}),
  /** The tool whose settings this layer also reads, for those of its own that say what they replace. */
  replaces: z
    .strictObject({
      layer: z.string().optional(),
      config: z
        .strictObject({ file: z.string(), pathVariable: z.string().optional(), format: z.enum(["json", "words"]) })
        .optional(),
      /** Turns the implicit layer on, in place of VK_STRATA_<NAME>_ENABLE. */
      enableVariable: z.string().optional(),
      /** What that tool called the settings of modules. */
      settings: z.record(z.string(), replacedNameSchema).optional(),
    })
    .default({}),
  /** For the files in `rules/`. */
  rules: z
    .strictObject({
      /** The release whose names they use. In another, a rule that names what is absent is left out, and is no error. */
      writtenFor: z
        .string()
        .regex(/^\d+\.\d+\.\d+$/, 'give a release such as "1.3.239"')
        .optional(),
      /** Those that they allow for. Any other silences the valid-usage rules that it could affect. */
      reviewedExtensions: z.array(z.string()).default([]),
      /** Commands for which the layer's own hook calls `rules::check`, which spares them a hook for the rules. */
      calledDirectly: z.custom<CommandPredicate>(isFunction).optional(),
    })
    .prefault({}),
  /** They run with the standard ones, and what they write ending in `.cpp` is compiled into the layer. */
  emitters: z.array(emitterSchema).default([]),
  /** `vkstrata run` and `env` put the layer below all others, whatever the order given. */
  nearestDriver: z.boolean().default(false),
  /** Makes it a meta-layer, with no code of its own: vkstrata's layers that it turns on, from the program down. */
  components: z.array(name).min(1).optional(),
});

export type HookConfig = z.infer<typeof hook>;
export type LayerConfig = z.input<typeof layerSchema>;
export type ModuleConfig = z.input<typeof moduleSchema>;
export type Layer = z.output<typeof layerSchema>;
export type Module = z.output<typeof moduleSchema>;

/** Declares a layer, as the default export of `layer.config.ts`. */
export function defineLayer(config: LayerConfig): LayerConfig {
  return config;
}

/** Declares a set of hooks with its own settings and C++ namespace. */
export function defineModule(config: ModuleConfig): ModuleConfig {
  return config;
}
