import { defineLayer } from "@vkstrata/generator";

/** The capture's workload types in their order, which src/barriers.cpp relies on, and then all of them. */
const WORKLOADS = [
  "renderpass",
  "compute",
  "tracerays",
  "image_transfer",
  "buffer_transfer",
  "as_build",
  "as_transfer",
  "all",
] as const;

// It has no `needs`: an extension is turned on only when a setting asks for it.
export default defineLayer({
  name: "support",
  description: "Overrides what a program asks of the driver, to find out what kind of bug it has",
  purposes: ["modifying_features"],
  hooks: [
    "vkCreateInstance",
    "vkCreateDevice",
    "vkDestroyDevice",

    "onWorkloadBegin",
    "onWorkloadEnd",

    "vkQueueSubmit",
    "vkQueueSubmit2",
    "vkQueueBindSparse",
    "vkCreateSemaphore",
    "vkDestroySemaphore",
    "vkImportSemaphoreFdKHR",
    "vkImportSemaphoreWin32HandleKHR",

    "vkCreateShaderModule",
    "vkGetShaderModuleCreateInfoIdentifierEXT",
    { command: "vkCreateShadersEXT", optional: true },
    "vkCreatePipelineCache",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkCreateRayTracingPipelinesKHR",
    "vkCreateRayTracingPipelinesNV",
    "vkDestroyDeferredOperationKHR",

    "vkCreateImage",
    "vkGetDeviceImageMemoryRequirements",
    "vkGetDeviceImageSparseMemoryRequirements",
    { command: "vkGetDeviceImageSubresourceLayoutKHR", optional: true },
    "vkCreateSwapchainKHR",
  ],
  settings: {
    robust_buffer_access: {
      type: "choice",
      choices: ["unchanged", "on", "off"],
      spellings: { true: "on", false: "off" },
      default: "unchanged",
      description: "Force the feature robustBufferAccess. Off also clears robustBufferAccess2.",
    },
    barrier_before: {
      type: "choices",
      choices: [...WORKLOADS],
      default: [],
      description: "Put a full barrier before each workload of these types.",
    },
    barrier_after: {
      type: "choices",
      choices: [...WORKLOADS],
      default: [],
      description: "Put a full barrier after each workload of these types.",
    },
    serialize_queues: {
      type: "boolean",
      default: false,
      description: "Start each submission only when the one before it has finished, on whichever queue.",
    },
    wait_idle: {
      type: "boolean",
      default: false,
      description: "Return from each submission only when its queue is idle.",
    },
    disable_pipeline_caches: {
      type: "boolean",
      default: false,
      description: "Create pipelines without the program's caches, and keep saved cache data from the driver.",
    },
    strip_relaxed_precision: {
      type: "boolean",
      default: false,
      description: "Remove RelaxedPrecision from shaders, so that mediump and lowp values have 32 bits.",
    },
    shader_salt: {
      type: "integer",
      min: 0,
      default: 0,
      description: "Unless it is 0, write this number into each shader, which changes its hash and not what it does.",
    },
    image_compression: {
      type: "choice",
      choices: ["unchanged", "off", "default", "fixed_rate"],
      default: "unchanged",
      description: "Force the compression of images: none, the driver's lossless default, or lossy at a fixed rate.",
    },
    fixed_rates: {
      type: "integers",
      min: 1,
      max: 24,
      default: [],
      description: "The bits per component that fixed_rate may use. With none, the driver chooses.",
    },
  },
});
