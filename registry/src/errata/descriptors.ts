import { all, any, fact, oneOf, within, type Condition } from "./condition";
import { readWhen, type Erratum } from "./erratum";

const WRITE = "VkWriteDescriptorSet";
const SAMPLERS = ["SAMPLER", "COMBINED_IMAGE_SAMPLER"];
const IMAGES = [
  "COMBINED_IMAGE_SAMPLER",
  "SAMPLED_IMAGE",
  "STORAGE_IMAGE",
  "INPUT_ATTACHMENT",
  "SAMPLE_WEIGHT_IMAGE_QCOM",
  "BLOCK_MATCH_IMAGE_QCOM",
];
const BUFFERS = ["UNIFORM_BUFFER", "STORAGE_BUFFER", "UNIFORM_BUFFER_DYNAMIC", "STORAGE_BUFFER_DYNAMIC"];

function typeIs(...types: string[]): Condition {
  return oneOf("descriptorType", ...types.map((type) => `VK_DESCRIPTOR_TYPE_${type}`));
}

const updatesSet = within("vkUpdateDescriptorSets");
const pushTakesSampler = fact("pushTakesSampler", "layout", "set", `${WRITE}.dstBinding`);

/** A binding's immutable samplers take the place of those that are written. */
const writesSampler = any(
  // Only a push may aim a write of plain samplers at immutable ones.
  all(updatesSet, any(typeIs("SAMPLER"), fact("setTakesSampler", "dstSet", "dstBinding"))),
  within("vkCmdPushDescriptorSet", pushTakesSampler),
  within("VkPushDescriptorSetInfo", pushTakesSampler),
);

export const descriptorErrata: Erratum[][] = [
  readWhen("VkDescriptorSetLayoutBinding.pImmutableSamplers", typeIs(...SAMPLERS)),

  readWhen(`${WRITE}.dstSet`, updatesSet),
  readWhen(`${WRITE}.pImageInfo`, typeIs("SAMPLER", ...IMAGES)),
  readWhen(`${WRITE}.pBufferInfo`, typeIs(...BUFFERS)),
  readWhen(`${WRITE}.pTexelBufferView`, typeIs("UNIFORM_TEXEL_BUFFER", "STORAGE_TEXEL_BUFFER")),
  readWhen(
    "VkDescriptorImageInfo.sampler",
    any(
      within(WRITE, all(typeIs(...SAMPLERS), writesSampler)),
      within("VkDescriptorGetInfoEXT", oneOf("type", "VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER")),
    ),
  ),
  readWhen("VkDescriptorImageInfo.imageView", any(within(WRITE, typeIs(...IMAGES)), within("VkDescriptorGetInfoEXT"))),

  readWhen(
    "VkDescriptorUpdateTemplateCreateInfo.descriptorSetLayout",
    oneOf("templateType", "VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET"),
  ),
  readWhen(
    "VkDescriptorUpdateTemplateCreateInfo.pipelineLayout",
    oneOf("templateType", "VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS"),
  ),
];
