import { defineModule } from "@vkstrata/generator";

/** Keeps what rules/passes asks about passes, framebuffers and the instance being recorded. */
export default defineModule({
  name: "passes",
  hooks: [
    "vkCreateRenderPass",
    "vkCreateRenderPass2",
    "vkCreateFramebuffer",
    "vkBeginCommandBuffer",
    "vkCmdBeginRenderPass",
    "vkCmdBeginRenderPass2",
    "vkCmdBeginRendering",
    { name: "onNextSubpass", commands: ["vkCmdNextSubpass", "vkCmdNextSubpass2"] },
  ],
  // An event costs far less than a hook, and many modules act on these.
  events: [
    {
      name: "onRecordingBegin",
      parameters: { call: "const CallContext&", pBeginInfo: "const VkCommandBufferBeginInfo*" },
      doc: "vkBeginCommandBuffer has passed its checks, or has errors, and is about to go down.",
    },
    {
      name: "onRenderPassBegin",
      parameters: { call: "const CallContext&", begin: "const VkRenderPassBeginInfo*" },
      doc: "The same for either form of vkCmdBeginRenderPass.",
    },
  ],
});
