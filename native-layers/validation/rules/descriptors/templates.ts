// Update templates and push descriptors. What they write goes through the rules on writes.
import { fits, isMultiple, must, on, oneOf, target } from "@vkstrata/rules";
import { descriptorsFrom, hasBinding, isPushedSet } from "./layout-facts";
import { checkBindPoint, isInline } from "./terms";

const notPushed = (layout: VkPipelineLayout, set: number): string => `${set} of ${layout} is not for push descriptors`;

on("VkDescriptorUpdateTemplateCreateInfo", (info) => {
  const { templateType, descriptorSetLayout, pipelineBindPoint, pipelineLayout, set } = info;
  if (templateType === VK_DESCRIPTOR_UPDATE_TEMPLATE_TYPE_DESCRIPTOR_SET)
    return must("templateType-00350", descriptorSetLayout !== null);
  must("templateType-00351", oneOf(pipelineBindPoint, VK_PIPELINE_BIND_POINT_GRAPHICS, VK_PIPELINE_BIND_POINT_COMPUTE));
  must("templateType-00352", pipelineLayout !== null);
  if (pipelineLayout !== null)
    must("templateType-00353", isPushedSet(pipelineLayout, set), notPushed(pipelineLayout, set));
});

on("VkDescriptorUpdateTemplateEntry", ({ dstBinding, dstArrayElement, descriptorCount, descriptorType }) => {
  if (isInline(descriptorType)) {
    must("descriptor-02226", isMultiple(dstArrayElement, 4));
    must("descriptor-02227", isMultiple(descriptorCount, 4));
  }
  const exists = hasBinding(null, dstBinding);
  must("dstBinding-00354", exists, `the set layout has no ${dstBinding}`);
  const room = descriptorsFrom(null, dstBinding);
  if (!exists) return;
  must(
    "dstArrayElement-00355",
    fits(dstArrayElement, descriptorCount, room),
    `${dstArrayElement} + ${descriptorCount} runs past the last descriptor of the set layout`,
  );
});

on("vkCmdPushDescriptorSetKHR", ({ pipelineBindPoint }) =>
  checkBindPoint("pipelineBindPoint-00363", pipelineBindPoint),
);
on("vkCmdPushDescriptorSetWithTemplateKHR", ({ descriptorUpdateTemplate }) => {
  checkBindPoint("commandBuffer-00366", descriptorUpdateTemplate.info.pipelineBindPoint);
});

const either = (plain: string, templated: string): string =>
  target === "vkCmdPushDescriptorSetKHR" ? plain : templated;

on(["vkCmdPushDescriptorSetKHR", "vkCmdPushDescriptorSetWithTemplateKHR"], ({ layout, set }) => {
  const { setLayoutCount } = layout.info;
  must(either("set-00364", "set-07304"), set < setLayoutCount);
  if (set < setLayoutCount) must(either("set-00365", "set-07305"), isPushedSet(layout, set), notPushed(layout, set));
});
