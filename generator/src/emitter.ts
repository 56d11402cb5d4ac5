import type { VulkanObject } from "@vkstrata/model";
import type { RegistryLocation } from "@vkstrata/registry";

export interface OutputFile {
  /** Relative to the project's folder of generated files. */
  path: string;
  text: string;
}

export interface EmitterInput {
  vk: VulkanObject;
  registry: RegistryLocation;
  /** Where the project's own templates are found. */
  projectDirectory: string;
}

/** One function from the model to files. It never sees XML and never writes to disk. */
export interface Emitter {
  /** What `vkstrata gen --only` takes. */
  name: string;
  emit(input: EmitterInput): OutputFile[];
}
