import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";

/** What a failed build prints when a system package is missing, and that package on Debian and Ubuntu. */
const MISSING_PACKAGES: [sign: RegExp, debianPackage: string][] = [
  [/\bfmt\b/, "libfmt-dev"],
  [/protozero/i, "libprotozero-dev"],
  [/nlohmann/, "nlohmann-json3-dev"],
  [/xxhash/i, "libxxhash-dev"],
  [/spirv[-_]tools|spirv-(as|opt|val)/i, "spirv-tools"],
  [/spirv[-_]headers|spirv\/unified1/i, "spirv-headers"],
  [/glslang/i, "glslang-tools"],
  [/gtest/i, "libgtest-dev"],
  [/pkg-?config/i, "pkg-config"],
  [/-lvulkan|libvulkan|vulkan\/vulkan|find Vulkan/, "libvulkan-dev"],
];
const NOT_FOUND =
  /^.*(No such file or directory|file not found|cannot find -l|Could not find|was not found).*(\n.+)?/gim;

/** A cross build has no use for this machine's compiler. */
export function checkToolchain(crossCompiler?: string): void {
  const chosenCompiler = crossCompiler ?? process.env.CXX?.trim();
  if (chosenCompiler && !isProgram(chosenCompiler) && !isProgram(chosenCompiler.split(" ")[0] ?? "")) {
    throw new UserError(`CXX is ${JSON.stringify(chosenCompiler)}, which is not a program. Correct it or unset it.`);
  }
  const missing = [
    { what: "a C++20 compiler", debian: "g++", found: !!chosenCompiler || ["c++", "g++", "clang++"].some(isProgram) },
    { what: "CMake", debian: "cmake", found: isProgram("cmake") },
    { what: "Ninja", debian: "ninja-build", found: isProgram("ninja") },
  ].filter((tool) => !tool.found);
  if (missing.length === 0) return;
  const what = new Intl.ListFormat("en").format(missing.map((tool) => tool.what));
  throw new UserError(`Building needs ${what} on PATH. ${installHint(missing.map((tool) => tool.debian))}`);
}

/** Names the system package whose absence CMake's or the compiler's output shows. */
export function explainMissingPackage(output: string): string | undefined {
  // Paths of the user's own files, which lead a compiler's line, say nothing about what is missing.
  const complaints = (output.match(NOT_FOUND) ?? []).map((line) => line.replace(/^.*error: /, "")).join("\n");
  const packages = MISSING_PACKAGES.filter(([sign]) => sign.test(complaints)).map(([, name]) => name);
  return packages.length > 0 ? `A library or tool is missing. ${installHint(packages)}` : undefined;
}

export function installHint(packages: string[]): string {
  return `On Debian or Ubuntu: sudo apt-get install ${packages.join(" ")}`;
}

export function isProgram(name: string): boolean {
  const folders = name.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => {
    try {
      accessSync(resolve(folder, name), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}
