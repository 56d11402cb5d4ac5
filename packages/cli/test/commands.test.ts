import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { encodeCapture } from "@vkstrata/protocol";
import { timedFrames, times } from "../../analysis/test/support";
import { CHECKOUT, CLI, scratchFolder, start, vkstrata } from "../../builder/test/support/scratch";
import { createProgram } from "../src/program";

const FRAMES = 20_000;
const cwd = scratchFolder({ "empty/notes.txt": "", "cut/vk.xml": "<registry>\n<types>\n<type" });
writeFileSync(
  join(cwd, "app-1.vkstrata"),
  encodeCapture([
    { kind: "process", formatVersion: 1, program: "app", pid: 1 },
    ...Array.from({ length: FRAMES }, (_, frame) => ({
      kind: "frame" as const,
      frame,
      startNs: frame,
      endNs: frame + 1,
    })),
  ]),
);
const cli = (...args: string[]) => vkstrata(args, { cwd });

test.each(createProgram().commands.map((command) => [command.name(), command] as const))(
  "the help of %s has examples, and they use only its options",
  (name, command) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const examples = help.split("Examples:")[1].match(new RegExp(`vkstrata ${name}\\b.*`, "g"))!;
    const flags = examples.flatMap((example) => example.split(" -- ")[0].match(/--[\w-]+/g) ?? []);
    expect(command.options.map((option) => option.long)).toEqual(expect.arrayContaining(flags));
  },
);

test("summary prints on stdout, without colour in a pipe", async () => {
  const { stdout } = await cli("summary", ".");
  expect(stdout).toMatch(/^app \(pid 1\)\n/);
});

test("export gives every record, to a pipe or a file", async () => {
  const { stdout } = await cli("export", "--format", "jsonl", "app-1.vkstrata");
  expect(JSON.parse(stdout.trimEnd().split("\n").at(-1)!)).toMatchObject({ kind: "frame", frame: FRAMES - 1 });
  await cli("export", "--format", "jsonl", "--out", "all.jsonl", "app-1.vkstrata");
  expect(readFileSync(join(cwd, "all.jsonl"), "utf8")).toBe(stdout);
});

test("a full disk behind stdout is said once, with what to do", async () => {
  const command = [process.execPath, join(CHECKOUT, CLI), "export", "--format", "jsonl", "app-1.vkstrata"];
  const { code, stderr } = await start(["sh", "-c", 'exec "$@" >/dev/full', "sh", ...command], { cwd });
  expect(code).toBe(1);
  expect(stderr.match(/^vkstrata: .*/gm)).toEqual([
    expect.stringMatching(/standard output: no space left.* Free some/),
  ]);
});

test("report writes a page, and hands its address to the browser", async () => {
  const browser = join(
    scratchFolder({ browser: '#!/bin/sh\necho "$1" > opened.tmp; mv opened.tmp opened' }),
    "browser",
  );
  const { code, stderr } = await vkstrata(["report", "--open", "app-1.vkstrata"], { cwd, env: { BROWSER: browser } });
  const url = `file://${cwd}/vkstrata-report.html`;
  expect([code, stderr]).toEqual([0, expect.stringContaining(url)]);
  expect(readFileSync(join(cwd, "vkstrata-report.html"), "utf8")).toContain('"program":"app"');
  while (!existsSync(join(cwd, "opened"))) await setTimeout(50);
  expect(readFileSync(join(cwd, "opened"), "utf8")).toBe(`${url}\n`);
});

test("diff exits with 1 only past a threshold", async () => {
  const [before, after] = [10, 12].map((ms) => {
    const file = join(scratchFolder(), "app-1.vkstrata");
    const frames = timedFrames(times(10, () => ({ ms })));
    writeFileSync(file, encodeCapture([{ kind: "process", formatVersion: 1, program: "app" }, ...frames]));
    return file;
  });
  expect(await cli("diff", "--max-slowdown", "25%", before, after)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("+20%"),
  });
  const { code, stdout, stderr } = await cli("diff", "--max-slowdown", "15", "--json", before, after);
  expect([code, stderr]).toEqual([1, expect.stringContaining("frame time is slower: +20%")]);
  expect(JSON.parse(stdout).processes[0].changes[0]).toMatchObject({ before: 10e6, after: 12e6 });
});

test("the whole model arrives through a pipe", async () => {
  const { stdout } = await cli("model", "--json");
  expect(JSON.parse(stdout).commands.vkCmdDraw.params).toHaveLength(5);
});

test("model shows an overview, an entity, or its JSON", async () => {
  expect((await cli("model")).stdout).toMatch(/^Vulkan 1\.\d\.\d+\n[^]*\nstructs +\d+/);
  expect((await cli("model", "vkCmdDraw")).stdout).toContain("uint32_t vertexCount,");
  expect(JSON.parse((await cli("model", "VK_TIMEOUT", "--json")).stdout)).toMatchObject({ value: 2 });
});

test("model loads neither the builder nor the analysis", async () => {
  const list = 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")))';
  const preload = join(scratchFolder({ "list.js": list }), "list.js");
  const { stderr } = await start([process.execPath, "-r", preload, join(CHECKOUT, CLI), "model", "VkBuffer"]);
  expect(stderr).toContain("packages/model/");
  expect(stderr).not.toMatch(/packages\/(builder|analysis|launcher)\/|generator\//);
});

test.each([[["model", "--json"]], [["export", "app-1.vkstrata"]]])(
  "%j is quiet when its reader leaves",
  async (args) => {
    const running = cli(...args);
    await once(running.child.stdout, "data");
    running.child.stdout.destroy();
    expect(await running).toMatchObject({ code: 0, stderr: "" });
  },
);

test.each([
  [["sumary"], "Did you mean summary?"],
  [["run", "vkcube"], "required option '--layers <a,b>'"],
  [["env", "--layers", " , "], "No layer is named"],
  [["model", "vkCmdDarw"], 'Did you mean "vkCmdDraw"?'],
  [["model", "--registry", "cut"], "cut/vk.xml:3"],
  [["gen", "--registry", "absent"], "absent: no such file or folder"],
  [["gen", "runtime", "--build-dir", "app-1.vkstrata"], "ENOTDIR"],
  [["build", "--sanitize", "memory"], "address, thread"],
  [["summary", "empty"], "holds no .vkstrata file"],
  [["summary", "\x1b[2Jabsent"], "absent"],
  [["diff", "--max-slowdown", "ten", ".", "."], "Give a number"],
  [["diff", ".", "absent"], "Cannot read absent"],
  [["report", "--out", "absent/page.html", "."], "Cannot write absent/page.html"],
  [["export", "--format", "xml", "."], "Choose from: jsonl"],
])("%j gets a plain error", async (args, message) => {
  const { code, stdout, stderr } = await cli(...args);
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n +at /);
  expect(stderr).not.toContain("\x1b");
});
