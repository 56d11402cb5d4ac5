import { defineModule } from "@vkstrata/generator";

/** Puts queries around workloads, and writes their results as `measurement` records without waiting for the GPU. */
export default defineModule({
  name: "gpu-queries",
  position: "inner",
  uses: ["command-stream", "objects"],
  includes: ["strata/modules/gpu-queries/measuring.h"],
  needs: { extensions: ["VK_EXT_calibrated_timestamps"], features: ["hostQueryReset"] },
  hooks: [
    "vkCreateDevice",
    "vkDestroyDevice",
    "vkBeginCommandBuffer",
    "onSecondaryExecuted",
    "vkQueueSubmit",
    "vkQueueSubmit2KHR",
    {
      name: "onProgressSeen",
      commands: [
        "vkWaitForFences",
        "vkGetFenceStatus",
        "vkWaitSemaphores",
        "vkGetSemaphoreCounterValue",
        "vkQueueWaitIdle",
        "vkDeviceWaitIdle",
        "vkQueuePresentKHR",
      ],
    },
  ],
  events: [
    {
      name: "onChoosingFrame",
      parameters: { queue: "Queue&", frame: "uint64_t", measured: "bool&" },
      doc: "Work of this frame is about to be submitted. Clear `measured` if its results are not wanted.",
    },
  ],
});
