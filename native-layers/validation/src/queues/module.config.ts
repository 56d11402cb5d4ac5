import { defineModule } from "@vkstrata/generator";

const SUBMITTED = { submitted: "const lifecycle::Submitted&" };

/** Checks submissions, and follows fences, semaphores and what they show of each queue's progress. */
export default defineModule({
  name: "queues",
  includes: ["lifecycle/submitted.h"],
  hooks: [
    "vkGetDeviceQueue2",
    "vkQueueSubmit",
    "vkQueueSubmit2",
    "vkQueueBindSparse",
    "vkQueueWaitIdle",
    "vkDeviceWaitIdle",
    "vkGetQueryPoolResults",
    "vkCreateFence",
    "vkResetFences",
    "vkGetFenceStatus",
    "vkWaitForFences",
    "vkImportFenceFdKHR",
    "vkCreateSemaphore",
    "vkSignalSemaphore",
    "vkGetSemaphoreCounterValue",
    "vkWaitSemaphores",
    "vkImportSemaphoreFdKHR",
    { name: "onOtherImport", commands: ({ name }) => /^vkImport(Fence|Semaphore)(?!FdKHR)/.test(name) },
    "vkSetEvent",
    "vkResetEvent",
    "vkGetEventStatus",
    "vkCreateSwapchainKHR",
    "vkDestroySwapchainKHR",
    "vkAcquireNextImageKHR",
    "vkAcquireNextImage2KHR",
    "vkQueuePresentKHR",
    { command: "vkReleaseSwapchainImagesEXT", optional: true },
  ],
  events: [
    {
      name: "onCommandBufferSubmitted",
      parameters: SUBMITTED,
      doc: "An executable primary is about to go to the driver. Called in submission order.",
    },
    {
      name: "onSubmissionRefused",
      parameters: SUBMITTED,
      doc: "The call was vetoed or failed, or the command buffer cannot be followed, so its effects are not known.",
    },
  ],
});
