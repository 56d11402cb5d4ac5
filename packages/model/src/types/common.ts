/** Entities by name, in the registry's order. A name that is absent gives `undefined`, whatever the name. */
export type ByName<T> = Readonly<Record<string, T>>;

/**
 * A condition over versions ("VK_VERSION_1_1"), extensions ("VK_KHR_surface") and, rarely, features
 * ("VkPhysicalDeviceFeatures::shaderInt64"). `{ all: [] }` always holds, and `{ any: [] }` never does.
 */
export type Dependency = string | { readonly all: readonly Dependency[] } | { readonly any: readonly Dependency[] };

/** Why the registry advises against a command or type, and what to use instead. */
export interface Legacy {
  /** The anchor of the explanation in the specification. */
  link: string | null;
  version: string | null;
  extensions: string[];
  supersededBy: string | null;
}

/** What every type, command, constant and enum value has. */
export interface Entity {
  name: string;
  /** Its other names. Aliases of aliases are listed too. */
  aliases: string[];
  /** The macro that guards it in Khronos' headers, such as VK_USE_PLATFORM_XLIB_KHR. */
  protect: string | null;
  /**
   * The extensions that Khronos' own model lists for it. That overlooks some, such as those that name a handle or a
   * mask by an alias, so decide by `availability`.
   */
  extensions: string[];
  /**
   * When a program may use it. For a command this covers one name; for anything else, all of its names.
   * What Vulkan 1.0 has says "VK_VERSION_1_0".
   */
  availability: Dependency;
  comment: string | null;
  /** True if one of our supplements added it to a release that lacks it. */
  supplement: boolean;
}

/** A type or a command. */
export interface Definition extends Entity {
  /** The version that made it core. Null for what only extensions provide, and for Vulkan 1.0. */
  version: string | null;
  legacy: Legacy | null;
}
