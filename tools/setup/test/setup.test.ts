import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, scratchFolder, start } from "../../../packages/builder/test/support/scratch";
import { totalJestReports } from "../jest-totals";
import { SYSTEM_PACKAGES } from "../packages";

const LOGGER = '#!/bin/sh\necho "${0##*/} $*" >> "$LOG"';
const programs = (names: string[]) => Object.fromEntries(names.map((name) => [name, LOGGER]));

/** Debian as its programs show it, with every package but the `missing`. None of these programs does anything. */
function debian(missing: string[], uid = 1000) {
  const installed = Object.values(SYSTEM_PACKAGES).flatMap((all) => all.filter(({ apt }) => !missing.includes(apt)));
  return {
    ...programs(["apt-get", "env"]),
    id: `#!/bin/sh\necho ${uid}`,
    "dpkg-query": `#!/bin/sh\necho '${installed.map(({ apt }) => `installed ${apt}`).join("\n")}'`,
  };
}

/** Runs the system set-up with nothing on PATH but these stand-ins. */
async function setUp(purpose: string, standIns: Record<string, string>) {
  const PATH = scratchFolder(standIns);
  const LOG = join(PATH, "log");
  const script = `require("./shell").main(() => require("./system").installSystemPackages("${purpose}"))`;
  const result = await start([process.execPath, "-e", script], {
    cwd: join(CHECKOUT, "tools/setup"),
    env: { PATH, LOG },
  });
  return { ...result, calls: existsSync(LOG) ? readFileSync(LOG, "utf8").trim().split("\n") : [] };
}

test("nothing is run or said when nothing is missing", async () => {
  expect(await setUp("demo", debian(["ffmpeg"]))).toMatchObject({ code: 0, stderr: "", calls: [] });
});

test.each([
  ["demo", "cmake"],
  ["test", "cmake ffmpeg"],
  ["lint", "cmake clang-tidy"],
])("%s says that it installs %s, and does so with sudo after an update", async (purpose, names) => {
  const { stderr, calls } = await setUp(purpose, { ...debian(["cmake", "ffmpeg", "clang-tidy"]), sudo: LOGGER });
  expect(stderr).toContain(`with sudo: ${names}\n`);
  expect(calls).toEqual([
    expect.stringMatching(/^sudo .*apt-get .*update$/),
    expect.stringMatching(new RegExp(`^sudo .*apt-get .*install .*recommends ${names}$`)),
  ]);
});

test("root needs no sudo, and a tool from elsewhere needs no package", async () => {
  const { calls } = await setUp("demo", { ...debian(["cmake", "ninja-build"], 0), cmake: LOGGER });
  expect(calls.at(-1)).toMatch(/^env .*recommends ninja-build$/);
});

test.each([
  [{}, "As root, run: apt-get update && apt-get install cmake"],
  [{ sudo: "#!/bin/sh\nexit 1" }, "Install them, then try again: cmake"],
])("a user who cannot install is told what to ask for (%#)", async (sudo, message) => {
  const result = await setUp("demo", { ...debian(["cmake"]), ...sudo });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test("other systems get their own names, and go on only if the tools are there", async () => {
  const tools = SYSTEM_PACKAGES.demo.flatMap(({ program }) => program ?? []);
  expect(await setUp("test", programs(["pacman", ...tools]))).toMatchObject({
    code: 0,
    calls: [],
    stderr: expect.stringMatching(/sudo pacman -S .*xorg-server-xvfb/),
  });
  expect(await setUp("demo", programs(["dnf"]))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("sudo dnf install gcc-c++ cmake"),
  });
});

test("CI's total counts a suite or a run that broke as a failure", () => {
  const report = (numPassedTests: number, numFailedTests: number, numRuntimeErrorTestSuites: number) =>
    JSON.stringify({ numPassedTests, numFailedTests, numRuntimeErrorTestSuites });
  const folder = scratchFolder({ a: report(10, 2, 0), b: report(5, 0, 1) });
  expect(totalJestReports(["a", "b", "absent"].map((name) => join(folder, name)))).toBe("15 passed, 4 failed");
});
