const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { delimiter, join, resolve } = require("node:path");

const CHECKOUT = resolve(__dirname, "../..");

/** A failure whose message says it all. */
class ScriptError extends Error {}

/**
 * Runs a command in the checkout, on this process's streams, and throws if it fails.
 * @param {string[]} commandLine
 * @param {NodeJS.ProcessEnv} [env] Variables to add.
 */
function run([command = "", ...args], env = {}) {
  const path = [join(CHECKOUT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  const result = spawnSync(command, args, {
    cwd: CHECKOUT,
    stdio: "inherit",
    env: { ...process.env, PATH: path, ...env },
  });
  if (result.status === 0) return;
  const cause = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
  throw new ScriptError(`${[command, ...args.slice(0, 3)].join(" ")}${args.length > 3 ? " …" : ""} failed (${cause}).`);
}

/**
 * What a command prints, whether or not it succeeds.
 * @param {string[]} commandLine
 * @returns {string}
 */
function output([command = "", ...args]) {
  const result = spawnSync(command, args, { cwd: CHECKOUT, encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });
  return result.error ? "" : result.stdout;
}

/**
 * @param {string} name
 * @returns {boolean}
 */
function hasProgram(name) {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/**
 * Runs a script's body, and reports its failure without a stack trace.
 * @param {() => void | Promise<void>} body
 */
function main(body) {
  Promise.resolve()
    .then(body)
    .catch((/** @type {unknown} */ error) => {
      console.error(error instanceof ScriptError ? error.message : error);
      process.exitCode = 1;
    });
}

module.exports = { CHECKOUT, ScriptError, hasProgram, main, output, run };
