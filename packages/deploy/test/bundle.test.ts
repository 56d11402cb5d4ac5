import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { verifyBundle } from "@vkstrata/deploy";
import { captureFiles, readRecords } from "../../testkit/src/world/captures";
import { virtualDisplay } from "../../testkit/src/world/display";
import { installed } from "../../testkit/src/world/installed";
import { testWith } from "../../testkit/src/optional";
import { bundleBuilt } from "../src/bundle/bundle";
import { installBuilt } from "../src/install/install";
import {
  aBuild,
  bareMachine,
  HANDLES,
  libraryOf,
  LOADERS,
  META,
  only,
  parseStack,
  readJson,
  scratchFolder,
  snapshot,
  stack,
  start,
  TEST_LAYER,
  TIMELINE,
  vkstrata,
  writeFiles,
} from "./support";

const ORDER = [TIMELINE, TEST_LAYER, HANDLES];
const TITLE = "bug #7: $HOME & 'é'";
const SETTINGS = ["strata.capture_dir=my captures", "test-layer.actions=record", `test-layer.title=${TITLE}`];

const newPath = () => join(scratchFolder(), "bundle");
const bundle = (build: ReturnType<typeof aBuild>, settings: string[] = [], out = newPath()) =>
  bundleBuilt(build, { out, settings });

let moved: string;
let libraries: string[];
let hash: string;
beforeAll(() => {
  // The one that must be nearest the driver is named first.
  const build = aBuild(HANDLES, TIMELINE, TEST_LAYER);
  const made = bundle(build, SETTINGS);
  moved = join(scratchFolder(), "my game's $layers é");
  renameSync(made.folder, moved);
  rmSync(build.folder, { recursive: true });
  hash = made.hash;
  libraries = ORDER.map((name) => join(moved, `lib/libVkLayer_strata_${name.slice("VK_LAYER_STRATA_".length)}.so`));
});

function aCopy() {
  const folder = newPath();
  cpSync(moved, folder, { recursive: true });
  return folder;
}

describe.each(LOADERS)("a moved bundle, on the %s loader and with an empty PATH,", (loader) => {
  testWith("vkcube", "display")(
    "runs vkcube under its layers and settings, not those of the working folder",
    async () => {
      const cwd = scratchFolder({ "vk_layer_settings.txt": "strata_test_layer.title = stray" });
      const env = only({ ...bareMachine(loader), DISPLAY: virtualDisplay(), VK_LOADER_DEBUG: "layer" });
      const { code, stderr } = await start([join(moved, "run"), installed("vkcube"), "--c", "3"], { cwd, env });
      expect([code, parseStack(stderr).libraries]).toEqual([0, libraries]);
      const records = captureFiles(join(cwd, "my captures")).flatMap(readRecords);
      expect(JSON.stringify(records)).toContain(TITLE);
      expect(records.filter(({ kind }) => kind === "frame").length).toBeGreaterThanOrEqual(3);
    },
  );

  test("is turned on by its override alone, whatever other builds are installed, found earlier or on", async () => {
    const env = bareMachine(loader);
    await installBuilt(aBuild(HANDLES), { env });
    await installBuilt(aBuild(TEST_LAYER), { env, mode: "implicit" });
    await installBuilt(aBuild(TIMELINE), { env: { XDG_DATA_HOME: join(env.HOME!, ".config") }, mode: "always" });
    expect((await stack({ ...env, XDG_CONFIG_DIRS: moved })).libraries).toEqual(libraries);
    const others = { VK_LAYER_PATH: aBuild(...ORDER).folder, VK_INSTANCE_LAYERS: HANDLES };
    expect((await stack({ ...env, ...others, XDG_DATA_DIRS: moved })).libraries).toEqual(libraries);
    const off = { XDG_CONFIG_DIRS: moved, DISABLE_VK_LAYER_LUNARG_override: "1" };
    expect((await stack({ ...bareMachine(loader), ...off })).names).toEqual([]);
  });

  test("serves a program that asks for its meta-layer by name, through `run` or as explicit layers", async () => {
    const { folder, script } = bundle(aBuild(META, TIMELINE, HANDLES));
    const asking = ["/usr/bin/env", `VK_INSTANCE_LAYERS=${META}`];
    expect((await stack(bareMachine(loader), [script, ...asking])).names).toEqual([TIMELINE, HANDLES]);
    const env = { ...bareMachine(loader), VK_ADD_LAYER_PATH: join(folder, "vulkan/explicit_layer.d") };
    expect((await stack(env, asking)).names).toEqual([TIMELINE, HANDLES]);
  });

  test("beats, through `run`, builds that are found earlier or are on, and another override", async () => {
    const env = bareMachine(loader);
    await installBuilt(aBuild(HANDLES, TIMELINE), {
      env: { XDG_DATA_HOME: join(env.HOME!, ".config") },
      mode: "always",
    });
    await installBuilt(aBuild(TEST_LAYER), { env, mode: "implicit" });
    const override = readJson(join(moved, "vulkan/implicit_layer.d/VkLayer_override.json"));
    override.layer.component_layers = [TEST_LAYER];
    writeFiles(env.HOME!, { ".config/vulkan/implicit_layer.d/VkLayer_override.json": JSON.stringify(override) });
    const others = {
      VK_LAYER_PATH: aBuild(...ORDER).folder,
      VK_INSTANCE_LAYERS: HANDLES,
      VK_STRATA_TEST_LAYER_ENABLE: "1",
    };
    expect((await stack({ ...env, ...others }, [join(moved, "run")])).libraries).toEqual(libraries);
  });
});

