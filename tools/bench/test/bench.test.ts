import { join } from "node:path";
import { testWith } from "@vkstrata/testkit";
import { CHECKOUT, scratchFolder, start } from "../../../packages/builder/test/support/scratch";
import { formatTable, peerOf } from "../table";

const runScript = (script: string, args: string[], env = {}) =>
  start([process.execPath, join(CHECKOUT, "tools/bench", script), "--rounds=1", "--batches=1", ...args], { env });
const bench = (args: string[], env = {}) => runScript("run.js", args, env);

jest.setTimeout(600_000);

testWith(
  "khronos",
  "glmark2",
  "xvfb-run",
)("every workload is valid, and gets a row", async () => {
  const { code, stdout, stderr } = await bench(["--layers=validation,validation+timeline"]);
  expect({ code, stderr: code === 0 ? "" : stderr }).toEqual({ code: 0, stderr: "" });
  const rows = [...stdout.matchAll(/^\| ([a-z2-]+) +\|( +-?[\d.]* \|){10}$/gm)].map(([, name]) => name);
  expect(rows).toEqual([
    "draw",
    "draw-two-threads",
    "descriptor-write",
    "small-set",
    "big-set",
    "streamed-set",
    "buffer",
    "pipeline",
    "unseen-pipeline",
    "barrier",
    "submit",
    "run-draw",
    "run-dispatch",
    "glmark2",
  ]);
});

testWith("khronos")("growth has three sizes for each setup, and sees the memory of more objects", async () => {
  const { code, stdout, stderr } = await runScript("growth.js", []);
  expect({ code, stderr: code === 0 ? "" : stderr }).toEqual({ code: 0, stderr: "" });
  const rows = stdout.split("\n").flatMap((line) => (line.startsWith("| validation") ? [line.split(/ *\| */)] : []));
  expect(rows.map((row) => row.slice(2, 4).join(" "))).toEqual(["4000 120", "40000 120", "4000 1200"]);
  expect(Number(rows[1][7])).toBeGreaterThan(100);
});

test("a layer that does not load ends the run", async () => {
  const { code, stderr } = await bench(["--workloads=buffer", "--layers=validation"], {
    VK_LAYER_PATH: scratchFolder(),
  });
  expect(code).toBe(1);
  expect(stderr).toContain('"Khronos" had no layer instead of VK_LAYER_KHRONOS_validation');
});

test.each([
  ["--workloads=drw", "choose from draw"],
  ["--workloads=huge-set", "needs --driver=swiftshader"],
  ["--driver=swift", "--driver takes lavapipe or swiftshader"],
  ["--rounds=0", "--rounds takes a number"],
  ["--layer=validation", "Unknown option"],
])("%s is refused", async (option, reason) => {
  expect(await bench([option])).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
});

test("glmark2 is refused at once where it is not installed", async () => {
  expect(await bench(["--workloads=glmark2"], { PATH: scratchFolder() })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Install glmark2-x11 and xvfb"),
  });
});

test("a layer has the same peer under each of its names", () => {
  expect(["best_practice", "VK_LAYER_STRATA_shader_check"].map(peerOf)).toEqual([
    "Khronos best practices",
    "Khronos GPU-assisted",
  ]);
});

test("the ratio is of the medians of the added times", () => {
  const rounds = (...times: number[]) => times.map((ns) => new Map([["draw", ns]]));
  const results = new Map([
    ["bare", rounds(100, 900, 90)],
    ["Khronos", rounds(1100, 1000, 1200)],
    ["validation", rounds(140, 160)],
  ]);
  expect(
    formatTable(results)
      .split("\n")[2]
      .split(/ *\| */),
  ).toEqual(["", "draw", "100", "1100", "150", "50", "0.050", "1.50", ""]);
});

test("the best-practice layer is compared with Khronos' best practices", () => {
  const times = { bare: 100, Khronos: 2100, "Khronos best practices": 600, "best-practice": 150 };
  const results = new Map(Object.entries(times).map(([name, ns]) => [name, [new Map([["draw", ns]])]]));
  expect(formatTable(results).split("\n")[2]).toMatch(/ 2100 \| +600 \| +150 \| +50 \| 0\.100 \|/);
});
