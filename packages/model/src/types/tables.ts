import type { Dependency } from "./common";

export interface FormatComponent {
  /** R, G, B, A, D or S. */
  type: string;
  /** A number, or "compressed". */
  bits: string;
  numericFormat: string;
  planeIndex: number | null;
}

export interface FormatPlane {
  index: number;
  widthDivisor: number;
  heightDivisor: number;
  /** The single-plane format that can view this plane. */
  compatible: string;
}

export interface Format {
  name: string;
  /** Its compatibility class. */
  className: string;
  /** In bytes. */
  blockSize: number;
  texelsPerBlock: number;
  /** Width, height and depth of a block. Empty for a single texel. */
  blockExtent: string[];
  /** The bits of the word that its components are packed into. */
  packed: number | null;
  chroma: string | null;
  compressed: string | null;
  components: FormatComponent[];
  planes: FormatPlane[];
  spirvImageFormat: string | null;
}

/** Where a stage or an access may be used. */
export interface SyncSupport {
  queues: string[] | null;
  stages: string[] | null;
  /** The registry sets no limit, and `stages` lists them all. */
  max: boolean;
}

/** The stages or accesses that a shorthand stands for. */
export interface SyncEquivalent {
  stages: string[] | null;
  accesses: string[] | null;
  /** The registry names none, and the lists hold them all. */
  max: boolean;
}

/** A pipeline stage or an access type. */
export interface SyncFlag {
  /** The bit of VkPipelineStageFlagBits2 or VkAccessFlagBits2. */
  flag: string;
  /** The same bit in the 32-bit mask. */
  alias: string | null;
  support: SyncSupport;
  equivalent: SyncEquivalent;
}

export interface SyncPipelineStage {
  value: string;
  /** "None" for a stage that has no place in the order. */
  order: string | null;
  before: string | null;
  after: string | null;
}

/** The logical order of the stages of one kind of pipeline. */
export interface SyncPipeline {
  name: string;
  /** The `depends` attribute, split at its commas. */
  depends: string[];
  dependency: Dependency;
  stages: SyncPipelineStage[];
}

/** One way to allow a SPIR-V extension or capability: a version, an extension, a feature or a property. */
export interface SpirvEnable {
  /** Spelled VK_VERSION_1_1 in every release. */
  version: string | null;
  extension: string | null;
  struct: string | null;
  feature: string | null;
  /** The versions and extensions, with commas, of which one must provide the feature or property. */
  requires: string | null;
  property: string | null;
  member: string | null;
  value: string | null;
  /** The anchor of the feature in the specification, where it is not the feature's name. */
  alias: string | null;
}

export interface Spirv {
  name: string;
  extension: boolean;
  capability: boolean;
  /** Any one is enough. */
  enable: SpirvEnable[];
}
