import type { LayerSurvey } from "./changes/survey";
import type { Emitter, EmitterInput } from "./emitter";

/** A folder of native code, with the emitters that write its generated part. */
export interface Project {
  name: string;
  directory: string;
  kind: "layer" | "native";
  emitters: Emitter[];
  /** Its config file and all that this imports, wherever they are, packages aside. */
  configFiles?: string[];
  /** For a meta-layer, the names of the layers that it turns on. */
  components?: string[];
  /** For a layer with hooks, what they and its rules come to in a release. */
  survey?(input: EmitterInput): LayerSurvey;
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
