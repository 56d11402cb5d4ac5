const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const { closeSync, existsSync, openSync, readFileSync } = require("node:fs");
const { delimiter, join, resolve } = require("node:path");

const CHECKOUT = resolve(__dirname, "../..");

/** A failure whose message says it all. */
class ScriptError extends Error {}

/**
 * Runs a command in the checkout, on this process's streams, and throws if it fails.
 * @param {string[]} commandLine
 * @param {NodeJS.ProcessEnv} [env] Variables to add.
 */
function run(commandLine, env = {}) {
  const [command = "", ...args] = commandLine;
  const { status, signal, error } = spawnSync(command, args, { ...inCheckout(env), stdio: "inherit" });
  if (status !== 0) throw failure(commandLine, error?.message ?? signal ?? `exit code ${status}`);
}

/**
 * Starts a command that gets only the time that others leave. Its output waits in a file.
 * @param {string[]} commandLine
 * @param {string} log
 * @returns {() => Promise<void>} Waits for it, prints its output, and throws if it failed.
 */
function startWhenIdle(commandLine, log) {
  const file = openSync(log, "w");
  const child = spawn("nice", ["-n", "19", ...commandLine], { ...inCheckout({}), stdio: ["ignore", file, file] });
  closeSync(file);
  const closed = once(child, "close");
  return async () => {
    await closed;
    process.stdout.write(readFileSync(log));
    if (child.exitCode !== 0) throw failure(commandLine, child.signalCode ?? `exit code ${child.exitCode}`);
  };
}

/**
 * @param {NodeJS.ProcessEnv} env Variables to add.
 * @returns {{ cwd: string, env: NodeJS.ProcessEnv }}
 */
function inCheckout(env) {
  const PATH = [join(CHECKOUT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  return { cwd: CHECKOUT, env: { ...process.env, PATH, ...env } };
}

/**
 * @param {string[]} commandLine
 * @param {string} cause
 * @returns {ScriptError}
 */
function failure(commandLine, cause) {
  return new ScriptError(
    `${commandLine.slice(0, 4).join(" ")}${commandLine.length > 4 ? " …" : ""} failed (${cause}).`,
  );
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

module.exports = { CHECKOUT, ScriptError, hasProgram, main, output, run, startWhenIdle };
