import { defineModule } from "@vkstrata/generator";

// By name, since old releases do not say what a command does, and so that a new release's commands are caught.
const matching =
  (pattern: RegExp) =>
  ({ name }: { name: string }): boolean =>
    pattern.test(name);

/** Follows workloads from their recording, through secondaries, to each submission. */
export default defineModule({
  name: "command-stream",
  position: "inner",
  uses: ["submit-guard", "frames", "labels"],
  includes: ["strata/modules/command-stream/recording.h"],
  hooks: [
    "vkBeginCommandBuffer",
    { name: "onRenderPassBegin", commands: matching(/^vkCmdBeginRenderPass\d*$/) },
    "vkCmdBeginRenderingKHR",
    { name: "onPassEnd", commands: matching(/^vkCmdEnd(RenderPass|Rendering)\d*([A-Z]+)?$/) },
    { name: "onDraw", commands: matching(/^vkCmdDraw/) },
    { name: "onCompute", commands: matching(/^vkCmd(Dispatch(?!Tile)|Cu(da)?LaunchKernel)/) },
    { name: "onTraceRays", commands: matching(/^vkCmdTraceRays/) },
    { name: "onImageTransfer", commands: matching(/^vkCmd(Copy|Blit|Resolve|Clear)\w*Image/) },
    {
      name: "onBufferTransfer",
      commands: matching(/^vkCmd((Copy|Fill|Update|Decompress)(Buffer|Memory)(?!To)|CopyQueryPoolResults)/),
    },
    { name: "onStructureBuild", commands: matching(/^vkCmdBuild\w*(AccelerationStructure|Micromap)/) },
    { name: "onStructureTransfer", commands: matching(/^vkCmdCopy\w*(AccelerationStructure|Micromap)/) },
    "vkCmdExecuteCommands",
    "vkQueueSubmit",
    "vkQueueSubmit2KHR",
  ],
  events: [
    {
      name: "onWorkloadBegin",
      parameters: { buffer: "CommandBuffer&", index: "uint32_t" },
      doc: "The command that begins this workload of the buffer's Recording is about to go down.",
    },
    {
      name: "onWorkloadEnd",
      parameters: { buffer: "CommandBuffer&", index: "uint32_t" },
      doc: "The command that ends this workload of the buffer's Recording has gone down.",
    },
    {
      name: "onAwaitedDraw",
      parameters: { buffer: "CommandBuffer&" },
      doc: "A draw is about to go down, and the layer had set `awaitsDraw` in the Recording. Other draws cost it nothing.",
    },
    {
      name: "onSecondaryExecuted",
      parameters: { buffer: "CommandBuffer&", secondary: "CommandBuffer&" },
      doc: "The secondary's workloads are about to be appended to the buffer's Recording.",
    },
    {
      name: "onBatchSubmitted",
      parameters: { queue: "Queue&", batch: "const command_stream::SubmittedBatch&" },
      doc: "The driver accepted this batch. Its workloads follow.",
    },
    {
      name: "onWorkloadSubmitted",
      parameters: { queue: "Queue&", workload: "const command_stream::SubmittedWorkload&" },
      doc: "The driver accepted a submission that holds this workload. Called in submission order.",
    },
  ],
});
