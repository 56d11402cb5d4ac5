const { existsSync, readFileSync } = require("node:fs");
const { join, sep } = require("node:path");
const { loadBuilder } = require("../setup/set-up");

/** @typedef {{ command: string, files: string[] }} SourceGroup A compiler and its flags, and the sources that get them. */

/**
 * Sorts sources by the flags that CMake gives them. One that CMake does not know, because a test compiles it, goes by
 * itself with the flags of the project that it lies in, else the runtime's. All projects must have been built.
 * @param {string[]} sources
 * @returns {SourceGroup[]}
 */
function groupByCompileCommand(sources) {
  const { buildPaths, findProjects } = loadBuilder();
  const projects = findProjects().map(({ name, directory }) => ({
    directory,
    commands: readCommands(buildPaths().cmake(name)),
  }));
  /** @type {Map<string, SourceGroup>} */
  const groups = new Map();
  for (const source of sources) {
    const known = projects.map(({ commands }) => commands.get(source)).find(Boolean);
    const home = projects.find(({ directory }) => source.startsWith(directory + sep)) ?? projects[0];
    const command = known ?? [...(home?.commands.values() ?? [])].at(-1) ?? "c++ -std=c++20";
    const group = groups.get(known ?? source) ?? { command, files: [] };
    group.files.push(source);
    groups.set(known ?? source, group);
  }
  return [...groups.values()];
}

/**
 * @param {string} cmakeTree
 * @returns {Map<string, string>} By source: the command without its files, and without gcc's precompiled header.
 */
function readCommands(cmakeTree) {
  const path = join(cmakeTree, "compile_commands.json");
  // A meta-layer compiles nothing.
  /** @type {unknown} */
  const database = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : [];
  return new Map(
    /** @type {{ file: string, command: string }[]} */ (database)
      .filter(({ file }) => !file.includes("cmake_pch"))
      .flatMap(({ file, command }) => {
        const flags = command
          .replace(/ -o .*/, "")
          .replace(/ -include ("[^"]*cmake_pch\.hxx"|(\\.|\S)*cmake_pch\.hxx)/, "")
          .replace(/ -(O\d|Winvalid-pch)\b/g, "");
        return sourcesIn(file).map((source) => /** @type {const} */ ([source, flags]));
      }),
  );
}

/**
 * @param {string} file
 * @returns {string[]} Itself, unless it is one of CMake's unity files.
 */
function sourcesIn(file) {
  if (!file.includes(`${sep}Unity${sep}`)) return [file];
  return [...readFileSync(file, "utf8").matchAll(/^#include "(.+)"/gm)].map(([, source = ""]) => source);
}

module.exports = { groupByCompileCommand };
