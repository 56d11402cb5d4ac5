/** Whether the caller must lock: never, always, in some cases, and the last two for something inside the value. */
export type ExternSync = "NONE" | "ALWAYS" | "MAYBE" | "SUBTYPE" | "SUBTYPE_MAYBE";

/** One `*` of a declaration. */
export interface PointerLevel {
  /** What it points to is const. */
  const: boolean;
  /** It may be null. */
  optional: boolean;
  /** How many elements it points to, as a C expression over its siblings. Null for one element and for a string. */
  length: string | null;
  nullTerminated: boolean;
}

/** What struct members and parameters share. */
export interface Declaration {
  name: string;
  /** The bare type: `char` in `const char* const* ppNames`. It may be an alias, except for a parameter's struct. */
  type: string;
  /** With qualifiers and stars, without array sizes: `const char* const*`. */
  fullType: string;
  /** The whole C declaration, with array sizes and bit-field width and no semicolon: `float matrix[3][4]`. */
  cDeclaration: string;
  const: boolean;
  /** It has at least one `*`, or is a function pointer. */
  pointer: boolean;
  /** One entry per `*`, from the variable inward. Empty for values, fixed arrays and function pointers. */
  pointerLevels: PointerLevel[];
  /** Array sizes, outermost first, each a number or the name of a constant. */
  fixedSizeArray: string[];
  /** The element count as a C expression (`altlen` where `len` is LaTeX; paths use `->`), else the fixed sizes. */
  length: string | null;
  nullTerminated: boolean;
  /** The `len` attribute as written. */
  len: string | null;
  /** The `altlen` attribute as written. */
  altlen: string | null;
  /** It may be null or zero. */
  optional: boolean;
  /** What it points to, or each element, may be null or zero. */
  optionalPointer: boolean;
  /** No implicit valid usage is generated for it: explicit rules decide whether it is even read. */
  noAutoValidity: boolean;
  externSync: ExternSync;
  /** For SUBTYPE and SUBTYPE_MAYBE, the paths to lock, such as `pDescriptorWrites[].dstSet`. Paths use `->`. */
  externSyncPaths: string[];
  /** The `externsync` attribute as written. */
  externSyncExpression: string | null;
  /** For a handle held in a `uint64_t`, the sibling that gives its type. */
  objectType: string | null;
  /** For an array whose elements are not packed, the sibling that gives the bytes from one to the next. */
  stride: string | null;
  /** For a pointer to VkBaseInStructure or VkBaseOutStructure, the structs that it may really point to. */
  validStructs: string[];
  /** For a union, the sibling that says which of its members is in use. */
  selector: string | null;
  comment: string | null;
}

export interface Member extends Declaration {
  bitFieldWidth: number | null;
  /** In a union, the selector's values under which this member is in use. */
  selection: string[];
  /** How a device limit compares, such as "max" or "min,pot". */
  limitType: string | null;
  /** The feature of another struct, or the extension, that this feature is another name for. */
  capabilityAlias: { struct: string; member: string } | { name: string } | null;
  /** The chained struct whose wider flags replace this member. */
  extendedFlag: { struct: string; member: string | null } | null;
  /** The anchor of this feature in the specification, where it is not the member's name. */
  featureLink: string | null;
  /** The registry's word for why it is deprecated, such as "ignored" or "unused". */
  deprecated: string | null;
}

export interface Param extends Declaration {
  alias: string | null;
  /** `externSyncPaths` as one comma-separated text. */
  externSyncPointer: string | null;
}
