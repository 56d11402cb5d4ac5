/** The content of bindings.json: what the testkit needs of the model, laid out for 64-bit Linux. */

/** Where `pNext` lies in a struct that can be chained, and where its own members start. */
export const NEXT_OFFSET = 8;
export const HEADER_SIZE = 16;

export type ScalarName = "u8" | "i8" | "u16" | "i16" | "u32" | "i32" | "u64" | "i64" | "f32" | "f64";

/** `size` is `size_t`. `void` also stands for the opaque types of window systems. */
export type FieldKind = ScalarName | "size" | "bool" | "char" | "void" | "handle" | "struct";

/** A struct member or a parameter. */
export interface Field {
  name: string;
  kind: FieldKind;
  /** The canonical name of its struct or handle type. */
  type?: string;
  /** The size of one value, behind all pointers. */
  size: number;
  /** The number of `*`. */
  depth?: number;
  /** The callee may write what it points to. */
  writable?: true;
  optional?: true;
  /** What it points to is an array, of this many elements: a C expression over its siblings. */
  length?: string;
  /** The sibling that holds the distance between elements. */
  stride?: string;
  /** The sizes of a fixed array, outermost first. */
  dimensions?: number[];
}

export interface MemberField extends Field {
  offset: number;
  /** Its place in the 32-bit word at `offset`. */
  bits?: { shift: number; width: number };
}

export interface StructBinding {
  size: number;
  sType?: number;
  union?: true;
  members: MemberField[];
}

export interface ParamField extends Field {
  /** The call returns its value. */
  output?: true;
  /** It points to the length of an enumeration. */
  counter?: true;
}

export interface CommandBinding {
  params: ParamField[];
  returns: "result" | "void" | "bool" | "u32" | "u64";
}

export interface HandleBinding {
  objectType: number;
  dispatchable: boolean;
  /** The command that ends it, unless that goes with its pool or parent. */
  destroyer?: string;
}

/** A struct that has a feature, with the version or the extensions that bring the struct. */
export interface FeatureHome {
  struct: string;
  extensions: string[];
  /** For VkPhysicalDeviceVulkan11Features and its like, the API version that they need. */
  apiVersion?: number;
}

export interface Bindings {
  /** The folder of the vk.xml that they came from. */
  registry: string;
  /** Without `VK_`. A string is a 64-bit value. */
  constants: Record<string, number | string>;
  results: Record<number, string>;
  structs: Record<string, StructBinding>;
  structAliases: Record<string, string>;
  commands: Record<string, CommandBinding>;
  handles: Record<string, HandleBinding>;
  instanceExtensions: string[];
  features: Record<string, FeatureHome[]>;
  /** The aspects of each depth or stencil format. */
  formatAspects: Record<number, number>;
}
