const { existsSync, readdirSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { CHECKOUT } = require("../setup/shell");

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} version
 * @property {string[]} [files]
 * @property {string[]} [workspaces]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [devDependencies]
 * @property {string[]} [bundleDependencies]
 * @property {Record<string, string>} [scripts]
 */

/**
 * @param {string} folder Relative to the checkout.
 * @returns {Manifest}
 */
function readManifest(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync(join(CHECKOUT, folder, "package.json"), "utf8"));
  return /** @type {Manifest} */ (manifest);
}

/** @returns {string[]} The folder of each package, relative to the checkout. */
function workspaceFolders() {
  return (readManifest(".").workspaces ?? [])
    .flatMap((pattern) => {
      const parent = dirname(pattern);
      return pattern.endsWith("/*") ? readdirSync(join(CHECKOUT, parent)).map((name) => join(parent, name)) : pattern;
    })
    .filter((folder) => existsSync(join(CHECKOUT, folder, "package.json")));
}

/**
 * @param {string} name
 * @returns {boolean}
 */
function isOurs(name) {
  return name.startsWith("@vkstrata/");
}

module.exports = { isOurs, readManifest, workspaceFolders };
