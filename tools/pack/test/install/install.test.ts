import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { CHECKOUT, writeFiles } from "../../../../packages/builder/test/support/scratch";
import { readManifest } from "../../workspace";
import { HOUSE_RULE, MISTAKES, STRICT_PROJECT, USES_MODEL, usesAnalysis } from "./samples";
import { attempt, CACHE, install, once, SCRATCH, step, TSC, writeTimes } from "./steps";

const { version, dependencies, devDependencies } = readManifest(".");
const LAYERS = ["validation", "best-practice", "flight-recorder", "profile", "timeline"];
const CLONE = join(SCRATCH, "clone");
const CAPTURES = join(SCRATCH, "captures");
const BUILDS = join(CACHE, "vkstrata/builds");
const PACKAGE = "node_modules/vkstrata";
const NPX = ["npx", "vkstrata"];
const NO_WORK = /Generating|Building/;

const cube = (layers: string[], ...flags: string[]) => [
  "xvfb-run",
  "-a",
  ...NPX,
  "run",
  "--layers",
  layers.join(),
  ...flags,
  "--",
  "vkcube",
  "--c",
  "5",
];
const tarball = (name: string) => join(SCRATCH, `${name}-${version}.tgz`);

const cloned = once(() => step("clone", SCRATCH, ["git", "clone", "--quiet", CHECKOUT, CLONE]));
const packed = once(async () => {
  await cloned();
  await step("pack the fresh clone", CLONE, ["npm", "pack", "--pack-destination", SCRATCH]);
});
const librariesPacked = once(async () => {
  await packed();
  const libraries = ["-w", "packages/model", "-w", "packages/analysis"];
  await step("pack the libraries", CLONE, ["npm", "pack", ...libraries, "--pack-destination", SCRATCH]);
});
const fromTarball = once(async () => {
  await packed();
  const folder = await install("from a tarball", tarball("vkstrata"));
  execFileSync("chmod", ["-R", "a-w", join(folder, "node_modules")]);
  // Permissions do not hold root back, so the times are compared as well.
  return { folder, times: writeTimes(join(folder, PACKAGE)) };
});
const fromGit = once(async () => {
  await cloned();
  return install("from git", `git+${pathToFileURL(CLONE).href}`);
});
const withModel = once(() => librariesPacked().then(() => install("model", tarball("vkstrata-model"))));
const withAnalysis = once(() => librariesPacked().then(() => install("analysis", tarball("vkstrata-analysis"))));

/** The one build of the runtime and the layers. */
const firstRun = once(async () => {
  const { folder } = await fromTarball();
  return step("generate, build and run five layers", folder, cube(LAYERS, "--out", CAPTURES));
});

/** Compiles a source as an ES module and as CommonJS, and gives what each prints. */
async function compileAndRun(name: string, folder: string, source: string) {
  writeFiles(folder, { "tsconfig.json": STRICT_PROJECT, "use.mts": source, "use.cts": source });
  await step(`tsc: ${name}`, folder, TSC);
  const run = async (file: string) => (await step(`${file}: ${name}`, folder, [process.execPath, file])).stdout;
  return [await run("use.mjs"), await run("use.cjs")];
}

jest.setTimeout(1_800_000);

test.concurrent("the tarball's install builds into the cache, and runs vkcube under the five layers", async () => {
  const { output } = await firstRun();
  for (const name of ["runtime", ...LAYERS]) expect(output).toContain(`Built ${name} `);
  expect(output).toMatch(/5 frames[^]*5 × 1 render pass, 1 draw/);
  expect(readdirSync(BUILDS)).toEqual([expect.stringMatching(new RegExp(`^${version}-[0-9a-f]{16}$`))]);

  const { folder } = await fromTarball();
  const loaded = await step("run again", folder, cube(LAYERS), { VK_LOADER_DEBUG: "layer" });
  expect(loaded.output).not.toMatch(NO_WORK);
  const inserted = loaded.output.split("\n").filter((line) => line.includes("Insert instance layer"));
  for (const name of LAYERS) {
    expect(inserted).toContainEqual(
      expect.stringMatching(`STRATA_${name.replace("-", "_")}.*/a cache/vkstrata/builds/`),
    );
  }
});

test.concurrent("the install from git shares that build, and builds a layer of its own against it", async () => {
  const [folder] = await Promise.all([fromGit(), firstRun()]);
  const products = join(BUILDS, readdirSync(BUILDS)[0], "release/layers");
  const before = writeTimes(products);
  const { output } = await step("build from git", folder, [...NPX, "build", "runtime", "timeline"]);
  expect(output).toContain("timeline is up to date");
  expect(output).not.toMatch(NO_WORK);

  await step("new from git", folder, [...NPX, "new", "counter"]);
  const run = await step("build and run a new layer and the five", folder, cube(["./counter", ...LAYERS]));
  expect(run.output.match(/^Built \S+/gm)).toEqual(["Built counter"]);
  expect(run.output).toMatch(/5 frames[^]*5 × 1 render pass[^]*\b5 .*submissions/);
  expect(writeTimes(products)).toEqual(before);
  expect(readdirSync(BUILDS)).toHaveLength(1);
});

