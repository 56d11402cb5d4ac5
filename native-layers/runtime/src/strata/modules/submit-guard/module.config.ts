import { defineModule } from "@vkstrata/generator";

/**
 * Work can end before the call that submitted it returns, and a thread that sees this may reuse or destroy what it
 * used. This makes that thread wait for the return, so that the hooks within can still read those objects' state.
 */
export default defineModule({
  name: "submit-guard",
  position: "outer",
  hooks: [
    "vkQueueSubmit",
    "vkQueueSubmit2KHR",
    "vkQueueBindSparse",
    { name: "onReuse", commands: ["vkBeginCommandBuffer", "vkResetCommandBuffer"] },
    "vkFreeCommandBuffers",
    "vkResetCommandPool",
    "vkDestroyCommandPool",
    "vkDestroySemaphore",
    "vkDestroyFence",
  ],
});
