import fs, {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { uninstallLayers, type InstallOptions } from "@vkstrata/deploy";
import { loaderEnvironment } from "../../launcher/src/loader-environment";
import { installBuilt } from "../src/install/install";
import {
  aBuild,
  bareMachine,
  contentOf,
  HANDLES,
  libraryOf,
  LOADERS,
  META,
  readJson,
  scratchFolder,
  snapshot,
  stack,
  TEST_LAYER,
  TIMELINE,
  vkstrata,
  writeFiles,
} from "./support";

const MANIFEST = ".local/share/vulkan/explicit_layer.d/VkLayer_strata_timeline.json";

function aUser(files = {}) {
  const home = scratchFolder(files);
  const warnings: string[] = [];
  const common = { env: { HOME: home }, onWarning: (message: string) => warnings.push(message) };
  return {
    home,
    warnings,
    manifest: join(home, MANIFEST),
    install: (layers: ReturnType<typeof aBuild>, options: InstallOptions = {}) =>
      installBuilt(layers, { ...common, ...options }),
    uninstall: (layers?: string[], prefix?: string) => uninstallLayers({ ...common, layers, prefix }),
  };
}

describe.each(LOADERS)("the %s loader", (loader) => {
  test("finds an installed meta-layer when the build is gone, also through a linked folder", async () => {
    const { home, install, warnings } = aUser();
    mkdirSync(join(home, ".local/share"), { recursive: true });
    symlinkSync(scratchFolder(), join(home, ".local/share/vulkan"));
    const build = aBuild(META, TIMELINE, HANDLES);
    const libraries = build.slice(1).map(libraryOf).map(contentOf);
    await install(build);
    rmSync(build.folder, { recursive: true });
    const found = await stack({ ...bareMachine(loader, home), VK_INSTANCE_LAYERS: META });
    expect(found.libraries.map(contentOf)).toEqual(libraries);
    expect(warnings).toEqual([]);
  });

  test("turns implicit layers on and off by the variables that install names, from a moved prefix", async () => {
    const { install, warnings } = aUser();
    const staged = join(scratchFolder(), "staged");
    const [meta] = await install(aBuild(META, TIMELINE, HANDLES), { prefix: staged, mode: "implicit" });
    const [always] = await install(aBuild(TEST_LAYER), { prefix: staged, mode: "always" });
    expect(warnings[0]).toContain(`export XDG_DATA_DIRS=${staged}/share:`);
    const prefix = join(scratchFolder(), "the prefix");
    renameSync(staged, prefix);
    const env = { ...bareMachine(loader), XDG_DATA_DIRS: join(prefix, "share") };
    expect((await stack(env)).names).toEqual([TEST_LAYER]);
    const switches = Object.fromEntries([meta, always].map((layer) => layer.switch.split("=")));
    expect((await stack({ ...env, ...switches })).names).toEqual([TIMELINE, HANDLES]);
    await uninstallLayers({ prefix });
    expect(existsSync(prefix)).toBe(false);
  });

  test("gives `run` its own build and order, though another build is installed and always on", async () => {
    const { home, install } = aUser();
    await install(aBuild(TIMELINE), { mode: "always" });
    const [env, fresh] = [bareMachine(loader, home), aBuild(TEST_LAYER, TIMELINE)];
    expect((await stack({ ...env, ...loaderEnvironment(fresh, env) })).libraries).toEqual(fresh.map(libraryOf));
  });
});

test("uninstalling leaves the home as it was, after changes of build and of mode", async () => {
  const { home, install, uninstall } = aUser({ ".local/share/vulkan/explicit_layer.d/theirs.json": "{}" });
  const before = snapshot(home);
  await install(aBuild(TIMELINE));
  await install(aBuild(TIMELINE), { mode: "implicit" });
  expect(Object.keys(snapshot(home)).filter((path) => path.includes("timeline"))).toEqual([
    expect.stringMatching(/\.so$/),
    MANIFEST.replace("explicit", "implicit"),
  ]);
  expect(await uninstall()).toEqual({ removed: [TIMELINE], kept: [] });
  expect(snapshot(home)).toEqual(before);
  expect(await uninstall()).toEqual({ removed: [], kept: [] });
});

test("a file or a dangling link that install did not write stops it before it writes anything", async () => {
  const { home, manifest, install } = aUser({ [MANIFEST]: "mine" });
  const before = snapshot(home);
  await expect(install(aBuild(HANDLES, TIMELINE))).rejects.toThrow(`${manifest} was not written by vkstrata install`);
  expect(snapshot(home)).toEqual(before);
  rmSync(manifest);
  symlinkSync("nowhere", manifest);
  await expect(install(aBuild(TIMELINE))).rejects.toThrow("was not written");
});

test("a changed manifest is not overwritten, and is kept with its library until it is deleted", async () => {
  const { home, manifest, install, uninstall, warnings } = aUser();
  await install(aBuild(TIMELINE, HANDLES));
  appendFileSync(manifest, " ");
  for (const mode of ["explicit", "implicit"] as const) {
    await expect(install(aBuild(TIMELINE), { mode })).rejects.toThrow("has been changed since it was installed");
  }
  expect(await uninstall()).toEqual({ removed: [HANDLES], kept: [manifest, libraryOf({ path: manifest })] });
  expect(warnings[0]).toContain(`Kept ${manifest}, which has been changed`);
  expect(existsSync(libraryOf({ path: manifest }))).toBe(true);
  rmSync(manifest);
  await uninstall();
  expect(snapshot(home)).toEqual({});
});

test("components go with their meta-layer, unless they were asked for too", async () => {
  const { install, uninstall } = aUser();
  const own = aBuild(TIMELINE);
  await install(aBuild(META, TIMELINE, HANDLES));
  await expect(install(own, { mode: "implicit" })).rejects.toThrow("both an implicit layer and a component");
  await install(own);
  await expect(uninstall(["timeline"])).rejects.toThrow("give --layers both,timeline");
  await expect(uninstall(["bath"])).rejects.toThrow('Did you mean "both"?');
  expect((await uninstall(["both"])).removed).toEqual([META, HANDLES]);
  rmSync(own.folder, { recursive: true });
  expect((await uninstall([own.folder])).removed).toEqual([TIMELINE]);
});

test("an upgrade that stops at any step leaves a working layer, which can be upgraded or removed", async () => {
  const [old, next] = [aBuild(TIMELINE), aBuild(TIMELINE)];
  const either = [old, next].map(([layer]) => contentOf(libraryOf(layer)));
  const rename = fs.renameSync;
  // The receipt, the library, the manifest and the receipt again.
  for (const step of [0, 1, 2, 3]) {
    for (const goesOn of [false, true]) {
      const { home, manifest, install, uninstall } = aUser();
      await install(old);
      let calls = 0;
      const spy = jest.spyOn(fs, "renameSync").mockImplementation((from, to) => {
        if (calls++ === step) throw new Error("stopped");
        rename(from, to);
      });
      await expect(install(next)).rejects.toThrow("stopped");
      spy.mockRestore();
      expect(either).toContain(contentOf(libraryOf({ path: manifest })));
      if (goesOn) await install(next);
      await uninstall();
      expect(snapshot(home)).toEqual({});
    }
  }
});

test("installs at the same time both enter the receipt", async () => {
  const { install, uninstall } = aUser();
  await Promise.all([install(aBuild(TIMELINE)), install(aBuild(HANDLES))]);
  expect((await uninstall()).removed.sort()).toEqual([TIMELINE, HANDLES]);
});

test("a receipt that an editor saved is read, and one that is damaged or leads elsewhere changes nothing", async () => {
  const { home, install, uninstall } = aUser({ notes: "" });
  await install(aBuild(TIMELINE));
  const path = join(home, ".local/share/vkstrata/receipt.json");
  const receipt = readJson(path);
  const files = { "../../notes": { layer: TIMELINE, sha256: [snapshot(home).notes] } };
  for (const text of ["{", JSON.stringify({ ...receipt, files })]) {
    writeFileSync(path, text);
    const before = snapshot(home);
    await expect(uninstall()).rejects.toThrow("cannot tell its files from yours");
    expect(snapshot(home)).toEqual(before);
  }
  writeFileSync(path, `\ufeff${JSON.stringify(receipt)}\r\n`, "utf16le");
  expect((await uninstall()).removed).toEqual([TIMELINE]);
});

test("a build for another processor goes only under a prefix, and a file is no prefix", async () => {
  const { home, install } = aUser();
  const build = aBuild(TIMELINE);
  writeFileSync(libraryOf(build[0]), readFileSync(libraryOf(build[0])).fill(243, 18, 19));
  await expect(install(build)).rejects.toThrow("is built for linux-riscv64");
  expect(await install(build, { prefix: join(home, "image") })).toHaveLength(1);
  writeFiles(home, { file: "" });
  await expect(install(build, { prefix: join(home, "file") })).rejects.toThrow("a file is in the way");
});

test("the commands install a layer where XDG_DATA_HOME says, and remove it", async () => {
  const data = scratchFolder();
  const env = { HOME: scratchFolder(), XDG_DATA_HOME: data, VKSTRATA_BUILD_DIR: buildPaths().root };
  expect(await vkstrata(["install", "--layers", "timeline", "--implicit"], { env })).toMatchObject({
    code: 0,
    stdout: `Installed ${data}/vulkan/implicit_layer.d/VkLayer_strata_timeline.json\n  turn it on with VK_STRATA_TIMELINE_ENABLE=1\n`,
  });
  expect(await vkstrata(["uninstall"], { env })).toMatchObject({ code: 0, stdout: `Removed ${TIMELINE}\n` });
  expect(snapshot(data)).toEqual({});
});
