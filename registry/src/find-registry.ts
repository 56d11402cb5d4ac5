import { statSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "./user-error";

/** Absolute paths of the files of one release. */
export interface RegistryLocation {
  /** The folder that holds vk.xml. */
  directory: string;
  vkXml: string;
  /** Only ever from the folder of vk.xml, as is `validUsage`. */
  videoXml: string | undefined;
  validUsage: string | undefined;
  /** spirv.core.grammar.json. SPIR-V has releases of its own, so this may come from elsewhere. */
  spirvGrammar: string | undefined;
}

const SYSTEM_PREFIXES = ["/usr/local", "/usr"];
const INSTALLED = "share/vulkan/registry";
/** Where vk.xml lies in a registry folder, an SDK or prefix, a Vulkan-Headers checkout and a Vulkan-Docs checkout. */
const LAYOUTS = [".", INSTALLED, "registry", "xml"];
const GRAMMAR = "spirv.core.grammar.json";

/**
 * Finds the registry: at `path` (a folder or the vk.xml itself), else at VKSTRATA_REGISTRY, else in the Vulkan SDK,
 * else on the system. A place that was asked for by name and holds no registry is an error, never passed over.
 */
export function findRegistry(path?: string): RegistryLocation {
  const { VKSTRATA_REGISTRY: fromEnvironment, VULKAN_SDK: sdk } = process.env;
  const prefixes = sdk ? [resolve(sdk), ...SYSTEM_PREFIXES] : SYSTEM_PREFIXES;
  let vkXml: string;
  if (path) vkXml = namedRegistry(path, "--registry");
  else if (fromEnvironment) vkXml = namedRegistry(fromEnvironment, "VKSTRATA_REGISTRY");
  else vkXml = installedRegistry(prefixes);

  const directory = dirname(vkXml);
  const grammars = prefixes.map((prefix) => join(prefix, "include/spirv/unified1", GRAMMAR));
  return {
    directory,
    vkXml,
    videoXml: [join(directory, "video.xml")].find(isFile),
    validUsage: [join(directory, "validusage.json")].find(isFile),
    spirvGrammar: [join(directory, GRAMMAR), ...grammars].find(isFile),
  };
}

function namedRegistry(path: string, setting: string): string {
  const absolute = resolve(path);
  const found = [absolute, ...LAYOUTS.map((layout) => join(absolute, layout, "vk.xml"))].find(isFile);
  if (found) return found;
  const problem = stat(absolute) ? `${join(absolute, "vk.xml")}: no such file` : `${absolute}: no such file or folder`;
  throw new UserError(`${problem}. Set ${setting} to a vk.xml, or to the folder that holds one.`);
}

function installedRegistry(prefixes: string[]): string {
  const candidates = prefixes.map((prefix) => join(prefix, INSTALLED, "vk.xml"));
  const found = candidates.find(isFile);
  if (found) return found;
  throw new UserError(
    `No Vulkan registry at ${candidates.join(" or ")}. Install the Vulkan headers (libvulkan-dev on Debian and ` +
      "Ubuntu, vulkan-headers on Fedora and Arch), or name a vk.xml with --registry or VKSTRATA_REGISTRY.",
  );
}

function isFile(path: string): boolean {
  return stat(path)?.isFile() ?? false;
}

function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A file in place of a folder, or a folder that we may not enter.
    return undefined;
  }
}
