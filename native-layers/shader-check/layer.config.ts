import { defineLayer } from "@vkstrata/generator";

const LEARNS_OF_PROGRESS = /^vk(\w+WaitIdle|WaitForFences|GetFenceStatus|WaitSemaphores|GetSemaphoreCounterValue)$/;

export default defineLayer({
  name: "shader-check",
  description: "Finds accesses out of range and NaN outputs inside shaders, and counts which of their branches run",
  purposes: ["validation"],
  uses: ["messages", "objects", "rules"],
  needs: { features: ["vertexPipelineStoresAndAtomics", "fragmentStoresAndAtomics"] },
  hooks: [
    "vkCreateShaderModule",
    "vkCreateDescriptorSetLayout",
    "vkCreatePipelineLayout",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkDestroyPipeline",

    "vkAllocateDescriptorSets",
    "vkUpdateDescriptorSets",
    "vkUpdateDescriptorSetWithTemplate",

    "vkBeginCommandBuffer",
    "vkCmdBindPipeline",
    "vkCmdBindDescriptorSets",
    "vkCmdPushDescriptorSetKHR",
    "vkCmdPushDescriptorSetWithTemplateKHR",
    { name: "onUnfollowedBind", commands: ({ name }) => /^vkCmd(Bind|Push)DescriptorSet\w*2/.test(name) },
    { command: "vkCmdBindShadersEXT", optional: true },
    "vkCmdBeginRenderingKHR",
    { name: "onDraw", commands: ({ name }) => name.startsWith("vkCmdDraw") },
    { name: "onDispatch", commands: ({ name }) => /^vkCmdDispatch(Base|Indirect)?$/.test(name) },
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
    dump_dir: {
      type: "folder",
      default: "",
      description: "Gets each rewritten module, as `<hash>.spv`.",
    },
  },
});
