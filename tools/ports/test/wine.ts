import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildPaths, crossDefinitions, targetBuildDirectory } from "@vkstrata/builder";
import { CHECKOUT, scratchFolder, start, vkstrata } from "../../../packages/builder/test/support/scratch";
import { captures, lavapipeManifest, manifestOf, output } from "./support";

export const WINDOWS = buildPaths(targetBuildDirectory("windows-x64"));
const SOURCES = join(CHECKOUT, "tools/ports/windows");
const STAND_IN = join(WINDOWS.root, "stand-in");
const WINE = {
  WINEPREFIX: join(WINDOWS.root, "wine"),
  WINEDEBUG: "-all",
  // Our loader in place of Wine's, and no offer to download Mono or Gecko, no menu entries, and no dialog after a crash.
  WINEDLLOVERRIDES: "vulkan-1=n;mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
  LC_ALL: "C.UTF-8",
  VK_DRIVER_FILES: lavapipeManifest("/usr"),
};

export function windowsPath(path: string) {
  return `Z:${path.replaceAll("/", "\\")}`;
}

export const wine = (args: string[], env = {}, cwd?: string) =>
  start(["timeout", "60", "wine", ...args], { cwd, env: { ...WINE, ...env } });

/** Builds the stand-in loader, the probe and the demo, and starts a Wine of their own. */
export async function setUpWine() {
  mkdirSync(join(STAND_IN, "lib"), { recursive: true });
  const generated = WINDOWS.generated("runtime");
  const commands = readFileSync(join(generated, "vk/vulkan/commands.h"), "utf8").match(/(?<=VKAPI_CALL )vk\w+/g)!;
  const forwarded = commands.filter(
    (name) => !/^vk(GetInstanceProcAddr|(Create|Destroy)Instance|CreateDevice)$/.test(name),
  );
  writeFileSync(join(STAND_IN, "commands.inc"), forwarded.map((name) => `FORWARD(${name})\n`).join(""));

  const includes = [STAND_IN, generated, join(CHECKOUT, "native-layers/runtime/src")].map((folder) => `-I${folder}`);
  const compile = (...args: string[]) =>
    execFileSync(
      crossDefinitions("windows-x64").CMAKE_CXX_COMPILER,
      ["-std=c++20", "-static", "-s", ...includes, ...args],
      { cwd: STAND_IN },
    );
  compile("-shared", join(SOURCES, "loader.cpp"), "-o", "vulkan-1.dll", "-Wl,--out-implib,lib/libvulkan-1.dll.a");
  compile(join(SOURCES, "probe.cpp"), "lib/libvulkan-1.dll.a", "-o", "probe.exe");
  const env = { VKSTRATA_TARGET_PREFIX: STAND_IN };
  expect(await vkstrata(["build", "--target", "windows-x64", "demo"], { env })).toMatchObject({ code: 0 });
  // Only in a program's own folder does our loader come before Wine's.
  copyFileSync(`${WINDOWS.demo}.exe`, join(STAND_IN, "demo.exe"));

  // Wine's own processes would otherwise start with each program, and hold its pipes open after it.
  mkdirSync(WINE.WINEPREFIX, { recursive: true });
  const options = { env: { ...process.env, ...WINE }, stdio: "ignore" } as const;
  execFileSync("wineserver", ["--persistent=300"], options);
  execFileSync("wine", ["wineboot"], options);
}

/** Ends only the Wine of our own prefix. */
export const stopWine = () => start(["wineserver", "--kill"], { env: WINE });

export const libraryOf = (manifest: string) =>
  join(dirname(manifest), manifestOf(manifest).library_path.replaceAll("\\", "/"));

export const objdump = (...args: string[]) => output("x86_64-w64-mingw32-objdump", ...args);

interface RunOptions {
  /** Names of ours, or paths of manifests. */
  layers: string[];
  /** The variables that start with VK_STRATA_, without that. */
  settings?: Record<string, string | undefined>;
  cwd?: string;
}

/** Runs `demo …` or `probe SCENARIO`, by default with a capture in the working folder. */
export async function runOnWindows(commandLine: string, { layers, settings, cwd = scratchFolder() }: RunOptions) {
  const [name, ...args] = commandLine.split(" ");
  const program = join(STAND_IN, `${name}.exe`);
  const manifests = layers.map((layer) => (layer.endsWith(".json") ? layer : WINDOWS.manifest(layer)));
  const libraries = manifests.map((path) => `${windowsPath(dirname(path))}\\${manifestOf(path).library_path}`);
  // Wine keeps VK_ variables from the program, and gives it those that start with WINEVK_ under that name.
  const variables = Object.entries({ CAPTURE_DIR: ".", ...settings }).map(([key, value]) => [
    `WINEVK_STRATA_${key}`,
    value,
  ]);
  const result = await wine(
    [program, ...args],
    { STAND_IN_LAYERS: libraries.join(";"), ...Object.fromEntries(variables) },
    cwd,
  );
  return { ...result, ...captures(cwd), cwd };
}