test("`run` works through a link, passes on arguments and status, and explains what it cannot do", async () => {
  const cwd = scratchFolder({ ".config/vulkan/loader_settings.d/vk_loader_settings.json": "{}" });
  symlinkSync(join(moved, "run"), join(cwd, "link"));
  const program = ["sh", "-c", 'echo "$VK_LAYER_SETTINGS_PATH|$1"; exit 7', "-", "a  b"];
  expect(await start(["./link", ...program], { cwd, env: only({ HOME: cwd, PATH: process.env.PATH }) })).toMatchObject({
    code: 7,
    stdout: `${moved}/vk_layer_settings.txt|a  b\n`,
    stderr: expect.stringContaining("vk_loader_settings.json may overrule"),
  });
  expect(await start(["sh", "run"], { cwd: moved })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Usage"),
  });
  renameSync(aCopy(), join(cwd, "a:b"));
  expect((await start(["a:b/run", "true"], { cwd })).stderr).toContain('because of the ":"');
});

test("the hash follows the content alone, and sha256sum agrees", async () => {
  const build = aBuild(META, TIMELINE, HANDLES);
  const first = bundle(build);
  expect(first.layers).toEqual([TIMELINE, HANDLES]);
  expect(bundle(build).hash).toBe(first.hash);
  expect(bundle(build, ["timeline.capture_dir=x"]).hash).not.toBe(first.hash);
  expect(bundle(aBuild(META, TIMELINE, HANDLES)).hash).not.toBe(first.hash);
  expect(await start(["sha256sum", "-c", "--strict", "SHA256SUMS.sha256", "SHA256SUMS"], { cwd: moved })).toMatchObject(
    { code: 0 },
  );
  expect((await start(["sha256sum", "SHA256SUMS"], { cwd: moved })).stdout).toBe(`${hash}  SHA256SUMS\n`);
});

test("verifying names each file that is changed, converted, missing or added", () => {
  const folder = aCopy();
  appendFileSync(join(folder, "lib/libVkLayer_strata_timeline.so"), "x");
  writeFileSync(join(folder, "run"), readFileSync(join(folder, "run"), "utf8").replaceAll("\n", "\r\n"));
  rmSync(join(folder, "vk_layer_settings.txt"));
  writeFiles(folder, { "vulkan/implicit_layer.d/more.json": "" });
  expect(verifyBundle(folder).problems).toEqual([
    { path: "lib/libVkLayer_strata_timeline.so", message: "has changed" },
    { path: "run", message: expect.stringContaining("line endings") },
    { path: "vk_layer_settings.txt", message: "is missing" },
    { path: "vulkan/implicit_layer.d/more.json", message: "does not belong to the bundle" },
  ]);
});

