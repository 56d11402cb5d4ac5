import { findRegistry, supplements } from "@vkstrata/registry";
import { throughCache } from "./cache";
import { expand } from "./compact/expand";
import { MAX_XML_MEGABYTES, readInput, type Inputs, type LoadedModel } from "./inputs";
import type { VulkanObject } from "./types";
import { validUsageGetter } from "./valid-usage";

export interface LoadOptions {
  /** A vk.xml or its folder. By default VKSTRATA_REGISTRY, else the Vulkan SDK's, else the system's. */
  registry?: string | undefined;
  /** Adds VK_EXT_frame_boundary and VK_EXT_layer_settings to a release that predates them. Off by default. */
  supplements?: boolean | undefined;
  /** Reads and writes the user's cache of models. On by default. */
  cache?: boolean | undefined;
  /** Gets each warning, as "file:line: text", from a cached load too. By default they go to stderr. */
  onWarning?: ((message: string) => void) | undefined;
}

/** Loads one release. A registry that is missing, cut or malformed throws a `UserError` with the file and line. */
export function loadModel(options: LoadOptions = {}): VulkanObject {
  const { onWarning = printWarning } = options;
  const location = findRegistry(options.registry);
  const inputs: Inputs = {
    vkXml: readInput(location.vkXml, MAX_XML_MEGABYTES),
    videoXml: location.videoXml === undefined ? undefined : readInput(location.videoXml, MAX_XML_MEGABYTES),
    supplements: options.supplements ? supplements : [],
  };
  const { model, warnings } = options.cache === false ? expand(build(inputs)) : throughCache(inputs, build);
  for (const warning of warnings) onWarning(warning);
  const get = validUsageGetter(location.validUsage, model.headerVersionComplete, onWarning);
  return Object.defineProperty(model, "validUsage", { get }) as VulkanObject;
}

function build(inputs: Inputs): LoadedModel {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a cached load must not pay for the parser and zod
  const { buildModel } = require("./build") as typeof import("./build");
  return buildModel(inputs);
}

function printWarning(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}
