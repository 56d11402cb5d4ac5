import { once } from "node:events";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths, ensureBuilt, resolveProject } from "@vkstrata/builder";
import { encodeCapture } from "@vkstrata/protocol";
import { scratchFolder, start, vkstrata, type StartOptions } from "../../builder/test/support/scratch";

const run = (args: string[], options?: StartOptions) => vkstrata(["run", "--layers", "timeline", ...args], options);

/** A command that leaves a capture with one finding, as a layer would, and then runs `rest`. */
function capturing(program: string, rest = "") {
  const file = join(scratchFolder(), `${program}-1.vkstrata`);
  const finding = { kind: "finding", layer: "timeline", id: "slow-thing", severity: "warning", count: 1 } as const;
  writeFileSync(file, encodeCapture([{ kind: "process", formatVersion: 1, program, pid: 1 }, finding]));
  return ["--", "sh", "-c", `cp "$0" "$VK_STRATA_CAPTURE_DIR"; ${rest}`, file];
}

beforeAll(() => ensureBuilt([resolveProject("timeline"), resolveProject("demo")]), 600_000);

test("the demo runs with whatever drivers the machine has, into a new folder each time", async () => {
  const cwd = scratchFolder();
  for (const result of await Promise.all([1, 2].map(() => run([buildPaths().demo], { cwd })))) {
    expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(/vkstrata-demo \(pid \d+\) on /) });
    expect(result.stderr).not.toContain("Building");
  }
  const folders = readdirSync(join(cwd, "vkstrata-out"));
  expect(folders.map((folder) => readdirSync(join(cwd, "vkstrata-out", folder)).length)).toEqual([1, 1]);
});

test("the lines of `env` do the same in a shell, with a folder that needs quoting", async () => {
  const out = join(scratchFolder(), "it's $HOME `here`");
  const { stdout } = await vkstrata(["env", "--layers", "timeline", "--out", out, "--set", "timeline.capture_dri=x"]);
  expect(stdout).toMatch(/^(export \w+=.*\n)+$/);
  expect(await start(["sh", "-c", `${stdout} exec "$0"`, buildPaths().demo])).toMatchObject({ code: 0 });
  expect(readdirSync(out)).toEqual([expect.stringMatching(/^vkstrata-demo-\d+\.vkstrata$/)]);
});

test("the summary covers this run alone, and older captures stay", async () => {
  const out = scratchFolder();
  await run(["--out", out, ...capturing("older")]);
  const { stdout, stderr } = await run(["--set", `timeline.capture_dir=${out}`, ...capturing("newer", "echo own")]);
  expect(stdout).toBe("own\n");
  expect(stderr).toContain("newer (pid 1)");
  expect(stderr).toContain(`vkstrata report --open ${out}/newer-1.vkstrata\n`);
  expect(stderr).not.toContain("older");
  expect(readdirSync(out).sort()).toEqual(["newer-1.vkstrata", "older-1.vkstrata"]);
});

test("--out wins over a layer's own variable", async () => {
  const out = scratchFolder();
  const env = { VK_STRATA_TIMELINE_CAPTURE_DIR: "elsewhere" };
  const { stdout } = await run(["--out", out, "printenv", "VK_STRATA_TIMELINE_CAPTURE_DIR"], { env });
  expect(stdout).toBe(`${out}\n`);
});

test.each([
  [[], "exit 7", { code: 7 }],
  [["--fail-on", "error"], "exit 0", { code: 0 }],
  [["--fail-on", "warning"], "exit 0", { code: 1 }],
  [["--fail-on", "info"], "exit 7", { code: 1 }],
  [[], "kill -KILL $$", { signal: "SIGKILL" }],
  [[], "ulimit -c 0; kill -ABRT $$", { code: 134 }],
])("with %j, a program that does `%s` gives %j and a summary", async (flags, script, exit) => {
  const result = await run([...flags, ...capturing("app", script)]);
  expect(result).toMatchObject({ ...exit, stderr: expect.stringContaining("slow-thing") });
});

test.each(["SIGINT", "SIGTERM"] as const)("%s is passed on, and the summary still comes", async (signal) => {
  const running = run(capturing("app", "echo ready; exec sleep 50"));
  await once(running.child.stdout, "data");
  running.child.kill(signal);
  expect(await running).toMatchObject({ signal, stderr: expect.stringContaining("app (pid 1)") });
});

test("a damaged capture is reported, and fails only a gate", async () => {
  const damage = ["sh", "-c", 'echo not a capture at all > "$VK_STRATA_CAPTURE_DIR/bad-1.vkstrata"'];
  expect(await run(damage)).toMatchObject({ code: 0, stderr: expect.stringContaining("bad-1.vkstrata") });
  expect(await run(["--fail-on", "error", ...damage])).toMatchObject({ code: 1 });
});

test.each([
  ["true", 0, "wrote no capture"],
  ["absent", 127, 'Cannot start "absent": it is not on PATH.\n'],
  ["local", 127, "write ./local"],
  ["./local", 127, "its interpreter is missing"],
  ["./text", 126, "not an executable file"],
])("running %s exits with %d and says why there is no summary", async (program, code, message) => {
  const cwd = scratchFolder({ local: "#!/no/such/shell", text: "" });
  expect(await run(["--", program], { cwd })).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test.each([
  [["--layers", "timline"], 'Did you mean "timeline"?'],
  [["--fail-on", "fatal"], "--fail-on takes one of error, warning, performance, info"],
  [["--set", "capture_dir"], "--set takes layer.key=value"],
  [["--out", "file/below"], "a file is in the way"],
])("%j is refused before the program starts", async (flags, message) => {
  const cwd = scratchFolder({ file: "" });
  const { code, stderr } = await run([...flags, "--", "touch", "started"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n +at /);
  expect(existsSync(join(cwd, "started"))).toBe(false);
});
