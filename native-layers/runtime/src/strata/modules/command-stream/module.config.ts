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
  uses: ["frames", "labels"],
  includes: ["strata/modules/command-stream/workload.h"],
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
      name: "onWorkloadSubmitted",
      parameters: { queue: "Queue&", workload: "const command_stream::SubmittedWorkload&" },
      doc: "The driver accepted a submission that holds this workload. Called in submission order.",
    },
  ],
});
