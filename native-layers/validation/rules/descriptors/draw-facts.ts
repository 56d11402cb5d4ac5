// What src/descriptors/screening.cpp has found at a draw or dispatch.
import type { u32, u64 } from "@vkstrata/rules";

/** False if all is plainly well, or nothing has changed since it was. The others may be asked only after it. */
export declare function drawRaisesSuspicion(): boolean;
export declare function dispatchRaisesSuspicion(): boolean;

/** Whether each set that the pipeline uses is bound with a compatible layout. The next two are of the first that is not. */
export declare function hasAllSets(): boolean;
export declare function missingSetWasBound(): boolean;
export declare function missingSetWasDisturbed(): boolean;
export declare function missingSet(): u32;
export declare function hasAllConstants(): boolean;
export declare function isProtectedWork(): boolean;

/** The descriptors that may be wrong. All that follows is of the one that was chosen last. */
export declare function suspectCount(): u32;
export declare function chooseSuspect(index: u32): void;

export declare function suspectSet(): u32;
export declare function suspectBinding(): u32;
export declare function suspectElement(): u32;
export declare function descriptorSet(): VkDescriptorSet | null;
export declare function descriptorType(): VkDescriptorType;
export declare function wasWritten(): boolean;
/** Also what it rests on: an image or a buffer, and its memory. */
export declare function isAlive(): boolean;
export declare function imageView(): VkImageView | null;
export declare function bufferView(): VkBufferView | null;
/** Null unless it is the sampling of this image that is in question. */
export declare function sampler(): VkSampler | null;
export declare function describedLayout(): VkImageLayout;
export declare function viewFeatures(): u64;
export declare function isProtectedResource(): boolean;

// How the shader declares it.
export declare function shaderStage(): VkShaderStageFlagBits;
export declare function shaderViewType(): VkImageViewType;
export declare function shaderIsMultisampled(): boolean;
export declare function shaderTakesFloat(): boolean;
export declare function shaderTakesSint(): boolean;
export declare function shaderTakesUint(): boolean;
export declare function shaderNamesFormat(): boolean;
/** Whether a variable of another image type shares the descriptor, and takes its view. */
export declare function fitsAnAlias(): boolean;

// What the shader does with it.
export declare function shaderReads(): boolean;
export declare function shaderWrites(): boolean;
export declare function shaderUsesAtomics(): boolean;
export declare function shaderComparesDepth(): boolean;
export declare function shaderFetchesOrGathers(): boolean;
export declare function shaderProjectsOrPicksLod(): boolean;
export declare function shaderAddsBias(): boolean;
export declare function shaderAddsOffset(): boolean;
/** 0 without an OpImageWrite. */
export declare function componentsWritten(): u32;

// Against the present subpass.
export declare function isAttachment(): boolean;
export declare function isWrittenAttachment(): boolean;
export declare function showsSubpassInput(): boolean;
