import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findRegistry } from "@vkstrata/registry";
import { ReleaseHistory } from "../../builder/src/release-history";
import { scratchFolder, writeFiles } from "../../builder/test/support/scratch";
import { createProgram } from "../src/program";

// The tests follow one layer through an update of its registry.
const OLD = readFileSync(findRegistry().vkXml, "utf8");
const NEW = OLD.replaceAll(/\bvkCmdSubpassShadingHUAWEI\b/g, "vkCmdPaint");
const hook = `{ name: "onAction", commands: ({ tasks }) => tasks.includes("action") }`;
const folder = scratchFolder({
  "mine/layer.config.ts": `export default { name: "mine", description: "Mine", hooks: ["onWorkloadSubmitted", ${hook}] };`,
  "registry/vk.xml": OLD,
});
const [layer, registry, build] = ["mine", "registry", "build"].map((name) => join(folder, name));

/** In this process, since starting the generator anew would take most of the time. */
async function gen(args = [], nxTarget = "") {
  const result = { stdout: "", stderr: "", error: undefined };
  for (const stream of ["stdout", "stderr"]) {
    jest.spyOn(process[stream], "write").mockImplementation((text) => Boolean((result[stream] += text)));
  }
  process.env.NX_TASK_TARGET_TARGET = nxTarget;
  await createProgram()
    .parseAsync(["gen", layer, "--registry", registry, "--build-dir", build, ...args], { from: "user" })
    .catch((error) => (result.error = error.message));
  jest.restoreAllMocks();
  return result;
}

test("after an update in place, nx only points to gen, which tells the news once", async () => {
  new ReleaseHistory(findRegistry(registry)).noteTold(join(layer, "build/mine"));
  writeFiles(registry, { "vk.xml": NEW });
  expect(await gen([], "gen")).toEqual({ stdout: "", stderr: expect.stringContaining("registry has changed") });

  const { stdout } = await gen();
  expect(stdout).toMatch(/1 new command, 1 removed command\n\nNew action commands that no tracker .*\n +vkCmdPaint /);
  const file = /The whole list is in (.*)/.exec(stdout)[1];
  expect(readFileSync(file, "utf8")).toMatch(/vkCmdPaint \(.*action\)\n +mine: onAction by predicate/);
  expect(await gen()).toMatchObject({ stdout: "", error: undefined });
});

test("--dry-run writes nothing, and the news explains why generating then fails", async () => {
  const lacking = `export default { name: "lacking", description: "Lacks", hooks: ["vkCmdSubpassShadingHUAWEI"] };`;
  writeFiles(layer, { "layer.config.ts": lacking });
  const stdout = expect.stringMatching(/lacking +needs +vkCmdSubpassShadingHUAWEI/);
  const since = ["--since", findRegistry().directory];
  expect(await gen([...since, "--dry-run"])).toMatchObject({ stdout, error: undefined });
  expect(existsSync(join(layer, "build/lacking"))).toBe(false);
  expect(await gen(since)).toMatchObject({ stdout, error: expect.stringContaining("has no command") });
});

test("a --since that is no registry is refused by its name", async () => {
  expect((await gen(["--since", "nowhere"])).error).toContain("Set --since");
});
