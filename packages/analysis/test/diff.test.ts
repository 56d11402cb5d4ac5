import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { SEED } from "../../protocol/test/support";
import { checkThresholds, diffCaptures, formatDiff } from "../src";
import { finding, HANG, repeat, timedFrames, times, useCaptures, workload } from "./support";

const { capture } = useCaptures();
const diffOf = (before: RecordInput[], after: RecordInput[]) => diffCaptures([capture(before)], [capture(after)]);

/** Frames whose labels take these milliseconds, each give or take a tenth. */
function run(labels: Record<string, number>, frames = 60, seed = 1) {
  const factors = fc.sample(fc.noBias(fc.integer({ min: 900, max: 1100 })), { seed: SEED + seed, numRuns: frames * 4 });
  return timedFrames(
    times(frames, (frame) => ({
      ms: 20,
      gpu: Object.fromEntries(
        Object.entries(labels).map(([label, ms]) => [`Frame ${frame}/${label}`, (ms * factors.pop()!) / 1000]),
      ),
    })),
  );
}

test("runs that differ only by chance show no change", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const diff = await diffOf(run({ Scene: 6, Post: 2 }, 40, 2 * seed), run({ Scene: 6, Post: 2 }, 600, 2 * seed + 1));
    expect(diff.processes).toMatchObject([{ changes: [], comparedTimes: 5, newLabels: [], goneLabels: [] }]);
  }
});

test("a slower label shows, and fails only a threshold below its growth", async () => {
  const diff = await diffOf(run({ Scene: 8, Post: 2, Old: 0.1 }), run({ Scene: 8, Post: 2.6, New: 0.1 }, 60, 2));
  expect(diff.processes[0]).toMatchObject({
    changes: [{ labels: ["Frame #", "Post"], metric: "GPU time" }],
    newLabels: [["Frame #", "New"]],
    goneLabels: [["Frame #", "Old"]],
  });
  expect(formatDiff(diff)).toMatch(/ms +2\.\d\d ms +\+[23]\d% +±\d+ µs +Frame # › Post: GPU time\n/);
  expect(checkThresholds(diff, { maxSlowdown: 0.2 })).toEqual([expect.stringContaining("Post: GPU time is slower")]);
  expect(checkThresholds(diff, { maxSlowdown: 0.4 })).toEqual([]);
});

test("a faster run passes, and a tiny label's change is noise unless that is lowered", async () => {
  const faster = await diffOf(run({ Scene: 8 }), run({ Scene: 4 }));
  expect([faster.processes[0]!.changes.length, checkThresholds(faster, { maxSlowdown: 0 })]).toEqual([2, []]);
  const files = [[capture(run({ Clear: 0.01 }))], [capture(run({ Clear: 0.03 }))]] as const;
  expect((await diffCaptures(...files)).processes[0]!.changes).toEqual([]);
  expect((await diffCaptures(...files, { minChangeNs: 0 })).processes[0]!.changes).toHaveLength(2);
});

test("draws and counters are compared exactly", async () => {
  const work = (draws: number) =>
    timedFrames(times(3, () => ({ ms: 5, gpu: { A: 1 }, fields: { draws, counters: { inputVertices: 3 * draws } } })));
  expect((await diffOf(work(100), work(101))).processes[0]!.changes).toMatchObject([
    { metric: "draws", before: 100, after: 101 },
    { metric: "inputVertices", before: 300, after: 303 },
  ]);
});

test("a program without frames is compared by its submissions", async () => {
  const work = (gpuNs: number) => repeat(10, (index) => workload(0, { submission: index + 1, gpuNs }));
  expect((await diffOf(work(1e6), work(2e6))).processes[0]!.changes).toMatchObject([{ before: 1e6, after: 2e6 }]);
});

test("a gate on time fails when there is too little to compare", async () => {
  const diff = await diffOf(run({ Scene: 8 }, 5), run({ Scene: 8 }, 5));
  expect(checkThresholds(diff, { maxSlowdown: 0.1 })).toEqual([expect.stringContaining("No times could be compared")]);
  expect(checkThresholds(diff, { failOn: "info" })).toEqual([]);
});

test("findings are new or gone by layer and ID, and a crash is a new error", async () => {
  const diff = await diffOf(
    [finding("kept"), finding("gone")],
    [finding("kept", { count: 9 }), finding("new\x1b", { severity: "performance", message: "Slow." })],
  );
  expect(formatDiff(diff)).toContain(
    "1 new finding:\n  performance new\\u001b (validation, 1 time): Slow.\n\n1 finding gone:\n  error gone",
  );
  expect(checkThresholds(diff, { failOn: "warning" })).toEqual([]);
  expect(checkThresholds(diff, { failOn: "performance" })).toHaveLength(1);
  expect(checkThresholds(await diffOf([], [HANG]), { failOn: "error" })).toHaveLength(1);
});

test("processes are paired by program", async () => {
  const named = (program: string) => capture([], program);
  const diff = await diffCaptures([named("a"), named("b")], [named("c"), named("a")]);
  expect(diff).toMatchObject({ processes: [{ program: "a" }], newPrograms: ["c"], gonePrograms: ["b"] });
});
