// What src/shaders knows of a stage: the one that the rule is on, or else the graphics pipeline's stage of that kind.
import type { u32, u64 } from "@vkstrata/rules";

/** SPIR-V's numbers. */
export const BUILT_IN = { PointSize: 1, CullDistance: 4, PrimitiveId: 7, Layer: 9 };
export const MODE = {
  PointMode: 10,
  InputPoints: 19,
  InputLines: 20,
  InputLinesAdjacency: 21,
  Triangles: 22,
  InputTrianglesAdjacency: 23,
  Quads: 24,
  Isolines: 25,
  OutputVertices: 26,
  OutputPoints: 27,
  LocalSizeId: 38,
};

/** Where this is false, all the others give false or 0. */
export declare function knowsCodeOf(stage: VkShaderStageFlagBits): boolean;
export declare function hasMode(stage: VkShaderStageFlagBits, mode: u32): boolean;
export declare function outputVerticesOf(stage: VkShaderStageFlagBits): u32;
/** 1 where the code names no count. */
export declare function invocationsOf(stage: VkShaderStageFlagBits): u32;
/** 0 where it is not known. */
export declare function workgroupSizeOf(stage: VkShaderStageFlagBits, axis: u32): u32;
export declare function workgroupBytesOf(stage: VkShaderStageFlagBits): u64;

export declare function hasBuiltIn(stage: VkShaderStageFlagBits, builtIn: u32, isOutput: boolean): boolean;
export declare function readsBuiltIn(stage: VkShaderStageFlagBits, builtIn: u32): boolean;
export declare function writesBuiltIn(stage: VkShaderStageFlagBits, builtIn: u32): boolean;
/** Not the opposite of the last: a pointer may go where it is not followed. */
export declare function neverWritesBuiltIn(stage: VkShaderStageFlagBits, builtIn: u32): boolean;
/** The lengths of these arrays, where they are used. */
export declare function clipDistancesOf(stage: VkShaderStageFlagBits): u32;
export declare function cullDistancesOf(stage: VkShaderStageFlagBits): u32;
export declare function sampleMaskWordsOf(stage: VkShaderStageFlagBits): u32;
/** Up to the last that it declares. Those of a patch do not count. */
export declare function inputLocationsOf(stage: VkShaderStageFlagBits): u64;
export declare function outputLocationsOf(stage: VkShaderStageFlagBits): u64;

export declare function writesResources(stage: VkShaderStageFlagBits): boolean;
export declare function declaresInputAttachments(stage: VkShaderStageFlagBits): boolean;
/** A bit for each input attachment index that it reads: as floats, which is how depth is read, or as integers. */
export declare function inputAttachmentsOf(stage: VkShaderStageFlagBits, asFloats: boolean): u64;

// Only for a rule on a stage.
/** Its code is known, and has not been through a call without errors under this specialization. */
export declare function isNewStage(): boolean;
export declare function noteStageChecked(): void;
/** Explains itself. */
export declare function hasEntryPoint(): boolean;
/** Explains itself. */
export declare function survivesSpecialization(): boolean;
/** 0 if the module has no such constant. */
export declare function sizeOfConstant(constantID: u32): u32;
