const { existsSync, readdirSync, readFileSync } = require("node:fs");
const { basename, dirname, join } = require("node:path");
const { SYSTEM_PACKAGES } = require("./packages");
const { ScriptError, hasProgram, output, run } = require("./shell");

/** @typedef {import("./packages").SystemPackage} SystemPackage */

const INSTALL_COMMANDS = { apt: "apt-get install", dnf: "dnf install", pacman: "pacman -S --needed" };

/**
 * Installs the missing system packages on Debian and its relatives. Elsewhere it names them.
 * @param {import("./packages").Purpose} purpose
 */
function installSystemPackages(purpose) {
  const wanted = [...new Set([...SYSTEM_PACKAGES.demo, ...SYSTEM_PACKAGES[purpose]])];
  if (hasProgram("apt-get") && hasProgram("dpkg-query")) installWithApt(wanted);
  else nameMissingPackages(wanted);
}

/** @param {SystemPackage[]} wanted */
function installWithApt(wanted) {
  const format = "${db:Status-Status} ${Package}\\n";
  const states = output(["dpkg-query", "--show", "--showformat", format, ...wanted.map(({ apt }) => apt)]).split("\n");
  const missing = wanted.filter((one) => !states.includes(`installed ${one.apt}`) && !isPresent(one));
  const unavailable = isUbuntu() ? missing.filter((one) => one.debianOnly) : [];
  for (const { apt } of unavailable) console.error(`Ubuntu has no ${apt}: the tests that need it are skipped.`);
  const names = packageNames(
    missing.filter((one) => !unavailable.includes(one)),
    "apt",
  );
  if (names.length === 0) return;

  const isRoot = output(["id", "-u"]).trim() === "0";
  if (!isRoot && !hasProgram("sudo")) {
    throw new ScriptError(`There is no sudo. As root, run: apt-get update && apt-get install ${names.join(" ")}`);
  }
  console.error(`Installing system packages${isRoot ? "" : ", with sudo"}: ${names.join(" ")}`);
  const aptGet = [...(isRoot ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"];
  try {
    run([...aptGet, "update"]);
  } catch {
    // One broken third-party source fails the update, yet leaves the other lists fresh.
    console.error("apt-get update failed. Trying with the package lists as they are.");
  }
  try {
    // A machine that has just started may be installing its own updates.
    run([...aptGet, "-o", "DPkg::Lock::Timeout=300", "install", "--yes", "--no-install-recommends", ...names]);
  } catch {
    throw new ScriptError(`Could not install the packages. Install them, then try again: ${names.join(" ")}`);
  }
}

/** @param {SystemPackage[]} wanted */
function nameMissingPackages(wanted) {
  const missing = wanted.filter((one) => (one.program ?? one.file) && !isPresent(one));
  const manager = /** @type {const} */ (["dnf", "pacman"]).find(hasProgram);
  const names = packageNames(missing, manager ?? "apt");
  if (names.length === 0) return;
  console.error(
    manager
      ? `Some packages seem to be missing. To install them: sudo ${INSTALL_COMMANDS[manager]} ${names.join(" ")}`
      : `Some packages seem to be missing. Their names on Debian are: ${names.join(" ")}`,
  );
  // A header may just be in a place that we do not know, and the build will tell.
  const tools = missing.flatMap((one) => (SYSTEM_PACKAGES.demo.includes(one) ? (one.program ?? []) : []));
  if (tools.length > 0) throw new ScriptError(`Cannot go on without: ${tools.join(" ")}`);
}

/**
 * @param {SystemPackage[]} packages
 * @param {keyof typeof INSTALL_COMMANDS} manager
 * @returns {string[]}
 */
function packageNames(packages, manager) {
  return [...new Set(packages.flatMap((one) => one[manager] ?? []))];
}

/**
 * Whether it is there by any means, a package manager or not.
 * @param {SystemPackage} systemPackage
 * @returns {boolean}
 */
function isPresent({ program, file }) {
  if (program) return hasProgram(program);
  if (!file) return false;
  const stem = basename(file).replace(/\*$/, "");
  return ["/usr", "/usr/local"]
    .map((prefix) => join(prefix, dirname(file)))
    .some((folder) => existsSync(folder) && readdirSync(folder).some((name) => name.startsWith(stem)));
}

/** @returns {boolean} */
function isUbuntu() {
  return existsSync("/etc/os-release") && /^ID(_LIKE)?=.*\bubuntu\b/m.test(readFileSync("/etc/os-release", "utf8"));
}

module.exports = { installSystemPackages };
