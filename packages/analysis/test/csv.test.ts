import { readdirSync, readFileSync } from "node:fs";
import os from "node:os";
import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { SEED } from "../../protocol/test/support";
import { exportCaptures } from "../src";
import { csvCell } from "../src/export/csv-rows";
import { repeat, useCaptures, workload } from "./support";

const { path, capture } = useCaptures();
const linesOf = (...names: string[]) =>
  readFileSync(path(...names), "utf8")
    .split("\r\n")
    .slice(0, -1);
const exportTo = (out: string, ...captures: RecordInput[][]) => {
  const warnings: string[] = [];
  const onWarning = (message: string) => void warnings.push(message);
  return exportCaptures(
    captures.map((records) => capture(records)),
    { format: "csv", out: path(out), onWarning },
  ).then(() => warnings);
};

const PROFILE: RecordInput[] = [
  workload(41, { gpuNs: 1 }),
  { kind: "sample", frame: 42 },
  workload(42, { sampled: true, labels: ["Scene", 'a "b", c'], gpuNs: 900, counters: { inputVertices: 3 } }),
  workload(42, { sampled: true, type: "compute", labels: ["=cmd()"], counters: { computeInvocations: 64 } }),
  { kind: "sample", frame: 43 },
];
const HEADING = "Index,Workload type,gpuNs,inputVertices,computeInvocations,Label";

test("each sampled frame gets a file, which a second export replaces", async () => {
  await exportTo("out", PROFILE);
  expect(await exportTo("out", PROFILE)).toEqual([]);
  expect(readdirSync(path("out"))).toEqual(["frame_00042.csv", "frame_00043.csv"]);
  expect(linesOf("out", "frame_00042.csv")).toEqual([
    HEADING,
    '0,renderpass,900,3,,"Scene|a ""b"", c"',
    "1,compute,,,64,'=cmd()",
  ]);
  expect(linesOf("out", "frame_00043.csv")).toEqual([HEADING]);
});

test("a frame that was sampled as a whole is one row of sums", async () => {
  const work = workload(1, { sampled: true, gpuNs: 5, counters: { constructor: 3 } as never });
  await exportTo("out", [{ kind: "sample", frame: 1, mode: "frame" }, work, work, workload(1, { sampled: true })]);
  expect(linesOf("out", "frame_00001.csv")[1]).toBe("0,frame,10,6,");
});

test("several processes get a folder each, and a file gets one table", async () => {
  await exportTo("out", PROFILE, [], PROFILE);
  expect(readdirSync(path("out")).map((name) => readdirSync(path("out", name)).length)).toEqual([2, 2]);
  await exportTo("all.CSV", PROFILE);
  expect(linesOf("all.CSV")).toEqual([
    `Frame,${HEADING}`,
    expect.stringMatching(/^42,0,/),
    expect.stringMatching(/^42,1,/),
  ]);
});

test("without a sampled frame, all workloads go into one table, with a warning", async () => {
  expect(await exportTo("out", [workload(7, { gpuNs: 2 })])).toEqual([expect.stringContaining("profile layer")]);
  expect(linesOf("out", "workloads.csv")).toEqual(["Frame,Index,Workload type,gpuNs,Label", "7,0,renderpass,2,"]);
});

test("the table is the same without a temporary folder, and leaves nothing in one", async () => {
  const records = repeat(3, (index) => workload(index % 2, { labels: ["-a", "b"] }));
  const expected = ["0,0,renderpass,,'-a|b", "1,0,renderpass,,'-a|b", "0,1,renderpass,,'-a|b"];
  for (const folder of [path(), path("missing")]) {
    const tmpdir = jest.spyOn(os, "tmpdir").mockReturnValue(folder);
    await exportTo("all.csv", records);
    expect(tmpdir).toHaveBeenCalled();
    tmpdir.mockRestore();
    expect(linesOf("all.csv").slice(1)).toEqual(expected);
  }
  expect(readdirSync(path()).filter((name) => name.startsWith("vkstrata-"))).toEqual([]);
});

test("sampled workloads that are too many to keep are read again", async () => {
  const bulky = workload(1, { sampled: true, labels: Array(400_000).fill("") });
  await exportTo("out", [bulky, bulky, bulky, workload(2, { sampled: true, gpuNs: 4 })]);
  expect(linesOf("out", "frame_00001.csv")).toHaveLength(4);
  expect(linesOf("out", "frame_00002.csv")[1]).toBe("0,renderpass,4,");
});

test("a file in the way of the folder is a plain error", async () => {
  const file = capture(PROFILE);
  await expect(exportCaptures([file], { format: "csv", out: file })).rejects.toThrow(`Cannot write ${file}`);
});

test("no text starts a formula, whether commas or semicolons part the cells", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'=+-@;," \t\r\na') }), (text) => {
    const cell = csvCell(text);
    expect(cell).toMatch(/^([^",\r\n]*|"([^"]|"")*")$/);
    for (const part of cell.split(/[;\t\r\n]/)) expect(part).not.toMatch(/^"*\s*[=+\-@]/);
  });
  fc.assert(property, { seed: SEED, numRuns: 2000 });
  expect(csvCell("Depth pre-pass 1+1")).toBe("Depth pre-pass 1+1");
});
