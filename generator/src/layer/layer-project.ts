import { resolve } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import { z } from "zod";
import { surveyLayer } from "../changes/survey";
import type { Emitter } from "../emitter";
import { loadConfig, type LoadedConfig } from "../load-config";
import type { Project } from "../project";
import { withRules } from "../rules";
import { layerSchema, moduleSchema, type Module } from "./config";
import { layerEmitters } from "./emitters";
import { explainHookFailure } from "./explain-failure";
import { metaLayerProject } from "./meta-layer";
import { resolveLayer, type ResolvedLayer } from "./resolve-layer";

const RUNTIME_MODULES = resolve(__dirname, "../../../native-layers/runtime/src/strata/modules/index.ts");

let runtimeModules: Promise<LoadedConfig<Module[]>> | undefined;

export async function loadLayerProject(directory: string, file: string): Promise<Project> {
  const { config: declared, configFiles } = await loadConfig(file, layerSchema);
  const config = withRules(declared, directory);
  if (config.components) return { ...metaLayerProject(directory, file, config, config.components), configFiles };
  const { config: modules } = await (runtimeModules ??= loadConfig(RUNTIME_MODULES, z.array(moduleSchema)));

  let last: { vk: VulkanObject; layer: ResolvedLayer } | undefined;
  const standard = layerEmitters.map((emitter): Emitter => ({
    name: emitter.name,
    emit({ vk }) {
      try {
        if (last?.vk !== vk) last = { vk, layer: resolveLayer(vk, config, modules) };
        return emitter.emit(last.layer, vk);
      } catch (error) {
        throw error instanceof UserError ? new UserError(`${file}: ${error.message}`) : error;
      }
    },
  }));
  return {
    name: config.name,
    directory,
    kind: "layer",
    configFiles,
    // The rules come first, so that their mistakes are not taken for those of the config.
    emitters: [...config.emitters, ...standard],
    survey: (input) => surveyLayer(input, config, modules),
    explainBuildFailure: (output) => last && explainHookFailure(last.layer, last.vk, output),
  };
}
