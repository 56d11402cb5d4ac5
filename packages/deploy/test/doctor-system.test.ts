import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, vkstrata } from "../../builder/test/support/scratch";
import { installed } from "../../testkit/src/world/installed";
import { compileLibrary, examine, matching, REAL_PATH } from "./doctor-support";

const driverManifest = (library: string) =>
  JSON.stringify({ file_format_version: "1.0.0", ICD: { library_path: library, api_version: "1.3.0" } });
const script = (body: string) => `#!/bin/sh\n${body}\n`;
const libraries = scratchFolder();
let idle: string;
beforeAll(() => {
  idle = compileLibrary(
    join(libraries, "libvulkan.so.1"),
    "void *vk_icdGetInstanceProcAddr() { return 0; } void vkGetInstanceProcAddr() {}",
  );
});

test("an empty machine lacks a loader, a driver, the tools, their libraries and a registry", async () => {
  const found = await examine({}, { VKSTRATA_REGISTRY: "~/gone" });
  expect(found("loader")).toEqual(matching(/^error loader.missing.*install libvulkan1/));
  expect(found("driver")).toEqual(matching(/^error driver.missing.*install mesa-vulkan-drivers/));
  expect(found("build")).toEqual(
    matching(
      /^error build.tools-missing.*compiler, CMake, and Ninja.*\| .*g\+\+ cmake ninja-build/,
      /^error build.libraries-missing.*libfmt-dev.*libxxhash-dev/,
    ),
  );
  expect(found("registry")).toEqual(matching(/^error registry.missing: ~\/gone.*\| Set VKSTRATA_REGISTRY/));
  expect([found("layer"), found("override")]).toEqual([[], []]);
});

test("a loader that is no library", async () => {
  const found = await examine(
    { "libs/libvulkan.so.1": "a link that a zip file flattened" },
    { LD_LIBRARY_PATH: "~/libs" },
  );
  expect(found("loader")).toEqual(matching(/^error loader.broken.*not a library.*LD_LIBRARY_PATH/));
  const ofSystem = await examine({ "usr/lib/libvulkan.so.1": "" });
  expect(ofSystem("loader")).toEqual(matching(/^error loader.broken.*\| Install the loader again/));
});

test("broken drivers are named beside a good one, and variables that leave none are blamed", async () => {
  const files = {
    "usr/share/vulkan/icd.d/good.json": driverManifest(idle),
    "etc/vulkan/icd.d/gone.json": driverManifest("libgone.so"),
    "etc/vulkan/icd.d/odd.json": "{}",
  };
  expect((await examine(files, { LD_LIBRARY_PATH: libraries }))("driver")).toEqual(
    matching(/^warning driver.library-missing.*libgone.so/, /^warning driver.manifest-field/, /^note driver.untried/),
  );
  for (const [name, value] of Object.entries({
    VK_ICD_FILENAMES: "~/old.json",
    VK_LOADER_DRIVERS_SELECT: "*nvidia*",
    VK_LOADER_DRIVERS_DISABLE: "*.JSON",
  })) {
    expect((await examine(files, { [name]: value }))("driver")).toEqual(
      matching(RegExp(`^error driver.missing.*unset ${name}$`)),
    );
  }
});

test("a driver that loads and gives no device", async () => {
  const env = { VK_ICD_FILENAMES: "~/idle.json" };
  const files = { "idle.json": driverManifest(idle), "bin/vulkaninfo": script(`exec ${installed("vulkaninfo")} "$@"`) };
  const found = await examine(files, { ...env, XDG_DATA_DIRS: "~" }, { root: withSystemLibraries() });
  expect(found("driver")).toEqual(
    matching(/^error driver.no-device.*ERROR_INCOMPATIBLE_DRIVER.*unset VK_ICD_FILENAMES/),
  );
});

test("a manifest that stops the loader is not blamed on the driver", async () => {
  const files = {
    ".config/vulkan/implicit_layer.d/x.json": "{",
    "bin/vulkaninfo": script(`exec ${installed("vulkaninfo")} "$@"`),
  };
  const env = { VK_ICD_FILENAMES: installed("lavapipe"), XDG_DATA_DIRS: "~" };
  const found = await examine(files, env, { root: withSystemLibraries() });
  expect(found("driver").filter((line) => !line.startsWith("note driver.untried"))).toEqual([]);
  expect(found("layer")).toEqual(matching(/^error layer.manifest-syntax/));
});

function withSystemLibraries() {
  const root = scratchFolder();
  cpSync("/etc/ld.so.cache", join(root, "etc/ld.so.cache"));
  return root;
}

test("tools that are there and will not do", async () => {
  const files = {
    "bin/cmake": script("echo cmake version 3.9.1"),
    "bin/ninja": script(""),
    "bin/c++": script("echo error: unknown option -std=c++20; exit 1"),
  };
  expect((await examine(files))("build")).toEqual(
    matching(/^error build.compiler-unfit.*unknown option/, /^error build.cmake-unfit: CMake 3.9.1 is too old/),
  );
  expect((await examine(files, { CXX: "g++-99" }))("build")[0]).toMatch(/CXX is "g\+\+-99".*\| Correct it or unset it/);
});

test("the real compiler says which headers its flags lead to", async () => {
  const found = await examine(
    {},
    { PATH: REAL_PATH!, CXXFLAGS: `-nostdinc -I'${scratchFolder({ "my headers/xxhash.h": "" })}/my headers'` },
  );
  expect(found("build")).toEqual(matching(/^error build.libraries-missing.*nlohmann-json3-dev spirv-tools$/));
});

test("a registry that is cut short, or alone", async () => {
  expect((await examine({ "registry/vk.xml": "<registry><types>" }))("registry")).toEqual(
    matching(/^error registry.damaged/),
  );
  const alone = await examine({ "alone/vk.xml": "<registry></registry>" }, { VKSTRATA_REGISTRY: "~/alone" });
  expect(alone("registry")[0]).toMatch(/^warning registry.no-valid-usage/);
});

test("the command finds this machine sound, fails on a warning only with --strict, and writes nothing", async () => {
  const home = scratchFolder();
  const env = {
    HOME: home,
    XDG_DATA_HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_DATA_DIRS: home,
    VK_ICD_FILENAMES: installed("lavapipe"),
  };
  const args = ["doctor", "--build-dir", join(home, "build")];
  const plain = await vkstrata(args, { env: { ...env, VK_STRATA_REMOTE: "\x1b[2J" }, cwd: home });
  expect(plain).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Devices: llvmpipe[^]*REMOTE=\\x1b\[2J[^]*\n0 errors, \d+ warnings\n$/),
  });

  const strict = await vkstrata([...args, "--strict", "--json"], { env, cwd: home });
  expect([strict.code, JSON.parse(strict.stdout)]).toEqual([
    1,
    {
      ok: false,
      diagnoses: expect.arrayContaining([expect.objectContaining({ id: "override.variable", severity: "warning" })]),
    },
  ]);
  expect(await vkstrata(args, { env: { ...env, PATH: home } })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Fix: On Debian"),
  });
  expect(readdirSync(home)).toEqual([]);
});
