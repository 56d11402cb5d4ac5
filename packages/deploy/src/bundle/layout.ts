/** Paths in a bundle. With `vulkan/` at its top, the bundle can be an entry of XDG_CONFIG_DIRS. */
export const EXPLICIT_FOLDER = "vulkan/explicit_layer.d";
export const IMPLICIT_FOLDER = "vulkan/implicit_layer.d";
export const OVERRIDE_FILE = `${IMPLICIT_FOLDER}/VkLayer_override.json`;
export const PINS_FILE = `${IMPLICIT_FOLDER}/VkLayer_strata_pinned.json`;
/** Has a `vulkan/` of its own for the start script, without the override: loader 1.3.239 can crash on finding two. */
export const SCRIPT_PREFIX = "pinned";
export const LIBRARY_FOLDER = "lib";
export const SETTINGS_FILE = "vk_layer_settings.txt";
/** The hash of every other file. Its own hash is the bundle's content hash. */
export const SUMS_FILE = "SHA256SUMS";
export const HASH_FILE = "SHA256SUMS.sha256";

/** By path in the bundle. */
export type BundleFiles = Record<string, string | Buffer>;
