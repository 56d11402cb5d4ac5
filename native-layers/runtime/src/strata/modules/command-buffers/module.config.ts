import { defineModule } from "@vkstrata/generator";

/** Keeps a `CommandBuffer` for each VkCommandBuffer. Any hook on a command buffer brings this module in. */
export default defineModule({
  name: "command-buffers",
  position: "last",
  hooks: [
    "vkCreateCommandPool",
    "vkDestroyCommandPool",
    "vkAllocateCommandBuffers",
    "vkFreeCommandBuffers",
    "vkDestroyDevice",
  ],
});
