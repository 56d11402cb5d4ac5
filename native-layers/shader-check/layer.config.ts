import { defineLayer } from "@vkstrata/generator";

const LEARNS_OF_PROGRESS = /^vk(\w+WaitIdle|WaitForFences|GetFenceStatus|WaitSemaphores|GetSemaphoreCounterValue)$/;

export default defineLayer({
  name: "shader-check",
  description: "Finds accesses out of range and NaN outputs inside shaders, and counts which of their branches run",
  purposes: ["validation"],
  uses: ["messages", "objects", "rules"],
  needs: { features: ["vertexPipelineStoresAndAtomics", "fragmentStoresAndAtomics"] },
  hooks: [
    "vkCreateDevice",
    "vkCreateShaderModule",
    "vkCreateDescriptorSetLayout",
    "vkCreatePipelineLayout",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    { name: "onRayTracingPipelines", commands: ({ name }) => name.startsWith("vkCreateRayTracingPipelines") },
    { command: "vkCreateShadersEXT", optional: true },
    "vkDestroyPipeline",

    "vkAllocateDescriptorSets",
    "vkUpdateDescriptorSets",
    "vkUpdateDescriptorSetWithTemplate",

    "vkBeginCommandBuffer",
    "vkCmdBindPipeline",
    "vkCmdBindDescriptorSets",
    "vkCmdPushDescriptorSetKHR",
    "vkCmdPushDescriptorSetWithTemplateKHR",
    { command: "vkCmdBindDescriptorSets2KHR", optional: true },
    { command: "vkCmdPushDescriptorSet2KHR", optional: true },
    { command: "vkCmdPushDescriptorSetWithTemplate2KHR", optional: true },
    { command: "vkCmdBindShadersEXT", optional: true },
    "vkCmdBeginRenderingKHR",
    { name: "onDraw", commands: ({ name }) => name.startsWith("vkCmdDraw") },
    { name: "onDispatch", commands: ({ name }) => /^vkCmdDispatch(Base|Indirect\w*|TileQCOM)?$/.test(name) },
    "vkCmdExecuteCommands",
    "vkEndCommandBuffer",

    "vkQueueSubmit",
    "vkQueueSubmit2KHR",
    { name: "onProgress", commands: ({ name }) => LEARNS_OF_PROGRESS.test(name) },
    { name: "onFreeing", commands: ["vkFreeCommandBuffers", "vkDestroyCommandPool"] },
    "onFrameEnd",
    "vkDestroyDevice",
  ],
  settings: {
    bounds: {
      type: "boolean",
      default: true,
      description: "Reports and suppresses accesses out of range.",
    },
    outputs: {
      type: "boolean",
      default: true,
      description: "Warns of NaN and infinity in shader outputs.",
    },
    coverage: {
      type: "boolean",
      default: false,
      description: "Counts how often each block and branch runs.",
    },
    cache_mib: {
      type: "integer",
      min: 0,
      max: 2048,
      default: 64,
      description: "How much rewritten code a device keeps, for further pipelines with the same shaders.",
    },
    dump_dir: {
      type: "folder",
      default: "",
      description: "Gets each rewritten module, as `<hash>.spv`.",
    },
  },
});
