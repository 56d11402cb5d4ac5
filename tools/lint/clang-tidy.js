const { execFile } = require("node:child_process");
const { mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { availableParallelism, tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { CHECKOUT, ScriptError } = require("../setup/shell");

/** @typedef {import("./compile-commands").SourceGroup} SourceGroup */

const BATCH_SIZE = 40;

/**
 * Nearly all of clang-tidy's time goes into the standard and Vulkan headers, so sources that are compiled alike are
 * checked in batches, each as one file that includes them.
 * @param {string[]} files Hand-written sources and headers. Nothing else is reported on.
 * @param {SourceGroup[]} groups
 */
async function clangTidy(files, groups) {
  const folders = [...new Set(files.map((file) => dirname(file).replace(/[^\w/ -]/g, "\\$&")))];
  const headerFilter = `^(${folders.join("|")})/[^/]*$`;
  const queue = groups.flatMap((group) => split(group, Math.ceil(group.files.length / BATCH_SIZE)));
  queue.sort((a, b) => b.files.length - a.files.length);
  let failures = 0;

  const worker = async () => {
    for (let batch = queue.shift(); batch; batch = queue.shift()) {
      const problems = await check(batch, headerFilter);
      if (problems === undefined) continue;
      if (batch.files.length > 1 && problems.includes("[clang-diagnostic-error]")) {
        // Two sources may well give one name to different private things.
        queue.unshift(...split(batch, 2));
      } else {
        console.log(problems);
        failures++;
      }
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  if (failures > 0) throw new ScriptError("clang-tidy found problems.");
  console.log(`No problems in ${groups.flatMap((group) => group.files).length} sources and their headers.`);
}

/**
 * @param {SourceGroup} batch
 * @param {string} headerFilter
 * @returns {Promise<string | undefined>} What clang-tidy objects to.
 */
function check({ command, files }, headerFilter) {
  const directory = mkdtempSync(join(tmpdir(), "vkstrata-tidy-"));
  const file = join(directory, "batch.cpp");
  writeFileSync(file, files.map((source) => `#include "${source}"\n`).join(""));
  const database = [{ directory, file, command: `${command} -c batch.cpp` }];
  writeFileSync(join(directory, "compile_commands.json"), JSON.stringify(database));
  const args = ["--quiet", `--config-file=${join(CHECKOUT, ".clang-tidy")}`, `--header-filter=${headerFilter}`];
  return new Promise((resolve) => {
    execFile("clang-tidy", [...args, "-p", directory, file], { maxBuffer: Infinity }, (error, stdout) => {
      rmSync(directory, { recursive: true });
      resolve(error ? stdout || error.message : undefined);
    });
  });
}

/**
 * @param {SourceGroup} group
 * @param {number} count
 * @returns {SourceGroup[]}
 */
function split({ command, files }, count) {
  const edge = (/** @type {number} */ part) => Math.round((part * files.length) / count);
  return Array.from({ length: count }, (_, part) => ({ command, files: files.slice(edge(part), edge(part + 1)) }));
}

module.exports = { clangTidy };
