export type { Emitter, EmitterInput, OutputFile } from "./emitter";
export { defineProject, type Project, type ProjectConfig } from "./project";
