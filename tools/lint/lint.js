// `npm run lint`: every linter and the type checker, or only those that are named.
const { existsSync } = require("node:fs");
const { join } = require("node:path");
const { Phases } = require("../setup/phases");
const { setUp } = require("../setup/set-up");
const { CHECKOUT, ScriptError, main, output, run } = require("../setup/shell");
const { clangTidy } = require("./clang-tidy");
const { groupByCompileCommand } = require("./compile-commands");

const SET_UP_ONLY = "--set-up-only";

/** @type {Record<string, () => void | Promise<void>>} */
const LINTERS = {
  tsc: () => run(["tsc", "--project", "tsconfig.check.json"]),
  "tsc-page": () => run(["tsc", "--project", "packages/viewer/page"]),
  eslint: () => run(["eslint", "--max-warnings=0"]),
  prettier: () => run(["prettier", "--check", "."]),
  "clang-format": () => run(["clang-format", "--dry-run", "--Werror", ...cppFiles()]),
  "clang-tidy": () => {
    run(["vkstrata", "build", "--tests"]);
    // What includes windows.h has no compile command on this machine.
    const files = cppFiles().filter((file) => !file.slice(CHECKOUT.length).includes("/windows/"));
    return clangTidy(files, groupByCompileCommand(files.filter((file) => file.endsWith(".cpp"))));
  },
};

main(async () => {
  const names = process.argv.slice(2).filter((name) => name !== SET_UP_ONLY);
  const unknown = names.find((name) => !Object.hasOwn(LINTERS, name));
  if (unknown)
    throw new ScriptError(`There is no linter "${unknown}". Choose from: ${Object.keys(LINTERS).join(", ")}`);
  setUp("lint");
  if (process.argv.includes(SET_UP_ONLY)) return;
  run(["npm", "run", "--silent", "types", "--workspaces", "--if-present"]);
  const phases = new Phases();
  for (const [name, lint] of Object.entries(LINTERS)) {
    if (names.length === 0 || names.includes(name)) await phases.run(name, lint);
  }
  phases.finish();
});

/** @returns {string[]} All hand-written C++, committed or not. */
function cppFiles() {
  const listed = output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.cpp", "*.h"]);
  const files = listed.split("\0").flatMap((file) => (file ? join(CHECKOUT, file) : []));
  if (files.length === 0) throw new ScriptError("git lists no C++ files. Linting needs a git checkout.");
  return files.filter((file) => existsSync(file));
}
