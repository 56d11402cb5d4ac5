const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { CHECKOUT, run } = require("./shell");
const { installSystemPackages } = require("./system");

/** @typedef {Record<string, { version?: string, optional?: boolean }>} LockedPackages */

/**
 * Takes a checkout from nothing but Node to a working `vkstrata` command.
 * @param {import("./packages").Purpose} purpose
 */
function setUp(purpose) {
  installSystemPackages(purpose);
  if (!areNpmPackagesInstalled()) {
    console.error("Installing npm packages: npm ci");
    run(["npm", "ci", "--include=dev", "--no-audit", "--no-fund"]);
  }
  run(["npm", "run", "--silent", "compile"]);
}

/** @returns {boolean} */
function areNpmPackagesInstalled() {
  const installed = readLockfile("node_modules/.package-lock.json");
  return Object.entries(readLockfile("package-lock.json")).every(
    ([path, { version, optional }]) =>
      path === "" || (path in installed ? installed[path]?.version === version : optional),
  );
}

/**
 * @param {string} name
 * @returns {LockedPackages}
 */
function readLockfile(name) {
  const path = join(CHECKOUT, name);
  /** @type {unknown} */
  const lockfile = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : { packages: {} };
  return /** @type {{ packages: LockedPackages }} */ (lockfile).packages;
}

/**
 * The builder exists only once `setUp` has run.
 * @returns {typeof import("@vkstrata/builder")}
 */
function loadBuilder() {
  return require("@vkstrata/builder");
}

module.exports = { loadBuilder, setUp };