test.concurrent("a new layer has types for its config and rules, and its rule runs", async () => {
  const { folder } = await fromTarball();
  await step("new", folder, [...NPX, "new", "house"]);
  writeFiles(folder, { "house/rules/buffers.ts": HOUSE_RULE, "house/mistakes.ts": MISTAKES });
  await firstRun();
  const { output } = await step("build and run a new layer with a rule", folder, cube(["./house"]));
  expect(output).toMatch(/5 frames[^]*error HOUSE-small-buffers/);
  await step("tsc: new layer", folder, [...TSC, "--project", "house"]);
});

test.concurrent("report writes its page", async () => {
  const [{ folder }] = await Promise.all([fromTarball(), firstRun()]);
  await step("report", folder, [...NPX, "report", "--out", "report.html", CAPTURES]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toMatch(/<style>.{1000}[^]*vkcube[^]*<script>[^]{10000}/);
});

test.concurrent("bundle takes layers and our licence from the package", async () => {
  const [{ folder }] = await Promise.all([fromTarball(), firstRun()]);
  const made = await step("bundle", folder, [...NPX, "bundle", "--layers", "timeline", "--out", "shipped"]);
  await step("verify", folder, [...NPX, "bundle", "--verify", "shipped", "--expect", made.stdout.trim()]);
  expect(readdirSync(join(folder, "shipped/licenses")).join()).toContain("vkstrata");
});

test.concurrent("a global install names the tools that are missing, and needs none for the shared build", async () => {
  await packed();
  const prefix = join(SCRATCH, "prefix");
  await install("global", tarball("vkstrata"), "--global", "--prefix", prefix);
  const PATH = join(SCRATCH, "only-node");
  mkdirSync(PATH);
  symlinkSync(process.execPath, join(PATH, "node"));
  const vkstrata = join(prefix, "bin/vkstrata");

  const refused = await attempt("build with no tools", SCRATCH, [vkstrata, "build"], { PATH, CXX: undefined });
  expect(refused).toMatchObject({ code: 1, output: expect.stringMatching(/apt-get install g\+\+ cmake ninja-build/) });
  const unknown = await attempt("build a tool", SCRATCH, [vkstrata, "build", "test-driver"]);
  const layers = readdirSync(join(CLONE, "native-layers")).sort();
  expect(/Give one of (.*), or the path/.exec(unknown.output)[1].split(", ").sort()).toEqual(layers);

  await firstRun();
  const { stdout } = await step("env", SCRATCH, [vkstrata, "env", "--layers", "timeline"], { PATH });
  expect(stdout).toContain(BUILDS);
});

test.concurrent("the model installs alone, and imports both ways with types", async () => {
  const printed = await compileAndRun("model", await withModel(), USES_MODEL);
  expect(printed).toEqual(Array(2).fill("width,height\ntrue\n"));
});

test.concurrent("the analysis installs alone, and imports both ways with types", async () => {
  const [folder] = await Promise.all([withAnalysis(), firstRun()]);
  const printed = await compileAndRun("analysis", folder, usesAnalysis(CAPTURES));
  expect(printed).toEqual(Array(2).fill(expect.stringMatching(/^12,345 [^]*5 frames/)));
});

describe("afterwards", () => {
  test("the libraries' two copies of UserError count as one", async () => {
    const script = `const [model, analysis] = process.argv.slice(1).map((path) => require(path));
      const [own, other] = [new model.UserError(), new analysis.UserError()];
      console.log(model.UserError === analysis.UserError, other instanceof model.UserError,
        own instanceof analysis.UserError, own instanceof analysis.CaptureError, new Error() instanceof model.UserError);`;
    const model = join(await withModel(), "node_modules/@vkstrata/model");
    const analysis = join(await withAnalysis(), "node_modules/@vkstrata/analysis");
    const { stdout } = await step("instanceof", SCRATCH, [process.execPath, "-e", script, model, analysis]);
    expect(stdout).toBe("false true true false false\n");
  });

  test("the package is as it was installed, with no test, no Khronos file and no tool of ours", async () => {
    const { folder, times } = await fromTarball();
    expect(writeTimes(join(folder, PACKAGE))).toEqual(times);
    const unwanted = /(^|\/)(test|testkit|generated)(\/|$)|[._]test\.|\.xml$|validusage|grammar\.json|vulkan\w*\.h$/;
    expect(Object.keys(times).filter((path) => unwanted.test(path))).toEqual([]);
    const tools = Object.keys(devDependencies).filter((name) => !(name in dependencies));
    expect(tools.filter((name) => existsSync(join(folder, "node_modules", name)))).toEqual([]);
    expect(Object.keys(writeTimes(join(await fromGit(), PACKAGE))).sort()).toEqual(Object.keys(times).sort());
  });

  test("packing leaves no copy in the clone", async () => {
    await librariesPacked();
    const copies = ["dist", "packages/model/node_modules/@vkstrata", "packages/analysis/node_modules/@vkstrata"];
    expect(copies.filter((path) => existsSync(join(CLONE, path)))).toEqual([]);
  });

  test("other code under the same version number gets another build folder", async () => {
    appendFileSync(join(CLONE, "native-layers/timeline/layer.cmake"), "\n");
    await step("stage a change", CLONE, [process.execPath, "-e", 'require("./tools/pack/stage").stageCommand()']);
    const script = 'require("./dist/node_modules/@vkstrata/builder").buildPaths().root';
    const { stdout } = await step("its build folder", CLONE, [process.execPath, "-p", script]);
    expect(stdout).toContain(join(BUILDS, `${version}-`));
    expect(stdout).not.toContain(readdirSync(BUILDS)[0]);
  });
});
