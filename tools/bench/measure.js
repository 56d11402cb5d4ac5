const { spawnSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { delimiter, join } = require("node:path");
const { buildPaths } = require("@vkstrata/builder");
const { UserError } = require("@vkstrata/registry");
const { hasProgram } = require("../setup/shell");

/**
 * @typedef {object} Setup
 * @property {string} name
 * @property {NodeJS.ProcessEnv} env
 */

/**
 * @typedef {object} Method
 * @property {string} clock
 * @property {number} warmUps Untimed batches.
 * @property {number} batches
 * @property {string[]} workloads The usual ones if it is empty.
 * @property {string} scratch
 */

/**
 * @param {string} stem Callgrind writes each workload's count to this name with a number added, from 1.
 * @returns {string[]} What goes before the program.
 */
function underCallgrind(stem) {
  if (!hasProgram("valgrind")) throw new UserError("--clock=instructions needs valgrind. Install it.");
  const counting = ["--toggle-collect=strataTimedBatch*", "--dump-after=strataWorkloadDone"];
  return ["valgrind", "--quiet", "--tool=callgrind", ...counting, `--callgrind-out-file=${stem}`];
}

/**
 * Runs the program once, and refuses a result that was not taken under exactly the layers that the setup names.
 * @param {Setup} setup
 * @param {Method} method
 * @returns {{ device: string, costs: Map<string, number>, bytes: number }} With each workload's ns or instructions per
 *   iteration, and the resident memory after the last.
 */
function measure({ name, env }, { clock, warmUps, batches, workloads, scratch }) {
  const stem = clock === "instructions" ? join(scratch, "callgrind") : null;
  const [program = "", ...args] = [
    ...(stem ? underCallgrind(stem) : []),
    buildPaths().program("vkstrata-bench"),
    ...[stem ? "wall" : clock, `${warmUps}`, `${batches}`, ...workloads],
  ];
  const { status, signal, stdout, stderr, error } = spawnSync(program, args, { env, encoding: "utf8" });
  if (status !== 0) throw new UserError(`The run of "${name}" failed: ${error?.message ?? signal ?? stderr.trim()}`);
  /** @type {(kind: string) => string[][]} */
  const rows = (kind) =>
    stdout.split("\n").flatMap((line) => (line.startsWith(`${kind}\t`) ? [line.split("\t").slice(1)] : []));

  const active = rows("layer").flat().sort().join(", ") || "no layer";
  const wanted = (env.VK_INSTANCE_LAYERS ?? "").split(delimiter).sort().join(", ") || "no layer";
  if (active !== wanted) {
    throw new UserError(`The run of "${name}" had ${active} instead of ${wanted}. VK_LOADER_DEBUG=layer shows why.`);
  }
  /** @type {(index: number) => number} */
  const counted = (index) => Number(/^totals: (\d+)/m.exec(readFileSync(`${stem}.${index + 1}`, "utf8"))?.[1]);
  const results = rows("result");
  return {
    device: rows("device").flat().join(),
    costs: new Map(
      results.map(([workload = "", ns, iterations], index) => [
        workload,
        stem ? counted(index) / Number(iterations) : Number(ns),
      ]),
    ),
    bytes: Number(results.at(-1)?.[3]),
  };
}

module.exports = { measure };
