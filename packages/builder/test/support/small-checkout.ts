import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { packageClosure } from "@vkstrata/builder";
import { findRegistry } from "@vkstrata/registry";
import { CHECKOUT, CLI, scratchFolder, start, writeFiles } from "./scratch";

const CMAKE_HEAD = `cmake_minimum_required(VERSION 3.20)
project(small CXX)
include(\${STRATA_RUNTIME_DIR}/cmake/strata.cmake)
`;

function projectConfig(name: string, emitters = "") {
  return `import { defineProject } from "@vkstrata/generator";
export default defineProject({ name: "${name}", emitters: [${emitters}] });`;
}

/** A tool that prints its word, and the release that it and the runtime were each compiled for. */
export function tool(name: string, word: string) {
  return {
    [`tools/${name}/project.config.ts`]: projectConfig(name),
    [`tools/${name}/CMakeLists.txt`]: `${CMAKE_HEAD}
add_executable(vkstrata-${name} main.cpp)
target_link_libraries(vkstrata-${name} \${STRATA_RUNTIME_LIBRARY})`,
    [`tools/${name}/main.cpp`]: `#include <cstdio>
#include "release.h"
int runtimeRelease();
int main() { std::printf("${word} %d %d", RELEASE, runtimeRelease()); }`,
  };
}

/** The real TypeScript packages around a runtime and tools so small that they build in a moment. */
export function smallCheckout(files: Record<string, string>) {
  const root = join(scratchFolder(), "a checkout");
  const copy = (path: string) =>
    existsSync(join(CHECKOUT, path)) &&
    cpSync(join(CHECKOUT, path), join(root, path), { recursive: true, preserveTimestamps: true });
  const packages = packageClosure("packages/cli");
  const parts = ["package.json", "tsconfig.json", "bin", "src", "dist", "templates"];
  packages.flatMap((folder) => parts.map((part) => join(folder, part))).forEach(copy);
  ["package.json", "package-lock.json", "tsconfig.base.json", "nx.json", ".gitignore"].forEach(copy);
  ["tools/nx/plugin.js", "tools/nx/registry-digest.js", "native-layers/runtime/cmake/strata.cmake"].forEach(copy);

  mkdirSync(join(root, "node_modules/@vkstrata"), { recursive: true });
  for (const folder of packages) symlinkSync(`../../${folder}`, join(root, "node_modules/@vkstrata", basename(folder)));
  for (const name of readdirSync(join(CHECKOUT, "node_modules"))) {
    if (name === "@vkstrata" || name === ".cache") continue;
    symlinkSync(join(CHECKOUT, "node_modules", name), join(root, "node_modules", name));
  }

  writeFiles(root, {
    "native-layers/runtime/project.config.ts": projectConfig(
      "runtime",
      `{ name: "release", emit: ({ vk }) => [{ path: "release.h", text: "#define RELEASE " + vk.headerVersion }] },
       { name: "notes", emit: () => [{ path: "notes.txt", text: "notes" }] }`,
    ),
    "native-layers/runtime/CMakeLists.txt": `${CMAKE_HEAD}
add_library(strata_runtime STATIC runtime.cpp)
add_custom_target(only-for-tests COMMAND \${CMAKE_COMMAND} -E touch \${STRATA_OUTPUT_DIR}/tests-were-built VERBATIM)
add_dependencies(tests only-for-tests)`,
    "native-layers/runtime/runtime.cpp": '#include "release.h"\nint runtimeRelease() { return RELEASE; }',
    ...files,
  });
  return root;
}

/** Cuts a small checkout off from the settings that this test run was started with. */
export const OWN_SETTINGS = { VKSTRATA_BUILD_DIR: undefined, VKSTRATA_REGISTRY: undefined };

export function vkstrataIn(root: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  return start([process.execPath, CLI, ...args], { cwd: root, env: { ...OWN_SETTINGS, ...env } });
}

export function runTool(root: string, name: string, build = "release") {
  return execFileSync(join(root, "build", build, "bin", `vkstrata-${name}`), { encoding: "utf8", stdio: "pipe" });
}

/** The installed registry under another release number. */
export function registryOfRelease(release: number, folder = scratchFolder()) {
  const xml = readFileSync(findRegistry().vkXml, "utf8");
  writeFiles(folder, { "vk.xml": xml.replace(/(<name>VK_HEADER_VERSION<\/name>) \d+/, `$1 ${release}`) });
  return folder;
}
