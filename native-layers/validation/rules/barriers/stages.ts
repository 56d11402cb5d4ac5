// Stages against features and queues. The older masks are the low half of the newer, so these serve both.
import { features, has, hasAny, must, queueFamily } from "@vkstrata/rules";

type Stages = number | bigint;

const TESSELLATION_STAGES =
  VK_PIPELINE_STAGE_2_TESSELLATION_CONTROL_SHADER_BIT | VK_PIPELINE_STAGE_2_TESSELLATION_EVALUATION_SHADER_BIT;

export const GRAPHICS_SHADER_STAGES =
  VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT |
  TESSELLATION_STAGES |
  VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT |
  VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT |
  VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT;

export const GRAPHICS_STAGES =
  GRAPHICS_SHADER_STAGES |
  VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT |
  VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT |
  VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT |
  VK_PIPELINE_STAGE_2_TRANSFORM_FEEDBACK_BIT_EXT |
  VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT |
  VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT |
  VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT |
  VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT;

const GRAPHICS_OR_COMPUTE_STAGES =
  VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT | VK_PIPELINE_STAGE_2_CONDITIONAL_RENDERING_BIT_EXT;

export const hasHost = (stages: Stages): boolean => hasAny(BigInt(stages), VK_PIPELINE_STAGE_2_HOST_BIT);

/** `member` is the word in the two IDs. */
export function checkStageFeatures(stages: Stages, member: string, geometry: string, tessellation: string): void {
  if (!hasAny(BigInt(stages), VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT | TESSELLATION_STAGES)) return;
  if (hasAny(BigInt(stages), VK_PIPELINE_STAGE_2_GEOMETRY_SHADER_BIT))
    must(`${member}-${geometry}`, features.geometryShader, `${stages} needs the feature geometryShader`);
  if (hasAny(BigInt(stages), TESSELLATION_STAGES))
    must(`${member}-${tessellation}`, features.tessellationShader, `${stages} needs the feature tessellationShader`);
}

export function checkStageMask(stages: number, member: string): void {
  checkStageFeatures(stages, member, "04090", "04091");
  if (stages === 0)
    must(`${member}-03937`, features.synchronization2, `${stages} can be empty only with the feature synchronization2`);
}

export function checkStageMask2(stages: bigint, member: string): void {
  checkStageFeatures(stages, member, "03929", "03930");
}

/** The stages that the call's queue family does not have. */
export function stagesOffQueue(): bigint {
  const { queueFlags } = queueFamily;
  if (has(queueFlags, VK_QUEUE_GRAPHICS_BIT))
    return has(queueFlags, VK_QUEUE_COMPUTE_BIT) ? 0n : VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
  if (has(queueFlags, VK_QUEUE_COMPUTE_BIT)) return GRAPHICS_STAGES;
  return GRAPHICS_STAGES | GRAPHICS_OR_COMPUTE_STAGES | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
}

export function checkOnQueue(id: string, stages: Stages, offQueue: bigint = stagesOffQueue()): void {
  must(id, !hasAny(BigInt(stages), offQueue), `${stages} has a stage that ${queueFamily.queueFlags} do not support`);
}
