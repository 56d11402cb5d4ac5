import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";
import { defaultBuildDirectory } from "./paths";
import { RUNTIME_DIRECTORY, type ProjectFolder } from "./projects";
import { installHint, isProgram } from "./toolchain";

export const TARGETS = ["windows-x64", "linux-arm64"] as const;
/** A system other than this machine's. */
export type Target = (typeof TARGETS)[number];

interface Toolchain {
  /** CMake's names. */
  system: string;
  processor: string;
  triple: string;
  /** The first that is on PATH. */
  compilers: string[];
  debianPackage: string;
}

const TOOLCHAINS: Record<Target, Toolchain> = {
  "windows-x64": {
    system: "Windows",
    processor: "AMD64",
    triple: "x86_64-w64-mingw32",
    compilers: ["x86_64-w64-mingw32-g++-posix", "x86_64-w64-mingw32-g++"],
    debianPackage: "g++-mingw-w64-x86-64-posix",
  },
  "linux-arm64": {
    system: "Linux",
    processor: "aarch64",
    triple: "aarch64-linux-gnu",
    compilers: ["aarch64-linux-gnu-g++"],
    debianPackage: "g++-aarch64-linux-gnu",
  },
};

/** Beside the sanitizers' folders. */
export function targetBuildDirectory(target: Target): string {
  return join(dirname(defaultBuildDirectory("address")), target);
}

/** The runtime and the layers. The tools are made for the machine that tests run on. */
export function isPortable(folder: ProjectFolder): boolean {
  return dirname(folder.directory) === dirname(RUNTIME_DIRECTORY);
}

export function findCrossCompiler(target: Target): string {
  const { compilers, debianPackage } = TOOLCHAINS[target];
  const chosen = process.env.VKSTRATA_TARGET_CXX?.trim();
  if (chosen && !isProgram(chosen)) {
    throw new UserError(
      `VKSTRATA_TARGET_CXX is ${JSON.stringify(chosen)}, which is not a program. Correct it or unset it.`,
    );
  }
  const compiler = chosen ? (chosen.includes("/") ? resolve(chosen) : chosen) : compilers.find(isProgram);
  const fix = `${installHint([debianPackage])}\nOr name another compiler in VKSTRATA_TARGET_CXX.`;
  if (compiler === undefined) {
    throw new UserError(`Building for ${target} needs ${compilers.join(" or ")} on PATH. ${fix}`);
  }
  if (target === "windows-x64" && lacksThreads(compiler)) {
    throw new UserError(`${compiler} has the win32 thread model, which lacks std::mutex before GCC 13. ${fix}`);
  }
  return compiler;
}

/** What makes CMake compile for the target. `cmake/cross.cmake` reads the STRATA ones. */
export function crossDefinitions(target: Target): Record<string, string> {
  const { system, processor } = TOOLCHAINS[target];
  const folders = libraryFolders(target);
  return {
    CMAKE_SYSTEM_NAME: system,
    CMAKE_SYSTEM_PROCESSOR: processor,
    CMAKE_CXX_COMPILER: findCrossCompiler(target),
    STRATA_TARGET_LIBRARY_DIRS: folders.join(";"),
    // Found here, so that the tree is made anew once it is installed.
    STRATA_SPIRV_TOOLS: folders.map((folder) => join(folder, "libSPIRV-Tools.a")).find(existsSync) ?? "",
  };
}

/** Those of the user's prefixes, then those where distributions keep the target's libraries. Never this machine's. */
function libraryFolders(target: Target): string[] {
  const { triple } = TOOLCHAINS[target];
  const prefixes = (process.env.VKSTRATA_TARGET_PREFIX ?? "").split(delimiter).filter(Boolean);
  const missing = prefixes.find((prefix) => !existsSync(prefix));
  if (missing !== undefined) {
    throw new UserError(`VKSTRATA_TARGET_PREFIX names ${JSON.stringify(missing)}, which does not exist.`);
  }
  return [
    ...prefixes.flatMap((prefix) => [resolve(prefix, "lib", triple), resolve(prefix, "lib")]),
    ...[`/usr/lib/${triple}`, `/usr/${triple}/lib`, `/usr/${triple}/sys-root/mingw/lib`],
  ];
}

function lacksThreads(compiler: string): boolean {
  const { stderr } = spawnSync(compiler, ["-v"], { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });
  return /^Thread model: win32/m.test(stderr) && Number(/^gcc version (\d+)/m.exec(stderr)?.[1]) < 13;
}
