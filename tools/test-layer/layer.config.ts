import { defineLayer } from "@vkstrata/generator";

/** Uses each part of the framework, so that tests can watch it work. It does nothing that its settings do not ask for. */
export default defineLayer({
  name: "test-layer",
  description: "Exercises the layer framework, for vkstrata's own tests",
  uses: ["messages"],
  hooks: [
    "vkCreateInstance",
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkCreateFence",
    "vkCreateSemaphore",
    "vkCmdSetStencilReference",
    "vkQueueWaitIdle",
    "vkSetHdrMetadataEXT",
    { command: "vkCmdOfNoRelease", optional: true },
    { name: "onTrim", commands: ["vkTrimCommandPoolKHR"] },
    { name: "onEventCall", commands: ({ name }) => /^vk(Set|Reset)Event$|^vkGetEventStatus$/.test(name) },
    "onFrameEnd",
  ],
  needs: {
    extensions: [
      "VK_KHR_push_descriptor",
      "VK_KHR_depth_stencil_resolve",
      "VK_KHR_draw_indirect_count",
      "VK_AMD_buffer_marker",
    ],
    features: ["pipelineStatisticsQuery", "timelineSemaphore", "sparseBinding"],
  },
  provides: ["VK_EXT_hdr_metadata"],
  replaces: {
    layer: "VK_LAYER_KHRONOS_validation",
    config: { file: "old_tool.json", pathVariable: "OLD_TOOL_CONFIG", format: "json" },
  },
  settings: {
    actions: {
      type: "choices",
      choices: ["record", "own_commands", "throw_before", "throw_after", "report"],
      default: [],
      description: "What to do.",
    },
    count: {
      type: "integer",
      min: 1,
      max: 100,
      default: 10,
      description: "A whole number.",
      replaces: { key: "oldCount", variable: "OLD_TOOL_COUNT" },
    },
    ratio: { type: "number", min: 0, max: 1, default: 0.5, description: "A fraction." },
    verbose: { type: "boolean", default: false, description: "A switch.", replaces: { key: "log.verbose" } },
    title: { type: "text", default: 'a "quoted" \\ title', description: "Text, with */ and a backslash: \\" },
    mode: { type: "choice", choices: ["default", "periodic"], default: "default", description: "One of two." },
    frames: { type: "integers", min: 0, default: [1, 2], description: "Numbers.", replaces: { key: "frame_list" } },
  },
});
