import { defineModule } from "@vkstrata/generator";

/** Keeps what rules/descriptors asks about layouts, the content of sets, and what a command buffer has bound. */
export default defineModule({
  name: "descriptors",
  hooks: [
    "vkCreateDescriptorSetLayout",
    "vkCreatePipelineLayout",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
  ],
});
