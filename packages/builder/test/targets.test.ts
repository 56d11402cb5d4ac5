import { join } from "node:path";
import {
  buildPaths,
  buildProjects,
  crossDefinitions,
  findProjects,
  isPortable,
  resolveProject,
} from "@vkstrata/builder";
import { Site } from "../src/site";
import { scratchFolder } from "./support/scratch";

const original = { ...process.env };
beforeEach(() => {
  process.env = { ...original, VKSTRATA_TARGET_CXX: "", VKSTRATA_TARGET_PREFIX: "" };
});
afterAll(() => (process.env = original));

const folderFor = (target?: string) => scratchFolder({ "runtime/built.json": JSON.stringify({ target }) });

test.each([
  ["windows-x64", /x86_64-w64-mingw32-g\+\+ on PATH.*apt-get install g\+\+-mingw-w64-x86-64-posix/],
  ["linux-arm64", /aarch64-linux-gnu-g\+\+ on PATH.*apt-get install g\+\+-aarch64-linux-gnu/],
] as const)("a build for %s names the missing compiler and its package", async (target, message) => {
  process.env.PATH = scratchFolder();
  await expect(buildProjects({ target, buildDirectory: scratchFolder() })).rejects.toThrow(message);
});

test("a MinGW without threads is refused, and so is a chosen compiler that is not there", () => {
  const compiler = (version: number) =>
    join(
      scratchFolder({ cxx: `#!/bin/sh\nprintf 'Thread model: win32\\ngcc version ${version}-win32\\n' >&2` }),
      "cxx",
    );
  process.env.VKSTRATA_TARGET_CXX = compiler(12);
  expect(() => crossDefinitions("windows-x64")).toThrow(/win32 thread model.*-posix/);
  process.env.VKSTRATA_TARGET_CXX = compiler(13);
  expect(crossDefinitions("windows-x64").CMAKE_CXX_COMPILER).toBe(process.env.VKSTRATA_TARGET_CXX);
  process.env.VKSTRATA_TARGET_CXX = "no-such-compiler";
  expect(() => crossDefinitions("windows-x64")).toThrow(/"no-such-compiler", which is not a program/);
});

test("SPIRV-Tools comes from the user's prefix, and never from this machine's folders", () => {
  process.env.VKSTRATA_TARGET_CXX = "true";
  expect(crossDefinitions("linux-arm64").STRATA_SPIRV_TOOLS).toMatch(/^$|aarch64/);
  const library = "lib/aarch64-linux-gnu/libSPIRV-Tools.a";
  const prefix = scratchFolder({ [library]: "" });
  process.env.VKSTRATA_TARGET_PREFIX = `${scratchFolder()}:${prefix}`;
  expect(crossDefinitions("linux-arm64").STRATA_SPIRV_TOOLS).toBe(join(prefix, library));
  process.env.VKSTRATA_TARGET_PREFIX = join(prefix, "typo");
  expect(() => crossDefinitions("linux-arm64")).toThrow(/typo", which does not exist/);
});

test("a build folder keeps its target", async () => {
  await expect(buildProjects({ target: "windows-x64", buildDirectory: folderFor() })).rejects.toThrow(
    /holds a build for this machine\. Choose another --build-dir/,
  );
  await expect(buildProjects({ sanitize: "thread", buildDirectory: folderFor("linux-arm64") })).rejects.toThrow(
    /linux-arm64 has no sanitizers/,
  );
});

test("a user's layer has a folder for each target", () => {
  const layer = resolveProject(scratchFolder({ "layer.config.ts": "" }));
  const outputFor = (target?: string) => new Site(buildPaths(folderFor(target))).outputDirectory(layer);
  expect(outputFor()).toBe(join(layer.directory, "build"));
  expect(outputFor("windows-x64")).toBe(join(layer.directory, "build/windows-x64"));
});

test("the runtime and the layers are cross-compiled, and the tools are not", () => {
  const names = findProjects().flatMap((folder) => (isPortable(folder) ? folder.name : []));
  expect(names).toEqual(expect.arrayContaining(["runtime", "validation", "shader-check"]));
  expect(names).not.toContain("test-driver");
});
