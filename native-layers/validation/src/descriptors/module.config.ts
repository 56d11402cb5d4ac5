import { defineModule } from "@vkstrata/generator";

/** Keeps what rules/descriptors asks about layouts, the content of sets, and what a command buffer has bound. */
export default defineModule({
  name: "descriptors",
  includes: ["lifecycle/submitted.h"],
  hooks: [
    "vkCreateDescriptorSetLayout",
    "vkCreatePipelineLayout",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkAllocateDescriptorSets",
    "vkUpdateDescriptorSets",
    "onRecordingBegin",
    "vkCmdExecuteCommands",
    "vkCmdBindDescriptorSets",
    "vkCmdPushDescriptorSetKHR",
    "vkCmdPushConstants",
    {
      name: "onSubpass",
      commands: [
        "vkCmdBeginRenderPass",
        "vkCmdBeginRenderPass2",
        "vkCmdBeginRendering",
        "vkCmdNextSubpass",
        "vkCmdNextSubpass2",
      ],
    },
    "onCommandBufferSubmitted",
  ],
});

/** Checks the data of update templates as writes. It can veto a call, so it comes before the modules that keep state. */
export const descriptorTemplates = defineModule({
  name: "descriptor-templates",
  hooks: ["vkUpdateDescriptorSetWithTemplate", "vkCmdPushDescriptorSetWithTemplateKHR"],
});
