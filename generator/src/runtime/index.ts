import type { Emitter } from "../emitter";
import { moduleSchema, type ModuleConfig } from "../layer/config";
import { stageHeader } from "../layer/emitters/hooks";
import { modulesBehind, resolveModule } from "../layer/resolve-layer";
import { dispatch } from "./dispatch";
import { records } from "./records";

/** What the runtime library needs besides `registryEmitters`. */
export function runtimeEmitters(configs: ModuleConfig[]): Emitter[] {
  const moduleHeaders: Emitter = {
    name: "modules",
    emit({ vk }) {
      const modules = configs.map((config) => moduleSchema.parse(config));
      const stages = modules.map((module) => resolveModule(vk, module, modules));
      return stages.map((stage) => {
        const names = modulesBehind(vk, stage, modules);
        const behind = stages.filter(({ module }) => names.includes(module.name)).map(({ header }) => header);
        return stageHeader(stage, behind);
      });
    },
  };
  return [dispatch, records, moduleHeaders];
}
