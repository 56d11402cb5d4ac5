import type { Sanitizer } from "@vkstrata/builder";
import { sanitizerFromEnvironment } from "../build";
import type { TestDriverConfig } from "../driver";

/** "test" is the test driver as it comes. */
export type Driver = "lavapipe" | "swiftshader" | "test" | { test: TestDriverConfig } | { manifest: string };

export type SettingValue = string | number | bigint | boolean | readonly (string | number)[];

/** By `layer.key`, or by `key` alone for all of our layers. */
export type Settings = Readonly<Record<string, SettingValue>>;

export interface WorldOptions {
  /** Lavapipe by default. */
  driver?: Driver | readonly Driver[];
  /** "chromium" is the 1.4 loader of chromium-common. */
  loader?: "system" | "chromium";
  /**
   * Those that are on, from the application down. Each is the folder name of one of ours, "khronos",
   * "khronos-current", or the path of a user's layer or of a manifest.
   */
  layers?: readonly string[];
  /** Those that the loader can find, and that nothing turns on. */
  availableLayers?: readonly string[];
  /** How `layers` are turned on. By default through VkInstanceCreateInfo, and for a real program by VK_INSTANCE_LAYERS. */
  enableBy?: "create-info" | "VK_INSTANCE_LAYERS" | "implicit" | "meta-layer";
  /** How the loader finds explicit manifests. VK_LAYER_PATH by default. */
  findBy?: "VK_LAYER_PATH" | "VK_ADD_LAYER_PATH" | "XDG_DATA_DIRS";
  /** Further manifests, written as they are: an object as JSON, a string as text. */
  manifests?: { explicit?: readonly (object | string)[]; implicit?: readonly (object | string)[] };
  /** Given through environment variables. */
  settings?: Settings;
  /** Given through a vk_layer_settings.txt in the working folder. */
  fileSettings?: Settings;
  /** Given through VK_EXT_layer_settings. */
  instanceSettings?: Settings;
  /** By their paths in the working folder. */
  files?: Readonly<Record<string, string | Uint8Array>>;
  /** Applied last. `undefined` removes a variable. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Gives it a virtual X display. */
  display?: boolean;
  /** How long one call may take. A real program gets twice that. */
  timeoutMs?: number;
  /** The runtime to preload, and the build that our layers come from. VKSTRATA_SANITIZE by default. */
  sanitize?: Sanitizer;
}

type Defaulted = "driver" | "loader" | "enableBy" | "findBy" | "display" | "timeoutMs";

export function withDefaults(
  options: WorldOptions,
): Omit<WorldOptions, Defaulted> & Required<Pick<WorldOptions, Defaulted>> {
  const {
    driver = "lavapipe",
    loader = "system",
    enableBy = "create-info",
    findBy = "VK_LAYER_PATH",
    display = false,
    timeoutMs = 20_000,
    sanitize = sanitizerFromEnvironment(),
  } = options;
  return { ...options, driver, loader, enableBy, findBy, display, timeoutMs, sanitize };
}
