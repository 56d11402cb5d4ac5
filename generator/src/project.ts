import type { Emitter } from "./emitter";

/** A folder of native code, with the emitters that write its generated part. */
export interface Project {
  name: string;
  directory: string;
  kind: "layer" | "native";
  emitters: Emitter[];
  /** For a meta-layer, the names of the layers that it turns on. */
  components?: string[];
  /** After the emitters have run: the fix for what the compiler or linker said, where one is known. */
  explainBuildFailure?(output: string): string | undefined;
}

export interface ProjectConfig {
  name: string;
  emitters: Emitter[];
}

/** Declares, in `project.config.ts`, native code that is no layer and brings its own CMakeLists.txt. */
export function defineProject(config: ProjectConfig): ProjectConfig {
  return config;
}
