/**
 * What a rule file can say. None of it runs as JavaScript: the generator compiles rule files to C++, and declares
 * Vulkan's types and constants as globals for the release at hand.
 */

declare global {
  /** Each command's parameters and each struct, by name. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- The generated declarations fill it.
  interface RuleTargets {}
  /* eslint-disable @typescript-eslint/no-empty-object-type -- And these. */
  interface RuleFeatures {}
  interface RuleLimits {}
  interface RuleProperties {}
  interface RuleExtensions {}
  interface RuleSettings {}
  /* eslint-enable @typescript-eslint/no-empty-object-type */
}

type Target = keyof RuleTargets;
type Struct<Name extends string> = Name extends Target ? RuleTargets[Name] : never;

/** For the parameters and results of functions that C++ defines. 64-bit values are `bigint`, all others `number`. */
export type u32 = number;
export type i32 = number;
export type u64 = bigint;
export type f32 = number;

/** Checks every call of a command, under any alias, or a struct wherever it occurs. A list is a family of them. */
export function on<Name extends Target>(
  target: Name | readonly Name[],
  rule: (subject: RuleTargets[Name]) => void,
): void;

/**
 * Like `on`, for a command that creates objects or a struct within one. It runs once the call has succeeded, and its
 * messages name the new object first.
 */
export function onCreated<Name extends Target>(
  target: Name | readonly Name[],
  rule: (subject: RuleTargets[Name]) => void,
): void;

/** The command or struct that the rule is being compiled for. Conditions on it are decided by the compiler. */
export const target: Target;

/**
 * Reports an error unless the condition holds. `id` is a VUID, or its end ("dstOffset-00024") for one of the target's
 * own, or any other text for a house rule. The message is written from the condition, unless one is given.
 */
export function must(id: string, condition: boolean, message?: string): void;

export interface AdviceDefinition {
  readonly id: string;
  /** "performance" by default. */
  readonly severity?: "warning" | "performance" | "info";
  /** Its number in PerfDoc. Callbacks get it in place of the ID's number. */
  readonly code?: number;
  /** What its cost counts: memory traffic, vertices shaded needlessly, or memory kept allocated. */
  readonly unit?: "bytesMoved" | "verticesReshaded" | "bytesHeld";
  /** When it is given, and why that matters. For the reference of checks. */
  readonly summary: string;
  /** What to do about it. Each message shows it. */
  readonly fix: string;
  /** It is given only while each of these settings, of type `choice`, has one of the listed values. */
  readonly only?: { readonly [Key in keyof RuleSettings]?: readonly RuleSettings[Key][] };
}

export interface Advice {
  readonly $advice: true;
}

/** Declares advice on legal use. It must be the whole value of a `const` at the top of a file. */
export function advice(definition: AdviceDefinition): Advice;

/** Gives the advice unless the condition holds. */
export function should(
  given: Advice,
  condition: boolean,
  details?: {
    /** In place of the one written from the condition. */
    readonly message?: string;
    /** Of this one occurrence, in the advice's unit. */
    readonly cost?: number | bigint;
    /** The object to list first, which is the one that a debug-report callback gets. */
    readonly about?: { readonly $handle: string };
  },
): void;

/** The layer's own settings, in camel case: booleans, numbers, lists of integers and single choices. */
export const settings: RuleSettings;

/** Whether the mask has all of these bits. */
export function has<Mask extends number | bigint>(mask: Mask, bits: Mask): boolean;
export function hasAny<Mask extends number | bigint>(mask: Mask, bits: Mask): boolean;
/** Whether the mask has no other bits than these. */
export function hasOnly<Mask extends number | bigint>(mask: Mask, bits: Mask): boolean;
export function oneOf<Value extends number | bigint>(value: Value, ...choices: Value[]): boolean;
/** Whether `size` from `offset` ends within `total`. */
export function fits(offset: number | bigint, size: number | bigint, total: number | bigint): boolean;
export function isMultiple(value: number | bigint, of: number | bigint): boolean;

export function min<Value extends number | bigint>(first: Value, ...others: Value[]): Value;
export function max<Value extends number | bigint>(first: Value, ...others: Value[]): Value;
/** Whole numbers that are not negative divide with these. `/` is for floats. */
export function floorDiv<Value extends number | bigint>(value: Value, divisor: Value): Value;
export function ceilDiv<Value extends number | bigint>(value: Value, divisor: Value): Value;
export function bitCount(value: number | bigint): number;
/** The number of bits up to the highest that is set: 0 for 0, and 3 for 4. */
export function bitWidth(value: number | bigint): number;

/** A null array is otherwise seen as an empty one. */
export function isNull(array: readonly unknown[]): boolean;
/** The struct of this type in a `pNext` chain. */
export function chained<Name extends Target>(host: { readonly pNext: unknown }, name: Name): RuleTargets[Name] | null;
/** For an object that several structs can create, such as a render pass: its info, if it was made from this one. */
export function infoOf<Name extends Target>(object: { readonly $handle: string }, name: Name): RuleTargets[Name] | null;

/** Whether the program uses at least this version, or has this extension on or in its version. */
export function enabled(name: keyof RuleExtensions): boolean;
/** Those that the program turned on. */
export const features: RuleFeatures;
export const limits: RuleLimits;
/** The members of the structs that extend VkPhysicalDeviceProperties2. */
export const properties: RuleProperties;
export const memoryProperties: Struct<"VkPhysicalDeviceMemoryProperties">;
export const queueFamilies: readonly Struct<"VkQueueFamilyProperties">[];
/** That of the call's command buffer or queue. */
export const queueFamily: Struct<"VkQueueFamilyProperties">;

export interface FormatFacts {
  /** Equal for formats of one class. 0 for VK_FORMAT_UNDEFINED. */
  readonly compatibilityClass: number;
  /** In bytes. */
  readonly blockSize: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly blockDepth: number;
  readonly componentCount: number;
  /** 0 if it has none. */
  readonly depthBits: number;
  readonly stencilBits: number;
  /** 1 unless it is multi-planar. */
  readonly planeCount: number;
  /** 2 where chroma is subsampled, and else 1. */
  readonly chromaWidthDivisor: number;
  readonly chromaHeightDivisor: number;
  readonly isColor: boolean;
  readonly isCompressed: boolean;
  /** It needs a sampler Y'CbCr conversion. */
  readonly isYcbcr: boolean;
  /** Of its colour components. */
  readonly isSint: boolean;
  readonly isUint: boolean;
  /** Three formats: those that can view its planes, then VK_FORMAT_UNDEFINED. */
  readonly planes: readonly number[];
}

export function formatFacts(format: number): FormatFacts;

/** What the device can do with a format, as VkFormatFeatureFlags2. */
export function formatFeatures(format: number): {
  readonly linearTilingFeatures: bigint;
  readonly optimalTilingFeatures: bigint;
  readonly bufferFeatures: bigint;
};
