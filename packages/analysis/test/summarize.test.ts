import { statSync, truncateSync, writeFileSync } from "node:fs";
import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { SEED } from "../../protocol/test/support";
import { hasFindingAtLeast, SEVERITIES, summarize } from "../src";
import { finding, frame, repeat, useCaptures, word, workload } from "./support";

const { path, capture } = useCaptures();
const summaryOf = async (records: RecordInput[]) => (await summarize([capture(records)])).processes[0]!;
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

describe("frames", () => {
  test("workloads that are written after their frame's record still belong to it", async () => {
    const records = repeat(5000, (index) => [frame(index), ...(index >= 900 ? [workload(index - 900)] : [])]);
    expect((await summaryOf(records)).frameContents[0]).toMatchObject({
      groups: [
        { frames: 4100, workloads: { renderpass: 1 }, draws: 1 },
        { frames: 900, workloads: {}, draws: 0 },
      ],
      unframed: undefined,
    });
  });

  test("every frame is counted once when there are too many different ones to group", async () => {
    const records = repeat(3000, (index) => [workload(index, { draws: index }), frame(index)]);
    const { groups, otherFrames } = (await summaryOf(records)).frameContents[0]!;
    expect([groups.length, otherFrames]).toEqual([1000, 2000]);
  });

  test("the same work seen by two layers is not added up", async () => {
    const { typeTotals } = await summaryOf([workload(0), workload(0, { layer: "profile", gpuNs: 5 }), frame(0)]);
    expect(typeTotals).toMatchObject([
      { layer: "timeline", rows: [{ workloads: 1, gpuNs: undefined }] },
      { layer: "profile", rows: [{ workloads: 1, gpuNs: 5 }] },
    ]);
  });
});

describe("labels", () => {
  const rowsOf = async (records: RecordInput[]) => (await summaryOf(records)).labelTotals[0]!.rows;

  test("labels that count are folded, and labels that name are not", async () => {
    const records = repeat(100, (index) =>
      repeat(2, (cascade) => workload(index, { labels: [`Frame ${index}`, `Cascade ${cascade}`], gpuNs: cascade })),
    );
    expect(await rowsOf(records)).toEqual([
      { labels: ["Frame #", "Cascade 1"], workloads: 100, draws: 100, gpuNs: 100 },
      { labels: ["Frame #", "Cascade 0"], workloads: 100, draws: 100, gpuNs: 0 },
    ]);
  });

  test("each workload is in exactly one row", async () => {
    const label = fc.oneof(
      fc.constantFrom("a", "a#", "#", "", "(others)"),
      fc.nat(30).map((number) => `a${number}`),
    );
    const paths = fc.array(fc.array(label, { maxLength: 3 }), { minLength: 1, maxLength: 300, size: "max" });
    const property = fc.asyncProperty(paths, async (paths) => {
      const rows = await rowsOf(paths.map((labels) => workload(0, { labels })));
      expect(sum(rows.map((row) => row.workloads))).toBe(paths.length);
    });
    await fc.assert(property, { seed: SEED, numRuns: 50 });
  });

  test("the table is bounded in rows, depth and length, and loses no workload", async () => {
    const deep = workload(0, { labels: new Array(1000).fill("x".repeat(1000)) });
    const rows = await rowsOf([deep, ...repeat(25_000, (index) => workload(0, { labels: [word(index)] }))]);
    expect(rows.length).toBeLessThanOrEqual(10_001);
    expect(rows[0]!.labels).toEqual(["(others)"]);
    expect(rows[1]!.labels).toEqual(new Array(32).fill(`${"x".repeat(199)}…`));
    expect(sum(rows.map((row) => row.workloads))).toBe(25_001);
  });
});

describe("findings", () => {
  test("are grouped by layer and ID, worst first, with summed counts and the first message", async () => {
    const { findings } = await summaryOf([
      finding("slow", { severity: "performance", count: 500 }),
      finding("bad", { count: 3 }),
      finding("bad", { message: "first", frame: 2, labels: ["A"] }),
      finding("bad", { message: "second", frame: 3, severity: "warning" }),
      finding("bad", { layer: "mine", count: 9 }),
      finding("new", { severity: "unknown_9", count: 900 }),
    ]);
    expect(findings).toMatchObject([
      { layer: "mine", id: "bad", count: 9 },
      { layer: "validation", id: "bad", severity: "error", count: 5, message: "first", frame: 2, labels: ["A"] },
      { id: "slow", count: 500 },
      { id: "new", severity: "unknown_9" },
    ]);
  });

  test("hasFindingAtLeast looks at every process", async () => {
    const summary = await summarize([capture([]), capture([finding("a", { severity: "performance" })])]);
    expect(SEVERITIES.filter((severity) => hasFindingAtLeast(summary, severity))).toEqual(["performance", "info"]);
    expect(hasFindingAtLeast(await summarize([capture([])]), "info")).toBe(false);
  });

  test("an error still counts when it comes after too many other IDs", async () => {
    const notes = repeat(6000, (index) => finding(`note ${index}`, { severity: "info" }));
    const summary = await summarize([capture([...notes, finding("late")])]);
    expect(summary.processes[0]!.findings).toHaveLength(5001);
    expect(hasFindingAtLeast(summary, "error")).toBe(true);
  });
});

describe("files", () => {
  test("cut and empty captures warn, the rest is summarized, and progress spans all files", async () => {
    const [cut, empty, whole] = [capture([frame(0), frame(1)]), capture([]), capture([frame(0), frame(1)])];
    const size = statSync(whole).size;
    truncateSync(cut, size - 1);
    truncateSync(empty, 0);
    const [onWarning, onProgress] = [jest.fn(), jest.fn()];
    const { processes } = await summarize([cut, empty, whole], { onWarning, onProgress });
    expect(processes.map(({ file, frameTimes }) => [file, frameTimes?.frames])).toEqual([
      [cut, 1],
      [whole, 2],
    ]);
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining(cut)], [expect.stringContaining(empty)]]);
    expect(onProgress.mock.calls).toEqual([
      [size - 1, 2 * size - 1],
      [2 * size - 1, 2 * size - 1],
    ]);
  });

  test("a foreign or missing file is an error", async () => {
    writeFileSync(path("notes"), "hello");
    await expect(summarize([path("notes")])).rejects.toThrow("not a vkstrata capture");
    await expect(summarize([path("absent")])).rejects.toThrow(`Cannot read ${path("absent")}`);
  });
});
