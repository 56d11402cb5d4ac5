import { cpSync, existsSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { buildPaths, ensureBuilt, resolveProject } from "@vkstrata/builder";
import { scratchFolder, vkstrata, writeFiles } from "../../builder/test/support/scratch";
import { registryOfRelease } from "../../builder/test/support/small-checkout";

const source = (word: string) => `#include <cstdio>
#include "../../common files/ending.h"
static const int said = std::puts("${word}" ENDING);`;
const cwd = scratchFolder({
  "a folder/layer.config.ts": `import { defineLayer } from "@vkstrata/generator";
    import { description } from "../common files/about.json";
    export default defineLayer({ name: "my-layer", description });`,
  "common files/about.json": '{ "description": "Says a word when it is loaded" }',
  "common files/ending.h": '#define ENDING "."',
  "a folder/src/word.cpp": source("first word"),
});
const own = buildPaths(join(cwd, "a folder/build"));
const otherRegistry = registryOfRelease(901);
const run = (env = {}) => vkstrata(["run", "--layers", "./a folder", "vulkaninfo", "--summary"], { cwd, env });

beforeAll(() => ensureBuilt([resolveProject("runtime")]), 600_000);
jest.setTimeout(180_000);

test("`run` builds a user's layer under its folder, with the runtime's registry and not the environment's", async () => {
  const runtime = join(buildPaths().root, "lib/libstrata_runtime.a");
  const before = statSync(runtime).mtimeMs;
  const { code, stdout, stderr } = await run({ VKSTRATA_REGISTRY: otherRegistry });
  expect([code, stdout]).toEqual([0, expect.stringContaining("first word")]);
  expect(stderr).toMatch(/Generated my-layer for Vulkan \d\.\d\.(?!901)/);
  expect(existsSync(own.manifest("my-layer"))).toBe(true);
  expect(statSync(runtime).mtimeMs).toBe(before);
});

test("it is built again only when a source changes", async () => {
  writeFiles(cwd, { "a folder/notes.md": "no source" });
  expect((await run()).stderr).not.toContain("Building");
  writeFiles(cwd, { "a folder/src/word.cpp": source("second word") });
  expect((await run()).stdout).toContain("second word");
});

test("it is built again when a file that its config imports changes, outside its folder too", async () => {
  writeFiles(cwd, { "common files/about.json": '{ "description": "Says it anew" }' });
  await run();
  expect(readFileSync(own.manifest("my-layer"), "utf8")).toContain("Says it anew");
});

test("the same goes for a header, even one that comes with an old time", async () => {
  writeFiles(cwd, { "common files/ending.h": '#define ENDING "!"' });
  utimesSync(join(cwd, "common files/ending.h"), 1000, 1000);
  expect((await run()).stdout).toContain("second word!");
  expect((await run()).stderr).not.toContain("Building");
});

test("a header that is saved during the build that first reads it is not taken for built", async () => {
  // The build itself saves it, once the library is linked.
  const save = `add_custom_command(TARGET layer POST_BUILD COMMAND cp "${cwd}/later.h" "${cwd}/common files/late.h" VERBATIM)`;
  writeFiles(cwd, {
    "later.h": '#define WORD "late word"',
    "common files/late.h": '#define WORD "early word"',
    "a folder/layer.cmake": save,
    "a folder/src/late.cpp":
      '#include <cstdio>\n#include "../../common files/late.h"\nstatic const int told = std::puts(WORD);',
  });
  expect((await run()).stdout).toContain("early word");
  expect((await run()).stdout).toContain("late word");
  for (const file of ["layer.cmake", "src/late.cpp"]) rmSync(join(cwd, "a folder", file));
  await run();
});

test("a folder that cannot be written is named, with a fix that suits it", async () => {
  const config = 'export default { name: "blocked", description: "Has a file for a build folder" };';
  const place = scratchFolder({ "blocked/layer.config.ts": config, "blocked/build": "", file: "" });
  expect((await vkstrata(["gen", "./blocked"], { cwd: place })).stderr).toMatch(
    /Cannot write to .*blocked\/build .*is built in its own folder/,
  );
  expect((await vkstrata(["gen", "timeline", "--build-dir", "file"], { cwd: place })).stderr).toMatch(
    /Cannot write to .*\/file .*choose another with --build-dir/,
  );
});

test("another registry than the runtime's is refused", async () => {
  expect(await vkstrata(["build", "a folder", "--registry", otherRegistry], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`vkstrata build runtime --registry ${otherRegistry}`),
  });
});

test("two layers of one name are refused", async () => {
  cpSync(join(cwd, "a folder"), join(cwd, "copy"), { recursive: true });
  const { stderr } = await vkstrata(["env", "--layers", "a folder,copy"], { cwd });
  expect(stderr).toContain("are both VK_LAYER_STRATA_my_layer");
});
