import { defineModule } from "@vkstrata/generator";

/** Follows each command buffer through its states, and keeps what views and framebuffers rest on. */
export default defineModule({
  name: "lifetimes",
  hooks: [
    "vkBeginCommandBuffer",
    "vkEndCommandBuffer",
    "vkResetCommandBuffer",
    "vkResetCommandPool",
    "vkCmdExecuteCommands",
    "vkCmdBeginRenderPass",
    "vkCmdBeginRenderPass2",
    "vkCmdNextSubpass",
    "vkCmdNextSubpass2",
    "vkCmdBeginRendering",
    "onPassClosed",
    "vkCmdSetEvent",
    "vkCmdSetEvent2",
    "vkCmdResetEvent",
    "vkCmdResetEvent2",
    "vkCmdWaitEvents",
    "vkCmdWaitEvents2",
    "vkCreateBufferView",
    "vkCreateImageView",
    "vkCreateFramebuffer",
  ],
});
