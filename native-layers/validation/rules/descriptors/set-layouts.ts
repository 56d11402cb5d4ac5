import { chained, features, has, hasAny, hasOnly, isMultiple, must, on, oneOf, properties } from "@vkstrata/rules";
import type { u32 } from "@vkstrata/rules";
import { AFTER_BIND_LAYOUT, isDynamic, isInline, PUSHED } from "./terms";

/** The index of a binding whose number an earlier one has, or else their count. */
declare function repeatedBindingIn(info: VkDescriptorSetLayoutCreateInfo): u32;

const STAGES =
  VK_SHADER_STAGE_ALL_GRAPHICS |
  VK_SHADER_STAGE_COMPUTE_BIT |
  VK_SHADER_STAGE_TASK_BIT_EXT |
  VK_SHADER_STAGE_MESH_BIT_EXT |
  VK_SHADER_STAGE_RAYGEN_BIT_KHR |
  VK_SHADER_STAGE_ANY_HIT_BIT_KHR |
  VK_SHADER_STAGE_CLOSEST_HIT_BIT_KHR |
  VK_SHADER_STAGE_MISS_BIT_KHR |
  VK_SHADER_STAGE_INTERSECTION_BIT_KHR |
  VK_SHADER_STAGE_CALLABLE_BIT_KHR |
  VK_SHADER_STAGE_SUBPASS_SHADING_BIT_HUAWEI |
  VK_SHADER_STAGE_CLUSTER_CULLING_BIT_HUAWEI;
const AFTER_BIND = VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
const WHILE_PENDING = VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
const PARTIAL = VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
const VARIABLE = VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;

on("VkDescriptorSetLayoutBinding", ({ descriptorType, descriptorCount, stageFlags, pImmutableSamplers }) => {
  if (descriptorCount === 0) return;
  if (stageFlags !== VK_SHADER_STAGE_ALL) {
    must("descriptorCount-00283", hasOnly(stageFlags, STAGES), `${stageFlags} has a bit that is no stage`);
  }
  if (descriptorType === VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT)
    must("descriptorType-01510", hasOnly(stageFlags, VK_SHADER_STAGE_FRAGMENT_BIT));
  for (const sampler of pImmutableSamplers) {
    must("descriptorType-00282", sampler !== null);
    if (sampler === null) continue;
    const { borderColor } = sampler.info;
    must(
      "pImmutableSamplers-04009",
      !oneOf(borderColor, VK_BORDER_COLOR_FLOAT_CUSTOM_EXT, VK_BORDER_COLOR_INT_CUSTOM_EXT),
    );
  }
});

on("VkDescriptorSetLayoutBinding", ({ descriptorType, descriptorCount }) => {
  if (!isInline(descriptorType)) return;
  must("descriptorType-04604", features.inlineUniformBlock);
  must("descriptorType-02209", isMultiple(descriptorCount, 4));
  must("descriptorType-02210", descriptorCount <= properties.maxInlineUniformBlockSize);
});

on("VkDescriptorSetLayoutCreateInfo", (info) => {
  const { flags, pBindings } = info;
  const repeated = repeatedBindingIn(info);
  for (const [index, { binding }] of pBindings.entries())
    must("binding-00279", index !== repeated, `${binding} is the number of an earlier binding`);

  if (!has(flags, PUSHED)) return;
  let descriptors = 0;
  for (const { descriptorType, descriptorCount } of pBindings) {
    if (descriptorCount === 0) continue;
    must("flags-00280", !isDynamic(descriptorType), `${descriptorType} cannot be pushed`);
    must("flags-02208", !isInline(descriptorType), `${descriptorType} cannot be pushed`);
    descriptors += descriptorCount;
  }
  must("flags-00281", descriptors <= properties.maxPushDescriptors);
});

const FLAGS = "VUID-VkDescriptorSetLayoutBindingFlagsCreateInfo-";

function checkAfterBind(type: number): void {
  for (const [number, feature, types] of [
    ["03005", "descriptorBindingUniformBufferUpdateAfterBind", [VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER]],
    [
      "03006",
      "descriptorBindingSampledImageUpdateAfterBind",
      [VK_DESCRIPTOR_TYPE_SAMPLER, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE],
    ],
    ["03007", "descriptorBindingStorageImageUpdateAfterBind", [VK_DESCRIPTOR_TYPE_STORAGE_IMAGE]],
    ["03008", "descriptorBindingStorageBufferUpdateAfterBind", [VK_DESCRIPTOR_TYPE_STORAGE_BUFFER]],
    ["03009", "descriptorBindingUniformTexelBufferUpdateAfterBind", [VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER]],
    ["03010", "descriptorBindingStorageTexelBufferUpdateAfterBind", [VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER]],
    ["02211", "descriptorBindingInlineUniformBlockUpdateAfterBind", [VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK]],
  ] as const) {
    if (types.some((each) => each === type))
      must(`${FLAGS}${feature}-${number}`, features[feature], `to update ${type} after binding, enable ${feature}`);
  }
  must(
    `${FLAGS}None-03011`,
    !isDynamic(type) && type !== VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
    `${type} cannot be updated after binding`,
  );
}

function checkVariable(pBindings: readonly VkDescriptorSetLayoutBinding[], own: VkDescriptorSetLayoutBinding): void {
  must(`${FLAGS}descriptorBindingVariableDescriptorCount-03014`, features.descriptorBindingVariableDescriptorCount);
  must(
    `${FLAGS}pBindingFlags-03004`,
    pBindings.every(({ binding }) => binding <= own.binding),
    `${own.binding} has a variable count, so it must be the highest`,
  );
  must(
    `${FLAGS}pBindingFlags-03015`,
    !isDynamic(own.descriptorType),
    `${own.descriptorType} cannot have a variable count`,
  );
}

on("VkDescriptorSetLayoutCreateInfo", (info) => {
  const { flags, bindingCount, pBindings } = info;
  const given = chained(info, "VkDescriptorSetLayoutBindingFlagsCreateInfo");
  if (given === null || given.bindingCount === 0) return;
  must(`${FLAGS}bindingCount-03002`, given.bindingCount === bindingCount);
  if (given.bindingCount !== bindingCount) return;

  let updatesAfterBind = false;
  for (const [index, own] of given.pBindingFlags.entries()) {
    if (has(own, AFTER_BIND)) {
      updatesAfterBind = true;
      must("flags-03000", has(flags, AFTER_BIND_LAYOUT));
      checkAfterBind(pBindings[index].descriptorType);
    }
    if (has(own, VARIABLE)) checkVariable(pBindings, pBindings[index]);
    if (has(own, PARTIAL))
      must(`${FLAGS}descriptorBindingPartiallyBound-03013`, features.descriptorBindingPartiallyBound);
    if (has(own, WHILE_PENDING)) {
      must(
        `${FLAGS}descriptorBindingUpdateUnusedWhilePending-03012`,
        features.descriptorBindingUpdateUnusedWhilePending,
      );
    }
    if (has(flags, PUSHED)) must(`${FLAGS}flags-03003`, !hasAny(own, AFTER_BIND | WHILE_PENDING | VARIABLE));
  }
  if (!updatesAfterBind) return;
  for (const { descriptorType, descriptorCount } of pBindings) {
    must(
      "descriptorType-03001",
      descriptorCount === 0 || !isDynamic(descriptorType),
      `${descriptorType} cannot share a layout with a binding that is updated after binding`,
    );
  }
});
