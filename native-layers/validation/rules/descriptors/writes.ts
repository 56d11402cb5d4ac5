// Where a write goes. Pushes and the data of templates are checked as writes too.
import { chained, fits, isMultiple, must, on } from "@vkstrata/rules";
import { agreeInSamplers, agreeInType, countOf, descriptorsFrom, typeOf } from "./layout-facts";
import { hasBindingsFrom, hasImmutableSamplers, isHeldByPendingWork, isPush } from "./layout-facts";
import { isInline } from "./terms";

/** Whether it stays within one binding of its own type that has no immutable samplers, in a set that is idle. */
declare function isPlainWrite(write: VkWriteDescriptorSet): boolean;

function checkIdle(dstSet: VkDescriptorSet | null, dstBinding: number): void {
  must(
    "VUID-vkUpdateDescriptorSets-None-03047",
    !isHeldByPendingWork(dstSet, dstBinding),
    `${dstSet} is bound in a command buffer that is pending, and ${dstBinding} has no flag that allows an update then`,
  );
}

on("VkCopyDescriptorSet", ({ dstSet, dstBinding }) => checkIdle(dstSet, dstBinding));

function checkPlace(write: VkWriteDescriptorSet): void {
  const { dstSet, dstBinding, dstArrayElement, descriptorCount, descriptorType } = write;
  if (!isPush()) must("dstSet-00320", dstSet !== null);
  if (countOf(dstSet, dstBinding) === 0) {
    if (hasBindingsFrom(dstSet, dstBinding))
      must("dstBinding-00316", false, `${dstBinding} has no descriptors in ${dstSet}`);
    else must("dstBinding-00315", false, `${dstBinding} is above the highest binding of ${dstSet}`);
    return;
  }
  checkIdle(dstSet, dstBinding);
  must("descriptorType-00319", descriptorType === typeOf(dstSet, dstBinding));
  if (descriptorType === VK_DESCRIPTOR_TYPE_SAMPLER && !isPush()) {
    must(
      "descriptorType-02752",
      !hasImmutableSamplers(dstSet, dstBinding),
      `${dstBinding} has immutable samplers in ${dstSet}`,
    );
  }

  const end = BigInt(dstArrayElement + descriptorCount);
  const room = descriptorsFrom(dstSet, dstBinding);
  must("dstArrayElement-00321", fits(dstArrayElement, descriptorCount, room));
  if (end > room) return;
  const overflow = `${dstArrayElement} + ${descriptorCount} runs on from ${dstBinding} into a binding`;
  must("descriptorCount-00317", agreeInType(dstSet, dstBinding, end), `${overflow} of another type or other stages`);
  must(
    "descriptorCount-00318",
    agreeInSamplers(dstSet, dstBinding, end),
    `${overflow} that differs in having immutable samplers`,
  );
}

on("VkWriteDescriptorSetInlineUniformBlock", ({ dataSize }) => must("dataSize-02222", isMultiple(dataSize, 4)));

on("VkWriteDescriptorSet", (write) => {
  const { descriptorType, dstArrayElement, descriptorCount } = write;
  if (!isInline(descriptorType)) return;
  must("descriptorType-02219", isMultiple(dstArrayElement, 4));
  must("descriptorType-02220", isMultiple(descriptorCount, 4));
  const block = chained(write, "VkWriteDescriptorSetInlineUniformBlock");
  must("descriptorType-02221", block !== null && block.dataSize === descriptorCount);
});

on("VkWriteDescriptorSet", (write) => {
  if (!isPlainWrite(write)) checkPlace(write);
});
