import { defineLayer, defineModule } from "@vkstrata/generator";
import { commandHooks, hasGeneratedHook } from "./emitters/command-hooks";
import { crashFields } from "./emitters/crash-fields";
import { settings } from "./settings";

const OTHER_WAITS = /^vk(QueueSubmit|QueueBindSparse|QueuePresent|AcquireNextImage|WaitForPresent|GetQueryPoolResults)/;

const recorder = defineModule({
  name: "recorder",
  uses: ["frames", "names", "labels"],
  settings,
  hooks: [
    // Drivers report a lost device from more commands than the registry lists.
    { name: "onResult", commands: ({ device, returnType }) => device && returnType === "VkResult" },
    { name: "onOtherWait", commands: ({ name }) => OTHER_WAITS.test(name) },
    { each: hasGeneratedHook },
    "onHostRequest",
    "vkCreateInstance",
    "vkDestroyInstance",
    "vkCreateDevice",
    "vkDestroyDevice",

    "vkCreateCommandPool",
    "vkBeginCommandBuffer",
    "vkCmdExecuteCommands",
    "vkEndCommandBuffer",
    "vkQueueSubmit",
    "vkQueueSubmit2",
    "vkQueueBindSparse",

    "vkCreateSemaphore",
    "vkDestroySemaphore",
    "vkSignalSemaphore",
    "vkImportSemaphoreFdKHR",
    "vkImportSemaphoreWin32HandleKHR",
    "vkCreateFence",
    "vkDestroyFence",
    "vkResetFences",
    "vkImportFenceFdKHR",
    "vkImportFenceWin32HandleKHR",
    "vkAcquireNextImageKHR",
    "vkAcquireNextImage2KHR",
    "vkQueuePresentKHR",
    "vkCreateEvent",
    "vkDestroyEvent",
    "vkWaitSemaphores",
    "vkWaitForFences",
    "vkQueueWaitIdle",
    "vkDeviceWaitIdle",

    "vkCreateBuffer",
    "vkGetBufferDeviceAddress",
    "vkDestroyBuffer",

    "vkCreateShaderModule",
    "vkDestroyShaderModule",
    "vkCreateGraphicsPipelines",
    "vkCreateComputePipelines",
    "vkCreateRayTracingPipelinesKHR",
    "vkCreateRayTracingPipelinesNV",
    "vkDestroyPipeline",
    { command: "vkCreateShadersEXT", optional: true },
    { command: "vkDestroyShaderEXT", optional: true },
  ],
});

export default defineLayer({
  name: "flight-recorder",
  description: "Names the command that hung or crashed the GPU",
  purposes: ["tracing"],
  // A layer below would take the breadcrumbs for the program's own work.
  nearestDriver: true,
  uses: [recorder],
  needs: {
    extensions: ["VK_AMD_buffer_marker", "VK_NV_device_diagnostic_checkpoints", "VK_KHR_driver_properties"],
    features: ["VkPhysicalDeviceFaultFeaturesEXT.deviceFault", "deviceCoherentMemory"],
  },
  replaces: { layer: "VK_LAYER_LUNARG_crash_diagnostic", enableVariable: "GFR_ENABLE" },
  emitters: [commandHooks, crashFields],
});
