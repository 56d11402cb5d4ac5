// What the benchmark's commands have in common.
const { mkdtempSync, rmSync } = require("node:fs");
const { cpus, loadavg, tmpdir } = require("node:os");
const { join } = require("node:path");
const { UserError } = require("@vkstrata/registry");

const CLOCKS = ["wall", "cpu", "process", "instructions"];

/** @param {{ rounds: string, batches: string, clock: string }} options */
function checkMethod(options) {
  for (const name of /** @type {const} */ (["rounds", "batches"])) {
    if (!/^[1-9]\d{0,3}$/.test(options[name])) throw new UserError(`--${name} takes a number from 1 to 9999.`);
  }
  if (!CLOCKS.includes(options.clock)) throw new UserError(`--clock takes one of ${CLOCKS.join(", ")}.`);
}

const describeMachine = () => `${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0]?.toFixed(1)}`;

/** @param {(scratch: string) => Promise<void>} work It gets a folder that is removed afterwards. */
function runCommand(work) {
  const scratch = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
  work(scratch)
    .catch((/** @type {NodeJS.ErrnoException} */ error) => {
      console.error(error instanceof UserError || error.code?.startsWith("ERR_PARSE_ARGS") ? error.message : error);
      process.exitCode = 1;
    })
    .finally(() => rmSync(scratch, { recursive: true, force: true }));
}

module.exports = { checkMethod, describeMachine, runCommand };
