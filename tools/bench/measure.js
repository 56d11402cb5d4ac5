const { spawnSync } = require("node:child_process");
const { delimiter } = require("node:path");
const { buildPaths } = require("@vkstrata/builder");
const { UserError } = require("@vkstrata/registry");

/**
 * @typedef {object} Setup
 * @property {string} name
 * @property {NodeJS.ProcessEnv} env
 */

/**
 * Runs the program once, and refuses a result that was not taken under exactly the layers that the setup names.
 * @param {Setup} setup
 * @param {string[]} args
 * @returns {{ device: string, times: Map<string, number> }} With each workload's ns per iteration.
 */
function measure({ name, env }, args) {
  const { status, signal, stdout, stderr, error } = spawnSync(buildPaths().program("vkstrata-bench"), args, {
    env,
    encoding: "utf8",
  });
  if (status !== 0) throw new UserError(`The run of "${name}" failed: ${error?.message ?? signal ?? stderr.trim()}`);
  /** @type {(kind: string) => string[][]} */
  const rows = (kind) =>
    stdout.split("\n").flatMap((line) => (line.startsWith(`${kind}\t`) ? [line.split("\t").slice(1)] : []));

  const active = rows("layer").flat().sort().join(", ") || "no layer";
  const wanted = (env.VK_INSTANCE_LAYERS ?? "").split(delimiter).sort().join(", ") || "no layer";
  if (active !== wanted) {
    throw new UserError(`The run of "${name}" had ${active} instead of ${wanted}. VK_LOADER_DEBUG=layer shows why.`);
  }
  return {
    device: rows("device").flat().join(),
    times: new Map(rows("time").map(([workload = "", ns]) => [workload, Number(ns)])),
  };
}

module.exports = { measure };
