import { chained, has, isMultiple, must, on } from "@vkstrata/rules";
import { AFTER_BIND_LAYOUT, AFTER_BIND_POOL, isInline, PUSHED } from "./terms";

on("VkDescriptorPoolCreateInfo", ({ maxSets }) => must("maxSets-00301", maxSets > 0));

on("VkDescriptorPoolSize", ({ type, descriptorCount }) => {
  must("descriptorCount-00302", descriptorCount > 0);
  if (isInline(type)) must("type-02218", isMultiple(descriptorCount, 4));
});

on("VkDescriptorSetAllocateInfo", ({ descriptorPool, pSetLayouts }) => {
  for (const layout of pSetLayouts) {
    const { flags } = layout.info;
    must("pSetLayouts-00308", !has(flags, PUSHED));
    if (has(flags, AFTER_BIND_LAYOUT)) must("pSetLayouts-03044", has(descriptorPool.info.flags, AFTER_BIND_POOL));
  }
});

const COUNTS = "VUID-VkDescriptorSetVariableDescriptorCountAllocateInfo-";

on("VkDescriptorSetAllocateInfo", (info) => {
  const counts = chained(info, "VkDescriptorSetVariableDescriptorCountAllocateInfo");
  if (counts === null || counts.descriptorSetCount === 0) return;
  must(`${COUNTS}descriptorSetCount-03045`, counts.descriptorSetCount === info.descriptorSetCount);
  if (counts.descriptorSetCount !== info.descriptorSetCount) return;
  for (const [index, layout] of info.pSetLayouts.entries()) {
    const flags = chained(layout.info, "VkDescriptorSetLayoutBindingFlagsCreateInfo");
    if (flags === null) continue;
    for (const [place, own] of flags.pBindingFlags.entries()) {
      if (!has(own, VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT)) continue;
      must(
        `${COUNTS}pSetLayouts-03046`,
        counts.pDescriptorCounts[index] <= layout.info.pBindings[place].descriptorCount,
      );
    }
  }
});

on("vkFreeDescriptorSets", ({ descriptorPool }) => {
  must("descriptorPool-00312", has(descriptorPool.info.flags, VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT));
});
