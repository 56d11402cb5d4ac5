/** Finds what system packages bring. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { machine } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";

const CHROMIUM = "/usr/lib/chromium";
const DATA_FOLDERS = ["/usr/share/vulkan", "/usr/local/share/vulkan"];

const PARTS = {
  lavapipe: { package: "mesa-vulkan-drivers", paths: inData(`icd.d/lvp_icd.${machine()}.json`, "icd.d/lvp_icd.json") },
  swiftshader: { package: "chromium-common", paths: [`${CHROMIUM}/vk_swiftshader_icd.json`] },
  "chromium-loader": { package: "chromium-common", paths: [`${CHROMIUM}/libvulkan.so.1`] },
  khronos: { package: "vulkan-validationlayers", paths: inData("explicit_layer.d/VkLayer_khronos_validation.json") },
  "khronos-current": { package: "chromium-common", paths: [`${CHROMIUM}/libVkLayer_khronos_validation.so`] },
  display: { package: "xvfb", paths: onPath("Xvfb") },
  glslang: { package: "glslang-tools", paths: onPath("glslangValidator") },
  vkcube: { package: "vulkan-tools", paths: onPath("vkcube") },
  vulkaninfo: { package: "vulkan-tools", paths: onPath("vulkaninfo") },
};

export type InstalledPart = keyof typeof PARTS;

/** A part, the name of a program, or a path. */
export type Need = InstalledPart | (string & {});

/** Says what is missing, or nothing if it is there. */
export function describeMissing(need: Need): string | undefined {
  const part = Object.hasOwn(PARTS, need) ? PARTS[need as InstalledPart] : undefined;
  const paths = part?.paths ?? (need.includes("/") ? [need] : onPath(need));
  if (paths.some((path) => existsSync(path))) return undefined;
  return part ? `${need}, from the package ${part.package}` : need;
}

export function installed(part: InstalledPart): string {
  const path = PARTS[part].paths.find((each) => existsSync(each));
  if (path) return path;
  throw new UserError(
    `This test needs ${describeMissing(part)}. Install it, or declare the test with testWith("${part}").`,
  );
}

/** A manifest's `library_path`, made to work from anywhere. A bare name is left for the dynamic linker to find. */
export function libraryPath(manifestPath: string, given: string): string {
  return given.includes("/") ? resolve(dirname(manifestPath), given) : given;
}

/**
 * The variables that turn off the implicit layers in these folders. The loader looks in /etc/vulkan whatever the
 * environment says.
 */
export function disableImplicitLayers(
  folders = ["/etc/vulkan/implicit_layer.d", "/usr/local/etc/vulkan/implicit_layer.d"],
): Record<string, string> {
  const manifests = folders.flatMap((folder) =>
    existsSync(folder)
      ? readdirSync(folder).flatMap((name) => (name.endsWith(".json") ? [join(folder, name)] : []))
      : [],
  );
  // A search of the text also serves manifests that the loader accepts and JSON.parse does not.
  const pattern = /"disable_environment"\s*:\s*\{\s*"([^"]+)"/g;
  const names = manifests
    .filter((path) => existsSync(path))
    .flatMap((path) => [...readFileSync(path, "utf8").matchAll(pattern)]);
  return Object.fromEntries(names.map(([, name = ""]) => [name, "1"]));
}

function inData(...names: string[]): string[] {
  return DATA_FOLDERS.flatMap((folder) => names.map((name) => join(folder, name)));
}

function onPath(program: string): string[] {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
}
