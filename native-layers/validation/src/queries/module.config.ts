import { defineModule } from "@vkstrata/generator";

/** Follows which queries are active, and reports those that are used without a reset. */
export default defineModule({
  name: "queries",
  hooks: [
    "onRecordingBegin",
    "vkCmdBeginQuery",
    "vkCmdBeginQueryIndexedEXT",
    "vkCmdEndQuery",
    "vkCmdEndQueryIndexedEXT",
    "vkCmdWriteTimestamp",
    "vkCmdWriteTimestamp2",
    "vkCmdResetQueryPool",
    "vkCmdCopyQueryPoolResults",
    "vkResetQueryPool",
    "onPassOpened",
    "onPassClosed",
    { name: "onNextSubpass", commands: ["vkCmdNextSubpass", "vkCmdNextSubpass2"] },
  ],
});
