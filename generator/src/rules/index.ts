import { existsSync } from "node:fs";
import { join } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import type { Emitter } from "../emitter";
import { moduleSchema, type Layer } from "../layer/config";
import type { CompiledRules } from "./compile";
import { commandsToHook, ruleFiles } from "./files";

const RUNTIME_MODULE = "rules";

/** A layer with a `rules/` folder gets the hooks that run them, where it lists "rules" in `uses` or else last. */
export function withRules(config: Layer, directory: string): Layer {
  const folder = join(directory, "rules");
  if (!existsSync(folder)) return config;

  let last: { vk: VulkanObject; compiled: CompiledRules; commands: Set<string> } | undefined;
  const compiledFor = (vk: VulkanObject): NonNullable<typeof last> => {
    if (last?.vk === vk) return last;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- ts-morph is slow to load, and most layers have no rules.
    const { compileRules } = require("./compile") as typeof import("./compile");
    const compiled = compileRules(vk, folder, { ...config.rules, settings: config.settings });
    return (last = { vk, compiled, commands: commandsToHook(vk, compiled, config.rules) });
  };

  const module = moduleSchema.parse({ name: "rule-hooks", uses: [RUNTIME_MODULE] });
  module.hooks = [{ each: ({ name }, vk) => compiledFor(vk).commands.has(name) }];
  const emitter: Emitter = { name: "rules", emit: ({ vk }) => ruleFiles(vk, compiledFor(vk).compiled, config.rules) };
  const place = config.uses.indexOf(RUNTIME_MODULE);
  return {
    ...config,
    uses: config.uses.toSpliced(place < 0 ? config.uses.length : place, 0, module),
    emitters: [emitter, ...config.emitters],
  };
}
