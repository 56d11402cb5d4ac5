export interface SupplementMember {
  /** As in C: `const VkImage* pImages`. */
  declaration: string;
  /** The member that counts its elements, or "null-terminated". */
  length?: string;
  optional?: boolean;
  noAutoValidity?: boolean;
}

export interface SupplementStruct {
  name: string;
  /** Makes it a chainable struct, which starts with `sType` and `pNext`. */
  chain?: {
    sType: string;
    /** The place of `sType` among the extension's enum values. */
    offset: number;
    /** Those that a release lacks are left out. */
    extends: readonly string[];
    /** The implementation writes to the chain, so `pNext` is not const. */
    writable?: boolean;
    allowDuplicate?: boolean;
  };
  members: readonly SupplementMember[];
}

/** An extension that our layers need, described for the releases that predate it. */
export interface Supplement {
  name: string;
  number: number;
  revision: number;
  type: "instance" | "device";
  depends?: string;
  /** The values of each enum, from 0 up. */
  enums?: Readonly<Record<string, readonly string[]>>;
  /** The bits of each FlagBits type, from the lowest up. Its Flags type is implied. */
  bitmasks?: Readonly<Record<string, readonly string[]>>;
  structs: readonly SupplementStruct[];
  /** The features that a device with the extension must have. */
  features?: readonly { struct: string; member: string }[];
}
