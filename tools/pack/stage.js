// No registry has the @vkstrata packages, so a tarball carries copies of those that it needs. This lays them out.
const { createHash } = require("node:crypto");
const { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { loadBuilder } = require("../setup/set-up");
const { CHECKOUT } = require("../setup/shell");
const { isOurs, readManifest, workspaceFolders } = require("./workspace");

/** Node resolves from this node_modules, but npm does not manage it. Bundling instead would prepare a git install twice. */
const COMMAND_STAGE = join(CHECKOUT, "dist/node_modules/@vkstrata");
const COMPILED = /^dist\/(.+?)\.(js|d\.ts)$/;

/** @typedef {[path: string, content: Buffer | string]} StagedFile The path is relative to `@vkstrata/`. */

/** The command's packages, the layers' sources, and the key of the cache folder that they are built in. */
function stageCommand() {
  const layers = listFiles(CHECKOUT, "native-layers").filter((path) => !/\/(test|build|node_modules)\//.test(path));
  /** @type {StagedFile[]} */
  const files = [
    ...loadBuilder().packageClosure("packages/cli").flatMap(packageFiles),
    ...layers.map((path) => /** @type {StagedFile} */ ([path, readFileSync(join(CHECKOUT, path))])),
    // `vkstrata bundle` ships it with the layers.
    ["LICENSE", readFileSync(join(CHECKOUT, "LICENSE"))],
  ];
  const hash = createHash("sha256");
  // The compiler may word a declaration differently after an incremental build, and none of them runs.
  for (const [path, content] of files.filter(([path]) => !/\/dist\/.*\.d\.ts$/.test(path))) {
    hash.update(`${path}\0${content.length}\0`).update(content);
  }
  const key = `${readManifest(".").version}-${hash.digest("hex").slice(0, 16)}`;
  writeAll(COMMAND_STAGE, [...files, ["installation.json", `${JSON.stringify({ key })}\n`]]);
}

/**
 * Puts a library's `bundleDependencies` where npm looks for them.
 * @param {string} folder
 */
function stageLibrary(folder) {
  const needed = loadBuilder().packageClosure(folder).slice(1);
  writeAll(libraryStage(folder), needed.flatMap(packageFiles));
}

/** A library's copies would otherwise hide the checkout's own packages from it. */
function unstageLibraries() {
  for (const folder of workspaceFolders()) rmSync(libraryStage(folder), { recursive: true, force: true });
}

function unstageCommand() {
  rmSync(join(CHECKOUT, "dist"), { recursive: true, force: true });
}

/**
 * @param {string} folder
 * @returns {string}
 */
function libraryStage(folder) {
  return join(CHECKOUT, folder, "node_modules/@vkstrata");
}

/**
 * @param {string} folder
 * @returns {StagedFile[]}
 */
function packageFiles(folder) {
  const { files = [], dependencies = {}, devDependencies, bundleDependencies, scripts, ...kept } = readManifest(folder);
  const root = join(CHECKOUT, folder);
  const paths = files
    .flatMap((part) => (part.startsWith("!") ? [] : listFiles(root, part)))
    .filter((path) => !files.some((part) => `!${path}`.startsWith(`${part}/`)))
    .filter((path) => (path.startsWith("dist/") ? hasSource(root, path) : !path.endsWith("/tsconfig.json")));
  // npm takes whatever a bundled package depends on to be bundled too, so the tarball's own manifest lists the others.
  const ours = Object.fromEntries(Object.entries(dependencies).filter(([name]) => isOurs(name)));
  const name = kept.name.slice("@vkstrata/".length);
  return [
    [`${name}/package.json`, `${JSON.stringify({ ...kept, dependencies: ours }, null, 2)}\n`],
    ...paths.map((path) => /** @type {StagedFile} */ ([`${name}/${path}`, readFileSync(join(root, path))])),
  ];
}

/**
 * The compiler leaves the output of a deleted source behind.
 * @param {string} root
 * @param {string} path
 * @returns {boolean}
 */
function hasSource(root, path) {
  const stem = COMPILED.exec(path)?.[1];
  return stem !== undefined && existsSync(join(root, "src", `${stem}.ts`));
}

/**
 * @param {string} root
 * @param {string} path A folder in it.
 * @returns {string[]} Relative to the root, sorted, and without hidden files.
 */
function listFiles(root, path) {
  return readdirSync(join(root, path), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .flatMap((entry) => (entry.isDirectory() ? listFiles(root, `${path}/${entry.name}`) : `${path}/${entry.name}`))
    .sort();
}

/**
 * @param {string} stage
 * @param {StagedFile[]} files
 */
function writeAll(stage, files) {
  rmSync(stage, { recursive: true, force: true });
  for (const [path, content] of files) {
    mkdirSync(dirname(join(stage, path)), { recursive: true });
    writeFileSync(join(stage, path), content);
  }
}

module.exports = { stageCommand, stageLibrary, unstageCommand, unstageLibraries };
