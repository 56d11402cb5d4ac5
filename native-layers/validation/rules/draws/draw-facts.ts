// What src/draws knows at a draw.
import type { u32, u64 } from "@vkstrata/rules";

/** The bits of `changesBeforeDraw`. */
export const CHANGED = { targets: 1, states: 2, vertices: 4, counts: 8 };

/**
 * What has changed since the last draw that had no error, and whether this one goes past the last vertex or instance
 * that is known to be fine. It must come first, as it works out what the other functions give.
 */
export declare function changesBeforeDraw(vertexEnd: u64, instanceEnd: u64): u32;
export declare function noteDrawChecked(): void;

export declare function lacksPipeline(bindPoint: VkPipelineBindPoint): boolean;
/** Null if it is not known. */
export declare function boundPipeline(bindPoint: VkPipelineBindPoint): VkPipeline | null;
export declare function boundPipelineFlags(bindPoint: VkPipelineBindPoint): VkPipelineCreateFlags;
export declare function boundWritingStages(): VkShaderStageFlags;
/** False after a command that had an error or is not followed. Nothing from here to the pass is known then. */
export declare function knowsDrawState(): boolean;

export declare function hasUnsetStates(): boolean;
/** Dynamic in the pipeline, needed by this draw, and not set. */
export declare function isUnset(state: VkDynamicState): boolean;
export declare function isDynamicInBound(state: VkDynamicState): boolean;
/** Those without a rule of their own. It explains itself. */
export declare function otherStatesAreSet(): boolean;
/** Explains itself. */
export declare function staticStatesAreKept(): boolean;

// Each of these comes from the pipeline or from a command, as the pipeline says.
export declare function drawRasterizes(): boolean;
export declare function drawViewportCount(): u32;
export declare function drawScissorCount(): u32;
export declare function drawTopology(): VkPrimitiveTopology;
/** 0 if it is not known. */
export declare function drawSamples(): VkSampleCountFlags;
export declare function drawWritesDepth(): boolean;
export declare function drawWritesStencil(): boolean;
/** By the format features of the attachments' own views. It explains itself. */
export declare function attachmentsAllowBlending(): boolean;

// Of the attributes that the vertex shader reads. The first four explain themselves.
export declare function vertexBuffersAreBound(): boolean;
export declare function vertexBuffersAreNotNull(): boolean;
export declare function attributesAreAligned(): boolean;
export declare function dynamicAttributesFeedShader(): boolean;
export declare function verticesInBuffers(): u64;
export declare function instancesInBuffers(): u64;
export declare function lacksIndexBuffer(): boolean;
export declare function indicesInBuffer(): u64;

/** Whether the attachments of both the pipeline and the open pass are known. */
export declare function knowsBothTargets(): boolean;
export declare function passIsDynamic(): boolean;
export declare function passSubpass(): u32;
export declare function passViewMask(): u32;
export declare function passColorCount(): u32;
export declare function passColorFormat(index: u32): VkFormat;
export declare function passDepthFormat(): VkFormat;
export declare function passStencilFormat(): VkFormat;
/** VK_IMAGE_LAYOUT_UNDEFINED without such an attachment, and where it is not known. */
export declare function passDepthLayout(): VkImageLayout;
export declare function passStencilLayout(): VkImageLayout;
/** 0 without attachments. */
export declare function passSamples(): VkSampleCountFlags;
/** A bit for each input attachment index that has an attachment. */
export declare function passInputs(): u64;

/** Explains itself. */
export declare function pipelineSuitsPass(): boolean;
/** False if it discards all primitives, or if an extension lets its formats differ from those of the pass. */
export declare function pipelineFormatsCount(): boolean;
export declare function pipelineSubpass(): u32;
export declare function pipelineViewMask(): u32;
export declare function pipelineColorCount(): u32;
export declare function pipelineColorFormat(index: u32): VkFormat;
export declare function pipelineDepthFormat(): VkFormat;
export declare function pipelineStencilFormat(): VkFormat;
export declare function pipelineTopology(): VkPrimitiveTopology;
/** A bit for each input attachment index that its fragment shader reads. */
export declare function pipelineInputs(): u64;

/** Those of the first pipeline that was bound in the open subpass, if that has no attachments; else 0. */
export declare function samplesOfBareSubpass(): VkSampleCountFlags;
/** 0 unless they are static. */
export declare function staticSamplesOf(pipeline: VkPipeline): VkSampleCountFlags;
