import { existsSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, writeFiles } from "./support/scratch";
import { registryOfRelease, runTool, smallCheckout, tool, vkstrataIn } from "./support/small-checkout";

// The tests follow one checkout through its life, since each fresh one would cost a build.
let root = smallCheckout(tool("alpha", "first"));
const registry = registryOfRelease(901);
const run = (...args: string[]) => vkstrataIn(root, args, { VKSTRATA_REGISTRY: registry });
const inBuild = (path: string) => join(root, "build/release", path);

test("gen --only runs one emitter, and suggests the nearest for a typo", async () => {
  expect(await run("gen", "--only", "notes")).toMatchObject({ code: 0, stdout: "" });
  expect(existsSync(inBuild("runtime/generated/notes.txt"))).toBe(true);
  expect(existsSync(inBuild("runtime/generated/release.h"))).toBe(false);
  expect(await run("gen", "--only", "relase")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean "release"?'),
  });
});

test("concurrent builds of an unregistered folder all succeed, and the runtime is compiled once", async () => {
  const results = await Promise.all([run("build", "alpha"), run("build", "alpha"), run("build")]);
  expect(results).toMatchObject([{ code: 0 }, { code: 0 }, { code: 0 }]);
  expect(results.filter(({ stderr }) => stderr.includes("Built runtime"))).toHaveLength(1);
  expect(runTool(root, "alpha")).toBe("first 901 901");
});

test("a second build changes nothing, and only --tests builds the tests target", async () => {
  const before = statSync(inBuild("bin/vkstrata-alpha")).mtimeMs;
  expect((await run("build")).stderr).toContain("alpha is up to date");
  expect(existsSync(inBuild("tests-were-built"))).toBe(false);
  await run("build", "--tests");
  expect(existsSync(inBuild("tests-were-built"))).toBe(true);
  expect(statSync(inBuild("bin/vkstrata-alpha")).mtimeMs).toBe(before);
});

test("a source that comes back with an old time is compiled", async () => {
  writeFiles(root, tool("alpha", "restored"));
  for (const name of ["main.cpp", "CMakeLists.txt"]) utimesSync(join(root, "tools/alpha", name), 1000, 1000);
  await run("build", "alpha");
  expect(runTool(root, "alpha")).toBe("restored 901 901");
});

test("--registry wins over the environment, and rebuilds the runtime first", async () => {
  await run("build", "alpha", "--registry", registryOfRelease(902));
  expect(runTool(root, "alpha")).toBe("restored 902 902");
});

test("the build survives a move of the checkout and the loss of generated files", async () => {
  renameSync(root, `${root} moved`);
  root = `${root} moved`;
  rmSync(inBuild("runtime/generated/release.h"));
  writeFiles(root, tool("alpha", "moved"));
  expect(await run("build", "alpha")).toMatchObject({ code: 0 });
  expect(runTool(root, "alpha")).toBe("moved 901 901");
});

test("a compiler error is shown without the command line or a stack", async () => {
  writeFiles(root, { "tools/alpha/main.cpp": "int main() { return undeclared; }" });
  const { code, stderr } = await run("build", "alpha");
  expect(code).toBe(1);
  expect(stderr).toMatch(/alpha did not build[^]*main\.cpp:1:\d+: error: .*undeclared/);
  expect(stderr).not.toMatch(/-DNDEBUG|\n +at /);
});

test("a missing library is named by its package", async () => {
  writeFiles(root, { "tools/alpha/main.cpp": "#include <protozero/absent.hpp>" });
  expect((await run("build", "alpha")).stderr).toContain("apt-get install libprotozero-dev");
});

test("--sanitize builds in a folder of its own, with the sanitizer", async () => {
  writeFiles(root, {
    "tools/alpha/main.cpp": "int main(int count, char**) { volatile int bits = count << (count + 40); }",
  });
  expect(await run("build", "alpha", "--sanitize", "address")).toMatchObject({ code: 0 });
  expect(() => runTool(root, "alpha", "asan")).toThrow(/runtime error: shift exponent/);
});

test.each([
  [{ PATH: scratchFolder() }, /a C\+\+20 compiler, CMake, and Ninja.*install g\+\+ cmake ninja-build\n$/],
  [{ PATH: scratchFolder({ "c++": "#!/bin/sh", cmake: "#!/bin/sh" }) }, /needs Ninja on PATH.*install ninja-build\n$/],
  [{ CXX: "no-such-compiler" }, /CXX is "no-such-compiler", which is not a program/],
])("missing tools are named (%#)", async (env, message) => {
  const result = await vkstrataIn(root, ["build"], { CXX: undefined, ...env });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});
