// The reference folder: files that tests compare with, and that are no part of the checkout. See docs/testing.md.
const { existsSync } = require("node:fs");
const { join, resolve } = require("node:path");
const { CHECKOUT, ScriptError } = require("./shell");

const VARIABLE = "VKSTRATA_REFERENCE_DIR";
const DEFAULT_FOLDER = "../shared";

/**
 * @param {string} name A path in the reference folder.
 * @returns {{ path: string, lack: string | undefined }} With `lack`, it is not there, and that is the reason to skip.
 */
function reference(name) {
  const chosen = process.env[VARIABLE];
  // CI and jest start their programs in the checkout, wherever they were started themselves.
  const folder = resolve(CHECKOUT, chosen || DEFAULT_FOLDER);
  if (chosen && !existsSync(folder)) throw new ScriptError(`There is no ${folder}. Correct ${VARIABLE}, or unset it.`);
  const path = join(folder, name);
  return { path, lack: existsSync(path) ? undefined : `needs ${name} in ${VARIABLE}` };
}

module.exports = { reference };
