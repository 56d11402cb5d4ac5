// What npm runs around an install, a compilation or a pack, in the checkout or in one of its libraries.
const { spawnSync } = require("node:child_process");
const { existsSync, realpathSync } = require("node:fs");
const { join, relative } = require("node:path");
const { CHECKOUT, ScriptError, main } = require("../setup/shell");
const { stageCommand, stageLibrary, unstageCommand, unstageLibraries } = require("./stage");

const TSC = join(CHECKOUT, "node_modules/typescript/bin/tsc");
const { npm_command: command = "", npm_config_local_prefix: project, npm_lifecycle_event: event } = process.env;

main(() => {
  const library = relative(CHECKOUT, process.cwd());
  if (event === "prepare") {
    prepare();
  } else if (event === "prepack") {
    compileToPack();
    stageLibrary(library);
  } else if (event === "postpack" && library === "") {
    unstageCommand();
  } else {
    // Also before each compilation, since a pack that fails runs no postpack.
    unstageLibraries();
  }
});

/** An install from git runs no other script, so this one must do the packing as well as the compiling after `npm ci`. */
function prepare() {
  const { _PACOTE_NO_PREPARE_: inGitClone, npm_config_global: global, npm_config_install_links: copies } = process.env;
  if (inGitClone && global === "true" && copies !== "true") {
    // npm would link its temporary clone into the prefix, delete the clone, and fail on some missing file.
    throw new ScriptError(
      "npm cannot install vkstrata globally from git. Run `npm pack` in a clone, and install the tarball.",
    );
  }
  const isOwnProject = project !== undefined && existsSync(project) && realpathSync(project) === CHECKOUT;
  if (!isOwnProject || ["pack", "publish"].includes(command) || copies === "true") {
    compileToPack();
    stageCommand();
    return;
  }
  // npx links a checkout before it runs its command. And for a git install, npm installs in a clone and then packs that.
  if (command === "exec" || inGitClone) return;
  run("npm", "run", "--silent", "compile");
}

function compileToPack() {
  unstageLibraries();
  if (!existsSync(TSC)) {
    console.error("Installing npm packages: npm ci");
    // The flags of the npm command that started this script would apply here too.
    run("npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run", "--no-global");
  }
  run(process.execPath, TSC, "--build", "packages/cli", "--noCheck");
}

/**
 * Keeps off the standard output, where `npm pack` names its tarball.
 * @param {string} program
 * @param {string[]} args
 */
function run(program, ...args) {
  const { status } = spawnSync(program, args, { cwd: CHECKOUT, stdio: ["ignore", process.stderr, process.stderr] });
  if (status !== 0) throw new ScriptError(`${[program, ...args].join(" ")} failed.`);
}
