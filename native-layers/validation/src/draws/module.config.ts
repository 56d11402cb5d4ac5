import { defineModule } from "@vkstrata/generator";

/** Those of src/pipelines/dynamic_states.h whose values matter. */
const SETTERS = `
  Viewport Scissor ViewportWithCount ScissorWithCount PrimitiveTopology RasterizerDiscardEnable DepthBiasEnable
  DepthTestEnable DepthWriteEnable DepthBoundsTestEnable StencilTestEnable StencilOp StencilWriteMask VertexInputEXT
  RasterizationSamplesEXT LogicOpEnableEXT ColorBlendEnableEXT ColorBlendEquationEXT`;

/** And those of which it matters only that they were called. */
const PLAIN_SETTERS = `
  PrimitiveRestartEnable PatchControlPointsEXT LineWidth DepthBias CullMode FrontFace PolygonModeEXT
  DepthClampEnableEXT SampleMaskEXT AlphaToCoverageEnableEXT AlphaToOneEnableEXT DepthCompareOp DepthBounds
  StencilCompareMask StencilReference BlendConstants LogicOpEXT ColorBlendAdvancedEXT ColorWriteMaskEXT`;

const commandsOf = (list: string): string[] => list.match(/\w+/g)?.map((name) => `vkCmdSet${name}`) ?? [];

const BINDS_SHADERS = /^vkCmd(BindShaders|BindPipelineShaderGroup|ExecuteGeneratedCommands)/;
const SETS_STATE = /^vkCmd(BindIndexBuffer[2-9]|BindVertexBuffers[3-9]|SetDepthBias2|SetRenderingAttachmentLocations)/;

/** Follows what rules/draws asks about: the bound pipelines, dynamic state, vertex and index buffers, and attachments. */
export default defineModule({
  name: "draws",
  hooks: [
    "onRecordingBegin",
    "vkCmdBindPipeline",
    "vkCmdBindIndexBuffer",
    "vkCmdBindVertexBuffers",
    "vkCmdBindVertexBuffers2",
    "onRenderPassBegin",
    "vkCmdBeginRendering",
    ...commandsOf(SETTERS),
    { name: "onPlainSetter", commands: commandsOf(PLAIN_SETTERS) },
    { name: "onNextSubpass", commands: ["vkCmdNextSubpass", "vkCmdNextSubpass2"] },
    { name: "onExecuteCommands", commands: ["vkCmdExecuteCommands"] },
    { name: "onUnfollowed", commands: ({ name }) => BINDS_SHADERS.test(name) || SETS_STATE.test(name) },
  ],
});
