import type { VulkanObject } from "@vkstrata/model";
import type { OutputFile } from "../../emitter";
import type { ResolvedLayer } from "../resolve-layer";

/** An emitter that every layer has. */
export interface LayerEmitter {
  name: string;
  emit(layer: ResolvedLayer, vk: VulkanObject): OutputFile[];
}
