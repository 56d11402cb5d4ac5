import { readFileSync, writeFileSync } from "node:fs";
import { CaptureError, encodeCapture } from "@vkstrata/protocol";
import fc from "fast-check";
import { arbitraryRecords, PROCESS, SEED } from "../../protocol/test/support";
import { diffCaptures, EXPORT_FORMATS, exportCaptures, formatDiff, formatSummary, summarize, verdictOf } from "../src";
import { finding, HANG, timedFrames, times, useCaptures } from "./support";

const { path } = useCaptures();
const USUAL = [
  ...timedFrames(
    times(7, () => ({ ms: 5, gpu: { "A/B": 1, C: 2 }, gpuWaitMs: 2, presentMs: 1, fields: { counters: { n: 1 } } })),
  ),
  finding("a", { labels: ["A"], cost: 5, costUnit: "bytesMoved" }),
  HANG,
];

test("fuzzing: every command gives a sound result or a CaptureError, for any records with any bytes changed", async () => {
  const outcomes = new Set<string>();
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { maxLength: 2 });
  const property = fc.asyncProperty(arbitraryRecords, edits, async (records, edits) => {
    const bytes = encodeCapture([PROCESS, ...USUAL, ...records]);
    for (const [at, value] of edits) bytes[at % bytes.length] = value;
    const files = [path("fuzzed.vkstrata")];
    writeFileSync(files[0]!, bytes);
    const summary = await summarize(files).catch((error) => expect(error).toBeInstanceOf(CaptureError));
    outcomes.add(summary ? "read" : "refused");
    if (!summary?.processes[0]) return;

    const diff = await diffCaptures(files, files);
    expect(diff).toMatchObject({ newFindings: [], processes: [{ changes: [] }] });
    const text = formatSummary(summary) + formatDiff(diff) + verdictOf(summary.processes[0]).headline;
    expect(text).not.toMatch(/undefined|NaN (ns|%)|[^\P{Cc}\n]/u);
    for (const format of EXPORT_FORMATS) await exportCaptures(files, { format, out: path(`out.${format}`) });
    for (const line of readFileSync(path("out.jsonl"), "utf8").trimEnd().split("\n"))
      expect(JSON.parse(line)).toHaveProperty("kind");
    expect(JSON.parse(readFileSync(path("out.sarif"), "utf8")).runs).toHaveLength(1);
  });
  await fc.assert(property, { seed: SEED, numRuns: 150 });
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
