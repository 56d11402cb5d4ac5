import type { Definition, Entity } from "./common";
import type { Member, Param } from "./declarations";

export interface Handle extends Definition {
  /** Its VkObjectType value. */
  type: string;
  parent: string | null;
  /** It belongs to an instance and to no device. */
  instance: boolean;
  /** It is VkDevice or descends from it. */
  device: boolean;
  dispatchable: boolean;
}

/** A struct or a union. */
export interface Struct extends Definition {
  members: Member[];
  union: boolean;
  /** Only the implementation fills it. */
  returnedOnly: boolean;
  /** Its VkStructureType value. */
  sType: string | null;
  /** It may occur more than once in a `pNext` chain. */
  allowDuplicate: boolean;
  /** The structs whose `pNext` chain may hold this one. */
  extends: string[];
  /** The structs that this one's `pNext` chain may hold. */
  extendedBy: string[];
  /** Each of its members must have a `limitType`. */
  requiredLimitType: boolean;
}

/** What enum fields and flag bits share. */
export interface Enumerant extends Entity {
  /** The enum or bitmask that it belongs to. */
  parent: string;
  /** A version or an extension added it to its parent. */
  extending: boolean;
}

export interface EnumField extends Enumerant {
  value: number;
  negative: boolean;
}

export interface Enum extends Definition {
  bitWidth: number;
  /** No command takes it as input, directly or in a struct. */
  returnedOnly: boolean;
  /** Without aliases: each field lists its own. */
  fields: EnumField[];
  /** The extensions that add fields. */
  fieldExtensions: string[];
}

export interface Flag extends Enumerant {
  value: bigint;
  /** Null where the registry gives a value instead of a position. */
  bitpos: number | null;
  /** A mask given by value, such as VK_SHADER_STAGE_ALL. */
  multiBit: boolean;
  zero: boolean;
}

/** The named bits of a mask, such as VkAccessFlagBits. In C, a 64-bit one is a typedef of VkFlags64 and constants. */
export interface Bitmask extends Definition {
  /** The mask type that holds these bits. */
  flagName: string;
  bitWidth: number;
  returnedOnly: boolean;
  flags: Flag[];
  /** The extensions that add bits. */
  flagExtensions: string[];
}

/** A mask type, such as VkAccessFlags. */
export interface Flags extends Definition {
  /** Null while the mask is reserved and has no bits. */
  bitmaskName: string | null;
  /** VkFlags or VkFlags64. */
  baseFlagsType: string;
  bitWidth: number;
  returnedOnly: boolean;
}

export interface Constant extends Entity {
  /** Its C type, inferred from the literal in releases that do not record it. */
  type: string;
  /** A bigint for 64-bit types. */
  value: number | bigint;
  /** As C writes it: `(~0U)`. */
  valueStr: string;
}

export interface FuncPointer extends Definition {
  /** The C type of the result, such as `void*`. */
  returnType: string;
  /** A type that must be declared before it. */
  requires: string | null;
  params: Param[];
}

/** A typedef such as VkBool32, or an opaque platform type such as ANativeWindow. */
export interface BaseType extends Definition {
  /** The type that the registry marks as the underlying one, if any: `void` in `typedef void* VkRemoteAddressNV`. */
  type: string | null;
  /** Complete C text, with its semicolon, and with preprocessor lines where the registry has them. */
  cDeclaration: string;
}

/** A C macro, such as VK_MAKE_API_VERSION. */
export interface Define extends Definition {
  /** Complete C text, with its comments and preprocessor lines. */
  cDeclaration: string;
  /** The macros that its text uses. */
  requires: string[];
}

/** A type that the registry uses and does not define: `uint32_t`, `Display`, `StdVideoH264ProfileIdc`. */
export interface ForeignType extends Definition {
  /** Such as "X11/Xlib.h", or "vk_platform" for C's own types. Null if the registry names none. */
  header: string | null;
}
