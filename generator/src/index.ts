export type { Emitter, EmitterInput, OutputFile } from "./emitter";
export { defineProject, type Project, type ProjectConfig } from "./project";
export { generate, type GenerateOptions, type GenerateResult } from "./generate";
export { renderTemplate } from "./template";
export { registryEmitters } from "./emitters";
export { defineLayer, defineModule, type CommandPredicate, type LayerConfig, type ModuleConfig } from "./layer/config";
export { loadProject } from "./load-project";
export { runtimeEmitters } from "./runtime";
