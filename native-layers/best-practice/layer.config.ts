import { defineLayer, type CommandPredicate } from "@vkstrata/generator";
import { SETTINGS } from "./settings";

// By name, so that a later release's commands are caught too.
const matching =
  (pattern: RegExp): CommandPredicate =>
  ({ name }) =>
    pattern.test(name);
const optional = (...commands: string[]): { command: string; optional: true }[] =>
  commands.map((command) => ({ command, optional: true }));

const CREATING = [
  "vkCreateInstance",
  "vkCreateRenderPass",
  "vkCreateRenderPass2",
  "vkCreateShaderModule",
  "vkCreateGraphicsPipelines",
  "vkCreateComputePipelines",
  "vkCreateDescriptorSetLayout",
  "vkAllocateDescriptorSets",
  "vkFreeDescriptorSets",
  "vkResetDescriptorPool",
  "vkUpdateDescriptorSets",
  "vkUpdateDescriptorSetWithTemplate",
  "vkAllocateMemory",
  "vkBindBufferMemory",
  "vkBindBufferMemory2",
  "vkMapMemory",
  "vkUnmapMemory",
  ...optional("vkMapMemory2KHR", "vkUnmapMemory2KHR"),
];

const BINDING = [
  "vkCmdBindPipeline",
  "vkCmdBindDescriptorSets",
  "vkCmdPushDescriptorSetKHR",
  "vkCmdPushDescriptorSetWithTemplateKHR",
  "vkCmdBindIndexBuffer",
  ...optional("vkCmdBindIndexBuffer2KHR"),
  "vkCmdBindVertexBuffers",
  { name: "onOtherVertexBuffers", commands: matching(/^vkCmdBindVertexBuffers\d/) },
  { name: "onOtherIndexBuffer", commands: matching(/^vkCmdBindIndexBuffer[3-9]/) },
  {
    name: "onOtherDescriptors",
    commands: matching(/^vkCmd(BindDescriptor(Sets\d|Buffers)|PushDescriptorSet(WithTemplate)?\d|BindResourceHeap)/),
  },
  { name: "onShaderObjects", commands: matching(/^vkCmdBindShaders/) },
  "vkCmdSetDepthTestEnable",
  "vkCmdSetDepthCompareOp",
  "vkCmdSetPrimitiveRestartEnable",
  "vkCmdSetColorWriteEnableEXT",
  "vkCmdSetColorWriteMaskEXT",
];

const PASSES = [
  "vkCmdBeginRenderPass",
  "vkCmdBeginRenderPass2",
  "vkCmdBeginRendering",
  { name: "onNextSubpass", commands: matching(/^vkCmdNextSubpass/) },
  { name: "onPassEnd", commands: matching(/^vkCmdEnd(RenderPass|Rendering)\d*([A-Z]+)?$/) },
  "vkCmdClearAttachments",
];

const DRAWS = [
  "vkCmdDraw",
  "vkCmdDrawIndexed",
  "vkCmdDrawMultiEXT",
  "vkCmdDrawMultiIndexedEXT",
  "vkCmdDrawIndirect",
  "vkCmdDrawIndexedIndirect",
  "vkCmdDrawIndirectCount",
  "vkCmdDrawIndexedIndirectCount",
];

const WORK = [
  ...DRAWS,
  {
    name: "onOtherDraw",
    commands: ({ name }: { name: string }) => name.startsWith("vkCmdDraw") && !DRAWS.includes(name),
  },
  { name: "onDispatch", commands: matching(/^vkCmdDispatch/) },
  {
    name: "onOtherWork",
    commands: matching(
      /^vkCmd(TraceRays|Build|Cu(da)?Launch|ExecuteGenerated|(En|De)codeVideo|OpticalFlow|Decompress|Copy\w*(Memory|AccelerationStructure|Micromap))/,
    ),
  },
  ...["CopyBuffer", "CopyImage", "CopyBufferToImage", "CopyImageToBuffer", "BlitImage", "ResolveImage"].flatMap(
    (name) => [`vkCmd${name}`, `vkCmd${name}2`],
  ),
  "vkCmdFillBuffer",
  "vkCmdUpdateBuffer",
  "vkCmdCopyQueryPoolResults",
  "vkCmdClearColorImage",
  "vkCmdClearDepthStencilImage",
];

const SYNCHRONIZING = [
  ...["CmdPipelineBarrier", "CmdSetEvent", "CmdResetEvent", "CmdWaitEvents", "QueueSubmit"].flatMap((name) => [
    `vk${name}`,
    `vk${name}2`,
  ]),
  "vkSetEvent",
  "vkResetEvent",
  "vkQueueWaitIdle",
  "vkDeviceWaitIdle",
  "vkWaitForFences",
  "vkGetFenceStatus",
  "vkWaitSemaphores",
  "vkGetSemaphoreCounterValue",
  "vkGetQueryPoolResults",
  "vkQueuePresentKHR",
];

export default defineLayer({
  name: "best-practice",
  description: "Finds legal but slow use of Vulkan, with its cost and its fix",
  purposes: ["validation"],
  uses: ["messages", "objects", "rules"],
  hooks: [
    ...CREATING,
    "vkBeginCommandBuffer",
    "vkCmdExecuteCommands",
    ...BINDING,
    ...PASSES,
    ...WORK,
    ...SYNCHRONIZING,
    "onAdvised",
    "onFrameEnd",
  ],
  settings: SETTINGS,
  rules: { writtenFor: "1.3.239" },
  replaces: {
    config: { file: "mali-perfdoc.cfg", pathVariable: "MALI_PERFDOC_CONFIG", format: "words" },
    settings: { log_filename: { key: "loggingFilename", variable: "MALI_PERFDOC_LOG" } },
  },
});
