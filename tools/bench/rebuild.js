#!/usr/bin/env node
// How long `vkstrata build` takes after an edit to one of validation's rule files. The file is put back afterwards.
const { spawnSync } = require("node:child_process");
const { existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { parseArgs } = require("node:util");
const { buildPaths, resolveProject } = require("@vkstrata/builder");
const { UserError } = require("@vkstrata/registry");
const { describeMachine, runCommand } = require("./command");
const { markdownTable } = require("./table");

const LAYER = "validation";
const CLI = join(__dirname, "../../packages/cli/bin/vkstrata.js");
const COMPILED = join(buildPaths().generated(LAYER), "rules");
/** No rule is on it, so one that is makes the layer hook it anew. */
const UNRULED_COMMAND = "vkTrimCommandPool";

/** @returns {number} The CPU seconds of all child processes that have ended. */
function childSeconds() {
  const TICKS_PER_SECOND = 100;
  const [user, system] = readFileSync("/proc/self/stat", "utf8")
    .replace(/^.*\) /, "")
    .split(" ")
    .slice(13, 15);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
}

/** @returns {string[]} Its seconds by the wall, and of CPU time. */
function build() {
  const [start, before] = [performance.now(), childSeconds()];
  const { status, signal, stderr } = spawnSync(process.execPath, [CLI, "build", LAYER], { encoding: "utf8" });
  if (status !== 0) throw new UserError(`The build failed: ${signal ?? stderr.trim()}`);
  return [(performance.now() - start) / 1000, childSeconds() - before].map((seconds) => seconds.toFixed(1));
}

/** @returns {string} The one that compiles to the most C++. */
function largestRuleFile() {
  const sources = readdirSync(COMPILED, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".cpp"));
  /** @type {(name: string) => number} */
  const sizeOf = (name) => statSync(join(COMPILED, name)).size;
  return sources.reduce((one, other) => (sizeOf(other) > sizeOf(one) ? other : one)).replace(/\.cpp$/, ".ts");
}

/** @type {(target: string) => string} Its ID is new each time, so that no compiler cache has it. */
const ruleOn = (target) => `
import { features as benchFeatures, must as benchMust } from "@vkstrata/rules";
on("${target}", () => benchMust("BENCH-${Date.now()}", benchFeatures.robustBufferAccess));
`;

runCommand(async () => {
  const { values } = parseArgs({ options: { file: { type: "string" } } });
  build();
  const name = values.file ?? largestRuleFile();
  const compiled = join(COMPILED, name.replace(/\.ts$/, ".cpp"));
  if (!name.endsWith(".ts") || !existsSync(compiled)) {
    throw new UserError("--file takes a file with rules, by its path under rules/, such as copies/blit.ts.");
  }
  const ownTarget = /const (?:params::)?(\w+)& s\)/.exec(readFileSync(compiled, "utf8"))?.[1] ?? "";
  const path = join(resolveProject(LAYER).directory, "rules", name);
  const original = readFileSync(path, "utf8");
  // An interrupt then ends only the build, and the file is still put back.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  const rows = [];
  try {
    for (const target of [ownTarget, UNRULED_COMMAND]) {
      writeFileSync(path, original + ruleOn(target));
      rows.push([`A rule on ${target}, which had ${target === ownTarget ? "some" : "none"}`, ...build()]);
    }
  } finally {
    writeFileSync(path, original);
  }
  build();
  console.log(`${describeMachine()}\n\n${markdownTable([`Added to ${name}`, "Seconds", "CPU seconds"], rows)}`);
});
