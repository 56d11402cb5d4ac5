import { defineLayer } from "@vkstrata/generator";

const inBothForms = (command: string): string[] => [command, `${command}2KHR`];

/** Those whose parameters give a workload its details. */
const DESCRIBED = [
  ...[
    "BeginRenderPass",
    "CopyBuffer",
    "CopyImage",
    "BlitImage",
    "ResolveImage",
    "CopyBufferToImage",
    "CopyImageToBuffer",
  ]
    .map((name) => `vkCmd${name}`)
    .flatMap(inBothForms),
  "vkCmdBeginRenderingKHR",
  "vkCmdDispatch",
  "vkCmdDispatchBase",
  "vkCmdTraceRaysKHR",
  "vkCmdBuildAccelerationStructuresKHR",
  "vkCmdFillBuffer",
  "vkCmdUpdateBuffer",
  "vkCmdClearColorImage",
  "vkCmdClearDepthStencilImage",
];

const WAITS = [
  "vkWaitForFences",
  "vkWaitSemaphores",
  "vkQueueWaitIdle",
  "vkDeviceWaitIdle",
  "vkGetQueryPoolResults",
  "vkAcquireNextImageKHR",
  "vkAcquireNextImage2KHR",
  "vkWaitForPresentKHR",
];

export default defineLayer({
  name: "timeline",
  description: "Records when each frame's submissions, waits, render passes, dispatches and transfers happen",
  purposes: ["profiling", "tracing"],
  uses: ["gpu-queries", "objects"],
  hooks: [
    "onWorkloadBegin",
    "onWorkloadEnd",
    "onSecondaryExecuted",
    "onBatchSubmitted",
    "onWorkloadSubmitted",
    "vkBeginCommandBuffer",
    ...DESCRIBED,
    ...WAITS,
    "vkQueueBindSparse",
    "vkQueuePresentKHR",
    "vkResetFences",
    "vkSignalSemaphore",
    "vkQueueBeginDebugUtilsLabelEXT",
    "vkQueueEndDebugUtilsLabelEXT",
    "vkQueueInsertDebugUtilsLabelEXT",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkCreateRayTracingPipelinesKHR",
    "vkCreateRayTracingPipelinesNV",
    { command: "vkCreateShadersEXT", optional: true },
  ],
  settings: {
    gpu_times: {
      type: "boolean",
      default: true,
      description: "Whether to time workloads on the GPU. Without that, no command is added to the program's work.",
    },
  },
  defaults: { capture_dir: "vkstrata-out" },
});
