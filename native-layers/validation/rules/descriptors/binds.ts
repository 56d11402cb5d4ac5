import { enabled, features, fits, isMultiple, limits, must, on, type u32, type u64 } from "@vkstrata/rules";
import { checkBindPoint } from "./terms";

/** Whether the bind point, the sets and their number are right, and nothing is dynamic, as in most binds. */
declare function isPlainBind(): boolean;
declare function matchesLayout(set: VkDescriptorSet, layout: VkPipelineLayout, index: u32): boolean;

// A set's dynamic descriptors are numbered as their offsets are.
declare function dynamicCountOf(set: VkDescriptorSet): u32;
declare function isUniformAt(set: VkDescriptorSet, dynamic: u32): boolean;
declare function hasWholeSizeAt(set: VkDescriptorSet, dynamic: u32): boolean;
/** The bytes of its buffer that lie behind its range. No limit where it has no buffer, or may get another. */
declare function roomBehind(set: VkDescriptorSet, dynamic: u32): u64;

function checkOffset(set: VkDescriptorSet, dynamic: number, offset: number): void {
  if (isUniformAt(set, dynamic))
    must("pDynamicOffsets-01971", isMultiple(offset, limits.minUniformBufferOffsetAlignment));
  else must("pDynamicOffsets-01972", isMultiple(offset, limits.minStorageBufferOffsetAlignment));
  if (offset <= roomBehind(set, dynamic)) return;
  if (hasWholeSizeAt(set, dynamic))
    must(
      "pDescriptorSets-06715",
      false,
      `${offset} must be 0, as its descriptor in ${set} has the range VK_WHOLE_SIZE`,
    );
  else
    must(
      "pDescriptorSets-01979",
      false,
      `${offset} moves the range of its descriptor in ${set} past the end of the buffer`,
    );
}

on("vkCmdBindDescriptorSets", (call) => {
  if (isPlainBind()) return;
  const { layout, firstSet, descriptorSetCount, pDescriptorSets, dynamicOffsetCount, pDynamicOffsets } = call;
  checkBindPoint("pipelineBindPoint-00361", call.pipelineBindPoint);
  must("firstSet-00360", fits(firstSet, descriptorSetCount, layout.info.setLayoutCount));

  let dynamicDescriptors = 0;
  let hasNull = false;
  for (const [index, set] of pDescriptorSets.entries()) {
    if (set === null) {
      hasNull = true;
      if (!enabled("VK_EXT_graphics_pipeline_library")) must("pDescriptorSets-06563", set !== null);
      else
        must(
          "graphicsPipelineLibrary-06754",
          features.graphicsPipelineLibrary,
          `${set} needs the feature graphicsPipelineLibrary`,
        );
      continue;
    }
    dynamicDescriptors += dynamicCountOf(set);
    if (firstSet + index >= layout.info.setLayoutCount) continue;
    must(
      "pDescriptorSets-00358",
      matchesLayout(set, layout, firstSet + index),
      `${set} was allocated with another set layout than ${layout} has at ${firstSet + index}`,
    );
  }
  // The specification leaves open whether a null set takes offsets.
  if (hasNull) return;
  must("dynamicOffsetCount-00359", dynamicOffsetCount === dynamicDescriptors);
  if (dynamicOffsetCount !== dynamicDescriptors) return;

  let next = 0;
  for (const set of pDescriptorSets) {
    if (set === null) continue;
    for (let dynamic = 0; dynamic < dynamicCountOf(set); dynamic++) {
      checkOffset(set, dynamic, pDynamicOffsets[next]);
      next++;
    }
  }
});
