import type { ByName, Dependency } from "./common";

/** A feature that a device must support if it has the version or extension. */
export interface FeatureRequirement {
  struct: string;
  /** A member of the struct, or several with commas of which one is enough. */
  field: string;
  /** The further condition under which it is required, as written. */
  depends: string | null;
}

/** What a version or an extension brings. Types and values have their canonical names, commands their own. */
export interface Provider {
  name: string;
  featureRequirement: FeatureRequirement[];
  handles: string[];
  commands: string[];
  structs: string[];
  enums: string[];
  bitmasks: string[];
  flags: string[];
  /** By the enum that they belong to. */
  enumFields: ByName<string[]>;
  /** By the bitmask that they belong to. */
  flagBits: ByName<string[]>;
}

/** A core version. The internal base, compute and graphics parts of newer releases are folded into it. */
export interface Version extends Provider {
  /** The name as a C string literal, with its quotes. */
  nameString: string;
  /** The macro for its number: VK_API_VERSION_1_1. */
  nameApi: string;
  major: number;
  minor: number;
}

export interface Extension extends Provider {
  number: number;
  /** The macro for its name: VK_KHR_SURFACE_EXTENSION_NAME. */
  nameString: string;
  /** The macro for its revision: VK_KHR_SURFACE_SPEC_VERSION. */
  specVersion: string;
  specVersionValue: number;
  /** Its other macros and their C text: mostly the two above under former spellings. */
  macros: ByName<string>;
  instance: boolean;
  device: boolean;
  /** What it needs, in the syntax of the `depends` attribute. Made from `requires` and `requiresCore` in old releases. */
  depends: string | null;
  /** `depends`, parsed. */
  dependency: Dependency;
  /** Its author. */
  vendorTag: string | null;
  contact: string | null;
  platform: string | null;
  protect: string | null;
  provisional: boolean;
  ratified: boolean;
  promotedTo: string | null;
  /** Empty if it is deprecated with no replacement. */
  deprecatedBy: string | null;
  obsoletedBy: string | null;
  specialUse: string[];
  comment: string | null;
  /** True if one of our supplements added it to a release that lacks it. */
  supplement: boolean;
}
