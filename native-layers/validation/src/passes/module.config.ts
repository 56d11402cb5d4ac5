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
});
