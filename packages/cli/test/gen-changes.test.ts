import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findRegistry } from "@vkstrata/registry";
import { scratchFolder, vkstrata, writeFiles } from "../../builder/test/support/scratch";

// The tests follow one layer through an update of its registry.
const OLD = readFileSync(findRegistry().vkXml, "utf8");
const NEW = OLD.replaceAll(/(?<=\W)vkCmdSubpassShadingHUAWEI(?=\W)/g, "vkCmdPaint");
const hook = `{ name: "onAction", commands: ({ tasks }) => tasks.includes("action") }`;
const cwd = scratchFolder({
  "mine/layer.config.ts": `export default { name: "mine", description: "Mine", hooks: ["onWorkloadSubmitted", ${hook}] };`,
  "registry/vk.xml": OLD,
});
const env = { VKSTRATA_BUILD_DIR: join(cwd, "build"), VKSTRATA_CACHE_DIR: join(cwd, "cache") };
const gen = (args = [], task = undefined) =>
  vkstrata(["gen", "./mine", "--registry", "registry", ...args], { cwd, env: { ...env, NX_TASK_TARGET_TARGET: task } });

test("after an update in place, nx only points to gen, which tells the news once", async () => {
  expect(await gen([], "gen")).toMatchObject({ code: 0, stdout: "" });
  writeFiles(cwd, { "registry/vk.xml": NEW });
  expect(await gen([], "gen")).toMatchObject({ stdout: "", stderr: expect.stringContaining("registry has changed") });

  const { stdout } = await gen();
  expect(stdout).toMatch(/1 new command, 1 removed command\n\nNew action commands that no tracker .*\n +vkCmdPaint /);
  const file = /The whole list is in (.*)/.exec(stdout)[1];
  expect(readFileSync(file, "utf8")).toMatch(/vkCmdPaint \(.*action\)\n +mine: onAction by predicate/);
  expect(await gen()).toMatchObject({ code: 0, stdout: "" });
});

test("--dry-run writes nothing, and the news explains why generating then fails", async () => {
  const lacking = `export default { name: "lacking", description: "Lacks", hooks: ["vkCmdSubpassShadingHUAWEI"] };`;
  writeFiles(cwd, { "mine/layer.config.ts": lacking });
  const needs = expect.stringMatching(/lacking +needs +vkCmdSubpassShadingHUAWEI/);
  const since = ["--since", findRegistry().directory];
  expect(await gen([...since, "--dry-run"])).toMatchObject({ code: 0, stdout: needs });
  expect(existsSync(join(cwd, "mine/build/lacking"))).toBe(false);
  expect(await gen(since)).toMatchObject({ code: 1, stdout: needs });
});

test("a --since that is no registry is refused by its name", async () => {
  expect(await gen(["--since", "nowhere"])).toMatchObject({ code: 1, stderr: expect.stringContaining("Set --since") });
});