test("the list of files may be saved anew, but not edited", () => {
  const folder = aCopy();
  const list = join(folder, "SHA256SUMS");
  const text = readFileSync(list, "utf8");
  writeFileSync(list, `\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  expect(verifyBundle(folder, hash.slice(0, 12).toUpperCase())).toMatchObject({ hash, problems: [] });
  expect(verifyBundle(folder, "0".repeat(64)).problems).toEqual([
    { path: "SHA256SUMS", message: expect.stringContaining(hash) },
  ]);
  expect(() => verifyBundle(folder, "")).toThrow("12 to 64 hexadecimal digits");

  writeFileSync(list, text.replace(/.*README.txt\n/, ""));
  rmSync(join(folder, "README.txt"));
  expect(verifyBundle(folder).problems).toEqual([{ path: "SHA256SUMS", message: "does not match SHA256SUMS.sha256" }]);
  writeFileSync(list, `${hash}  ../outside\n`);
  expect(() => verifyBundle(folder)).toThrow("line 1");
  expect(() => verifyBundle(scratchFolder())).toThrow("is not a bundle");
});

test("only an empty folder or an untouched bundle is replaced", () => {
  const build = aBuild(TIMELINE);
  const folder = aCopy();
  const made = bundle(build, [], folder);
  expect(verifyBundle(folder)).toMatchObject({ hash: made.hash, problems: [] });
  expect(readdirSync(join(folder, ".."))).toEqual(["bundle"]);
  expect(bundle(build, [], scratchFolder()).hash).toBe(made.hash);

  writeFiles(folder, { "notes.txt": "mine" });
  const before = snapshot(folder);
  expect(() => bundle(build, [], folder)).toThrow("notes.txt does not belong");
  expect(() => bundle(build, [], join(folder, "lib"))).toThrow("neither empty nor a bundle");
  expect(() => bundle(build, [], join(folder, "notes.txt"))).toThrow("is a file");
  expect(() => bundle(build, [], `${folder}/notes.txt/`)).toThrow("is a file");
  expect(() => bundle(build, [], `${folder}/absent/../lib`)).toThrow("neither empty nor a bundle");
  expect(snapshot(folder)).toEqual(before);
});

test.each([
  ["timeline.remote=x", '"timeline" is not among the layers'],
  ["test-layer.titel=x", 'Did you mean "title"?'],
  ["test-layer.verbose=maybe", "neither true nor false"],
  ["test-layer.count=1.5", "not a whole number"],
  ["strata.ratio=2", "above the maximum, 1"],
  ["test-layer.title=a\nstrata.remote = b", "several lines"],
  ['test-layer.title="a" #b', "cannot hold both"],
])("--set %j is refused", (setting, message) => {
  expect(() => bundle(aBuild(TEST_LAYER), [setting])).toThrow(message);
});

test("it warns of a choice that the manifest lacks, and holds the notices of what is compiled in", () => {
  const build = aBuild(TEST_LAYER);
  writeFiles(build.folder, { "LICENSE.md": "The layer's own terms" });
  const warnings: string[] = [];
  const { folder } = bundleBuilt(build, {
    out: newPath(),
    settings: ["strata.mode=periodc"],
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toContainEqual(expect.stringContaining('Did you mean "periodic"?'));
  const read = (name: string) => readFileSync(join(folder, "licenses", name), "utf8");
  expect(read("vkstrata.txt")).toContain("Apache License");
  expect(read("VkLayer_strata_test_layer.txt")).toBe("The layer's own terms");
  if (!warnings.join().includes("notice of xxHash")) expect(read("xxHash.txt")).toContain("Yann Collet");
  expect(readFileSync(join(folder, "README.txt"), "utf8")).toMatch(/libc\.so\.6[^]*GLIBC_2\.\d+/);
});

test("a Windows build keeps its library's name, and gets backslashes and a batch file", () => {
  const build = aBuild(TIMELINE, HANDLES);
  const dll = Buffer.alloc(128);
  dll.write("MZ");
  dll.write("\x40\0\0\0PE\0\0\x64\x86", 60, "latin1");
  writeFileSync(join(build.folder, "timeline.dll"), dll);
  writeFileSync(
    build[0].path,
    JSON.stringify({ layer: { ...readJson(build[0].path).layer, library_path: ".\\timeline.dll" } }),
  );
  expect(() => bundle(build)).toThrow("A bundle is for one platform");

  build.pop();
  const { folder, platform, script } = bundle(build);
  expect([platform, script]).toEqual(["windows-x64", join(folder, "run.cmd")]);
  expect(readJson(join(folder, "vulkan/explicit_layer.d/VkLayer_strata_timeline.json")).layer.library_path).toBe(
    "..\\..\\lib\\timeline.dll",
  );
  expect(readFileSync(join(folder, "lib/timeline.dll"))).toEqual(dll);
  writeFileSync(libraryOf((build[0] = aBuild(TIMELINE)[0])), "");
  expect(() => bundle(build)).toThrow("missing or damaged");
});

test("the command prints the hash, and --verify exits with 1 once a file differs", async () => {
  const cwd = scratchFolder();
  const made = await vkstrata(["bundle", "--layers", "timeline", "--set", "timeline.capture_dir=out", "--out", "a b"], {
    cwd,
  });
  expect(made).toMatchObject({ code: 0, stdout: expect.stringMatching(/^[\da-f]{64}\n$/) });
  const verify = () => vkstrata(["bundle", "--verify", "a b", "--expect", made.stdout.trim()], { cwd });
  expect(await verify()).toMatchObject({ code: 0, stdout: made.stdout });
  appendFileSync(join(cwd, "a b/vk_layer_settings.txt"), "#");
  expect(await verify()).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("vk_layer_settings.txt has changed"),
  });
});
