import { enabled, features, fits, has, hasAny, isMultiple, limits, max, must, on, properties } from "@vkstrata/rules";
import type { u32, u64 } from "@vkstrata/rules";
import { PUSHED } from "./terms";

/**
 * The descriptors of these types, each a bit, that all stages see together, or else the most that one stage sees.
 * An inline uniform block counts as one.
 */
declare function countIn(info: VkPipelineLayoutCreateInfo, types: u32, perStage: boolean, withAfterBind: boolean): u64;

on("VkPushConstantRange", ({ offset, size }) => {
  const { maxPushConstantsSize } = limits;
  must("offset-00294", offset < maxPushConstantsSize);
  must("offset-00295", isMultiple(offset, 4));
  must("size-00296", size > 0);
  must("size-00297", isMultiple(size, 4));
  if (offset < maxPushConstantsSize) must("size-00298", fits(offset, size, maxPushConstantsSize));
});

on("VkPipelineLayoutCreateInfo", ({ setLayoutCount, pSetLayouts, pPushConstantRanges }) => {
  must("setLayoutCount-00286", setLayoutCount <= limits.maxBoundDescriptorSets);
  let stages = 0;
  for (const { stageFlags } of pPushConstantRanges) {
    must("pPushConstantRanges-00292", !hasAny(stageFlags, stages), `${stageFlags} has a stage of an earlier range`);
    stages |= stageFlags;
  }

  let hasPushed = false;
  for (const layout of pSetLayouts) {
    if (layout === null) {
      if (!enabled("VK_EXT_graphics_pipeline_library")) must("pSetLayouts-06561", layout !== null);
      else
        must(
          "graphicsPipelineLibrary-06753",
          features.graphicsPipelineLibrary,
          `${layout} needs the feature graphicsPipelineLibrary`,
        );
    } else if (has(layout.info.flags, PUSHED)) {
      must("pSetLayouts-00293", !hasPushed, `${layout} is a second layout for push descriptors`);
      hasPushed = true;
    }
  }
});

const COMBINED = 1 << VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
const SAMPLERS = (1 << VK_DESCRIPTOR_TYPE_SAMPLER) | COMBINED;
const SAMPLED = (1 << VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE) | (1 << VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER) | COMBINED;
const STORED = (1 << VK_DESCRIPTOR_TYPE_STORAGE_IMAGE) | (1 << VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER);
const UNIFORM = 1 << VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
const STORAGE = 1 << VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
const UNIFORM_DYNAMIC = 1 << VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
const STORAGE_DYNAMIC = 1 << VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
const INPUTS = 1 << VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
const INLINE = 1 << 31;

// The end of a limit's name, what it counts, and its IDs without and with the layouts for updates after binding.
const PER_STAGE = [
  ["Samplers", SAMPLERS, "descriptorType-03016", "descriptorType-03022"],
  ["UniformBuffers", UNIFORM | UNIFORM_DYNAMIC, "descriptorType-03017", "descriptorType-03023"],
  ["StorageBuffers", STORAGE | STORAGE_DYNAMIC, "descriptorType-03018", "descriptorType-03024"],
  ["SampledImages", SAMPLED, "descriptorType-03019", "descriptorType-03025"],
  ["StorageImages", STORED, "descriptorType-03020", "descriptorType-03026"],
  ["InputAttachments", INPUTS, "descriptorType-03021", "descriptorType-03027"],
] as const;
const IN_ALL = [
  ["Samplers", SAMPLERS, "descriptorType-03028", "pSetLayouts-03036"],
  ["UniformBuffers", UNIFORM, "descriptorType-03029", "pSetLayouts-03037"],
  ["UniformBuffersDynamic", UNIFORM_DYNAMIC, "descriptorType-03030", "pSetLayouts-03038"],
  ["StorageBuffers", STORAGE, "descriptorType-03031", "pSetLayouts-03039"],
  ["StorageBuffersDynamic", STORAGE_DYNAMIC, "descriptorType-03032", "pSetLayouts-03040"],
  ["SampledImages", SAMPLED, "descriptorType-03033", "pSetLayouts-03041"],
  ["StorageImages", STORED, "descriptorType-03034", "pSetLayouts-03042"],
  ["InputAttachments", INPUTS, "descriptorType-03035", "pSetLayouts-03043"],
] as const;

/** Some drivers leave a limit for updates after binding below the ordinary one, which the specification rules out. */
function checkCount(id: string, counted: bigint, limit: number, ordinary: number): void {
  let descriptors = 0n;
  descriptors += counted;
  must(id, descriptors <= max(limit, ordinary), `the number of ${descriptors} in the set layouts is above ${limit}`);
}

on("VkPipelineLayoutCreateInfo", (info) => {
  for (const [name, types, id] of PER_STAGE)
    checkCount(id, countIn(info, types, true, false), limits[`maxPerStageDescriptor${name}`], 0);
  for (const [name, types, id] of IN_ALL)
    checkCount(id, countIn(info, types, false, false), limits[`maxDescriptorSet${name}`], 0);
});

on("VkPipelineLayoutCreateInfo", (info) => {
  for (const [name, types, , id] of PER_STAGE) {
    const limit = properties[`maxPerStageDescriptorUpdateAfterBind${name}`];
    checkCount(id, countIn(info, types, true, true), limit, limits[`maxPerStageDescriptor${name}`]);
  }
  for (const [name, types, , id] of IN_ALL) {
    const limit = properties[`maxDescriptorSetUpdateAfterBind${name}`];
    checkCount(id, countIn(info, types, false, true), limit, limits[`maxDescriptorSet${name}`]);
  }
});

on("VkPipelineLayoutCreateInfo", (info) => {
  for (const [scope, perStage, id, afterBindId] of [
    ["maxPerStageDescriptor", true, "descriptorType-02214", "descriptorType-02215"],
    ["maxDescriptorSet", false, "descriptorType-02216", "descriptorType-02217"],
  ] as const) {
    const ordinary = properties[`${scope}InlineUniformBlocks`];
    checkCount(id, countIn(info, INLINE, perStage, false), ordinary, 0);
    const limit = properties[`${scope}UpdateAfterBindInlineUniformBlocks`];
    checkCount(afterBindId, countIn(info, INLINE, perStage, true), limit, ordinary);
  }
});
