// Groups of descriptor types.
import { has, must, oneOf, queueFamily } from "@vkstrata/rules";

export const isUniform = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC);
export const isStorage = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC);
export const isDynamic = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC);
export const isTexelBuffer = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER);
export const isSampled = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
export const hasSampler = (type: number): boolean =>
  oneOf(type, VK_DESCRIPTOR_TYPE_SAMPLER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
export const hasImage = (type: number): boolean =>
  isSampled(type) || oneOf(type, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT);
export const isInline = (type: number): boolean => type === VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;

export const PUSHED = VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
export const AFTER_BIND_LAYOUT = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
export const AFTER_BIND_POOL = VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT;

export function checkBindPoint(id: string, bindPoint: number): void {
  const needed = bindPoint === VK_PIPELINE_BIND_POINT_GRAPHICS ? VK_QUEUE_GRAPHICS_BIT : VK_QUEUE_COMPUTE_BIT;
  must(id, has(queueFamily.queueFlags, needed), `${bindPoint} is not supported by ${queueFamily.queueFlags}`);
}
