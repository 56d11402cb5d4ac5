import { defineModule } from "@vkstrata/generator";

const inBothForms = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}2`]);

/** Writes what commands need and change of image layouts into the journal, and follows transfers of ownership. */
export default defineModule({
  name: "layouts",
  includes: ["lifecycle/submitted.h"],
  hooks: [
    ...inBothForms("vkCmdPipelineBarrier", "vkCmdWaitEvents"),
    ...inBothForms("vkCmdCopyImage", "vkCmdCopyBufferToImage", "vkCmdCopyImageToBuffer"),
    ...inBothForms("vkCmdBlitImage", "vkCmdResolveImage"),
    "vkCmdClearColorImage",
    "vkCmdClearDepthStencilImage",
    ...inBothForms("vkCreateRenderPass", "vkCmdBeginRenderPass"),
    { name: "onSubpassChange", commands: inBothForms("vkCmdNextSubpass") },
    { name: "onRenderPassEnd", commands: inBothForms("vkCmdEndRenderPass") },
    "vkCmdBeginRendering",
    "vkCreateImage",
    "vkGetSwapchainImagesKHR",
    "vkQueuePresentKHR",
    "onRecordingBegin",
    "vkCmdExecuteCommands",
    "onCommandBufferSubmitted",
    "onSubmissionRefused",
  ],
});
