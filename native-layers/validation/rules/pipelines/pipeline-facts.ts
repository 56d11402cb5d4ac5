// What src/pipelines knows of the pipeline whose create info the rule is on, or inside of.
import { has, hasAny, type u32, type u64 } from "@vkstrata/rules";

/** Of this create info's own state, not its libraries'. */
export declare function isDynamic(state: VkDynamicState): boolean;
export declare function listedSubsets(): VkGraphicsPipelineLibraryFlagsEXT;
/** Whether it lists the subset, and nothing makes that needless. */
export declare function needsVertexInputState(): boolean;
export declare function needsFragmentShaderState(): boolean;
export declare function needsFragmentOutputState(): boolean;
export declare function needsViewportState(): boolean;

// These count its libraries too.
export declare function linkedSubsets(): VkGraphicsPipelineLibraryFlagsEXT;
export declare function subsetsOfLibrary(library: VkPipeline): VkGraphicsPipelineLibraryFlagsEXT;
/** False where either is not known, or has only vertex input state. */
export declare function differInPass(library: VkPipeline, other: VkPipeline): boolean;
export declare function differInSubpass(library: VkPipeline, other: VkPipeline): boolean;
export declare function linkedStages(): VkShaderStageFlags;
export declare function alwaysDiscards(): boolean;
/** False without vertex input state, and where the state is dynamic. */
export declare function hasStaticTopology(): boolean;
export declare function linkedTopology(): VkPrimitiveTopology;

// The attachments of its subpass, or of its VkPipelineRenderingCreateInfo.
export declare function subpassCountOfPass(renderPass: VkRenderPass): u32;
export declare function targetViewMask(): u32;
export declare function targetColorCount(): u32;
export declare function targetColorFormat(index: u32): VkFormat;
export declare function targetsColor(): boolean;
export declare function targetsDepthStencil(): boolean;
/** 0 without attachments, and for dynamic rendering. */
export declare function targetSamples(): VkSampleCountFlags;
/** A bit for each input attachment index. */
export declare function unusedInputAttachments(): u64;
export declare function inputAttachmentsWithout(aspect: VkImageAspectFlagBits): u64;

export const VERTEX_INPUT = VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
export const PRE_RASTERIZATION = VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
export const FRAGMENT_SHADER = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
export const FRAGMENT_OUTPUT = VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;

export const VERTEX = VK_SHADER_STAGE_VERTEX_BIT;
export const CONTROL = VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT;
export const EVALUATION = VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
export const GEOMETRY = VK_SHADER_STAGE_GEOMETRY_BIT;
export const FRAGMENT = VK_SHADER_STAGE_FRAGMENT_BIT;

/** Any of them. */
export const lists = (subsets: number): boolean => hasAny(listedSubsets(), subsets);
export const hasStage = (stage: number): boolean => has(linkedStages(), stage);
export const hasDynamicBlending = (): boolean =>
  isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT) &&
  isDynamic(VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT) &&
  isDynamic(VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT);
