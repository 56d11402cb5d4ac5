import { VK } from "../bindings/tables";
import type {
  VkBuffer,
  VkBufferView,
  VkDescriptorPool,
  VkDescriptorSet,
  VkDescriptorSetLayout,
  VkDescriptorSetLayoutBinding,
  VkImageView,
  VkPipelineLayout,
  VkSampler,
  VkWriteDescriptorSet,
} from "../generated/vulkan";
import type { GpuBase } from "./base";

/** A binding, numbered by its place and seen by all stages. With a resource, all its descriptors are written. */
export interface Binding extends VkDescriptorSetLayoutBinding {
  descriptorType: number;
  buffer?: VkBuffer;
  range?: number | bigint;
  bufferView?: VkBufferView;
  imageView?: VkImageView;
  /** GENERAL for a storage image, else SHADER_READ_ONLY_OPTIMAL. */
  imageLayout?: number;
  sampler?: VkSampler;
}

export interface DescriptorSet {
  set: VkDescriptorSet;
  setLayout: VkDescriptorSetLayout;
  /** It has room for `maxSets` such sets. */
  pool: VkDescriptorPool;
  /** With this set alone, and 128 bytes of push constants for all stages. */
  pipelineLayout: VkPipelineLayout;
}

const PUSH_CONSTANT_BYTES = 128;

export function makeDescriptorSet(
  { strict: vk }: GpuBase,
  bindings: readonly Binding[],
  maxSets: number,
): DescriptorSet {
  const stages = VK.SHADER_STAGE_ALL;
  const pBindings = bindings.map(
    ({ binding, descriptorType, descriptorCount = 1, stageFlags = stages, pImmutableSamplers }, index) => ({
      binding: binding ?? index,
      descriptorType,
      descriptorCount,
      stageFlags,
      pImmutableSamplers,
    }),
  );
  const setLayout = vk.vkCreateDescriptorSetLayout({ pCreateInfo: { pBindings } });
  const pPoolSizes = pBindings.map((each) => ({
    type: each.descriptorType,
    descriptorCount: each.descriptorCount * maxSets,
  }));
  const pool = vk.vkCreateDescriptorPool({ pCreateInfo: { maxSets, pPoolSizes } });
  const [set = 0n] = vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool: pool, pSetLayouts: [setLayout] } });
  const pDescriptorWrites = bindings.flatMap((given, index) => {
    const write = resourcesOf(given);
    return write
      ? [{ ...write, dstSet: set, dstBinding: given.binding ?? index, descriptorType: given.descriptorType }]
      : [];
  });
  if (pDescriptorWrites.length > 0) vk.vkUpdateDescriptorSets({ pDescriptorWrites });
  const pPushConstantRanges = [{ stageFlags: stages, size: PUSH_CONSTANT_BYTES }];
  const pipelineLayout = vk.vkCreatePipelineLayout({ pCreateInfo: { pSetLayouts: [setLayout], pPushConstantRanges } });
  return { set, setLayout, pool, pipelineLayout };
}

function resourcesOf(binding: Binding): VkWriteDescriptorSet | undefined {
  const {
    descriptorType,
    descriptorCount = 1,
    buffer,
    range = VK.WHOLE_SIZE,
    bufferView,
    imageView,
    sampler,
  } = binding;
  const isStorage = descriptorType === VK.DESCRIPTOR_TYPE_STORAGE_IMAGE;
  const { imageLayout = isStorage ? VK.IMAGE_LAYOUT_GENERAL : VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL } = binding;
  const repeated = <Item>(item: Item): Item[] => new Array<Item>(descriptorCount).fill(item);
  if (buffer !== undefined) return { pBufferInfo: repeated({ buffer, range }) };
  if (bufferView !== undefined) return { pTexelBufferView: repeated(bufferView) };
  if (imageView !== undefined || sampler !== undefined)
    return { pImageInfo: repeated({ imageView, imageLayout, sampler }) };
  return undefined;
}
