import { descriptorErrata } from "./descriptors";
import type { Erratum } from "./erratum";
import { pipelineStateErrata } from "./pipeline-states";
import { pipelineErrata } from "./pipelines";
import { rayTracingErrata } from "./ray-tracing";
import { renderingErrata } from "./rendering";
import { resourceErrata } from "./resources";
import { unconditionalErrata } from "./unconditional";

export type { Condition } from "./condition";
export type { Erratum } from "./erratum";

/** What the specification says about pointers and handles and vk.xml does not. Each target occurs once. */
export const errata: readonly Erratum[] = [
  descriptorErrata,
  pipelineErrata,
  pipelineStateErrata,
  rayTracingErrata,
  renderingErrata,
  resourceErrata,
  unconditionalErrata,
].flat(2);
