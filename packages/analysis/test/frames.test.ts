import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { SEED } from "../../protocol/test/support";
import { formatSummary, summarize } from "../src";
import { BusyTime } from "../src/stages/busy-time";
import { Distribution } from "../src/stages/distribution";
import { frame, type FramePlan, repeat, timedFrames, times, useCaptures, workload } from "./support";

const { capture } = useCaptures();
const statisticsOf = async (records: RecordInput[]) =>
  (await summarize([capture(records)])).processes[0]!.frameTimes!.later!;
const USUAL: FramePlan = { ms: 10, gpu: { Scene: 6, Post: 3 }, gpuWaitMs: 7 };

test("quantiles are within 0.5% of the exact ones", () => {
  const values = fc.array(fc.integer({ min: 1000, max: 2e9 }), { minLength: 1, maxLength: 500, size: "max" });
  const property = fc.property(values, fc.constantFrom(0.5, 0.95, 0.99), (values, fraction) => {
    const distribution = new Distribution();
    values.forEach((value) => distribution.add(value));
    const exact = values.sort((a, b) => a - b)[Math.ceil(fraction * values.length) - 1]!;
    expect(Math.abs(distribution.quantile(fraction)! / exact - 1)).toBeLessThan(0.0051);
  });
  fc.assert(property, { seed: SEED });
});

test("busy time counts each instant once, in any order of the spans", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(60), fc.nat(20))), (spans) => {
    const busy = new BusyTime();
    spans.forEach(([start, length]) => busy.add(start, length));
    expect(busy.total()).toBe(new Set(spans.flatMap(([start, length]) => times(length, (at) => start + at))).size);
  });
  fc.assert(property, { seed: SEED });
});

test("percentiles leave out the first frame", async () => {
  const statistics = await statisticsOf(repeat(101, (index) => frame(index, index === 0 ? 900 : index)));
  expect(statistics).toMatchObject({ medianNs: 50e6, p95Ns: 95e6, p99Ns: 99e6, maxNs: 100e6, bound: undefined });
});

test.each<[string, FramePlan]>([
  ["gpu", USUAL],
  ["gpu", { ms: 10, gpuWaitMs: 8 }],
  ["gpu", { ms: 10, gpu: { Scene: 7 }, presentMs: 8 }],
  ["cpu", { ms: 10, gpu: { Scene: 2 }, presentMs: 0.2 }],
  ["cpu", { ms: 10, gpu: { Scene: 3 }, gpuWaitMs: 3 }],
  ["display", { ms: 16.7, gpu: { Scene: 2 }, presentMs: 13 }],
])("a frame is bound by the %s: %j", async (bound, plan) => {
  expect(await statisticsOf(timedFrames(times(5, () => plan)))).toMatchObject({ bound, framesBound: { [bound]: 4 } });
});

test("a thread that only waits does not make frames GPU-bound", async () => {
  const waits = repeat(5, (frame) => ({
    kind: "wait",
    frame,
    thread: 2,
    startNs: frame * 1e7,
    endNs: (frame + 1) * 1e7,
  }));
  expect((await statisticsOf([...waits, ...timedFrames(times(5, () => ({ ms: 10, gpu: { A: 1 } })))])).bound).toBe(
    "cpu",
  );
});

test("GPU time that is written late, or overlaps, counts once for its frame", async () => {
  const work = (index: number) => times(2, () => workload(index, { gpuStartNs: index * 1e9, gpuNs: 1.9e6 }));
  const statistics = await statisticsOf(
    repeat(2000, (index) => [frame(index), ...(index >= 200 ? work(index - 200) : [])]),
  );
  expect(statistics).toMatchObject({ medians: { gpuNs: 1.9e6 }, framesBound: { gpu: 1799 } });
});

test.each<[string, Partial<FramePlan>]>([
  ["pipelines", { pipelineMs: 28 }],
  ["gpu_work", { gpu: { Scene: 36, Post: 3 }, gpuWaitMs: 37 }],
  ["profiling", { gpu: { Scene: 36 }, gpuWaitMs: 37, fields: { serialized: true } }],
  ["gpu_wait", { gpuWaitMs: 37 }],
  ["display", { presentMs: 30 }],
  ["cpu", {}],
])("a hitch is put down to %s", async (cause, change) => {
  const plans = times(20, (index) => (index === 7 ? { ...USUAL, ms: 40, ...change } : USUAL));
  expect(await statisticsOf(timedFrames(plans))).toMatchObject({ hitchCount: 1, hitches: [{ frame: 7, cause }] });
});

test("with a frame in flight, a hitch is put down to the GPU work of the frame before", async () => {
  const plans = times(20, (index) => (index === 8 ? { ms: 40, gpuWaitMs: 39 } : { ms: 10, gpuWaitMs: 9 }));
  const startNs = (frame: number) => frame * 10e6 + (frame > 8 ? 30e6 : 0);
  const work = repeat(20, (frame) =>
    workload(frame, { labels: ["Scene"], gpuStartNs: startNs(frame + 1), gpuNs: frame === 7 ? 39e6 : 9e6 }),
  );
  expect(formatSummary(await summarize([capture([...work, ...timedFrames(plans)])]))).toContain(
    'frame 8, 40.0 ms: the GPU work of frame 7 took 39.0 ms, with 39.0 ms in "Scene"',
  );
});

test("all hitches are counted, and the longest are kept", async () => {
  const { hitchCount, hitches } = await statisticsOf(
    repeat(1000, (index) => frame(index, index % 10 === 5 ? index : 1)),
  );
  expect([hitchCount, hitches.length, hitches[0]]).toMatchObject([100, 20, { frame: 995, cause: "unknown" }]);
});

test("the summary says what holds frames up", async () => {
  const plans = times(20, (index) => (index === 7 ? { ms: 40, gpu: { Scene: 36, Post: 3 }, gpuWaitMs: 37 } : USUAL));
  expect(formatSummary(await summarize([capture(timedFrames(plans))]))).toContain(`
    median 10.0 ms, p95 40.0 ms, p99 40.0 ms
    GPU-bound: a median frame has 9.00 ms of GPU work, 3.00 ms of CPU work, 7.00 ms waiting for the GPU
    1 hitch:
      frame 7, 40.0 ms: GPU work took 39.0 ms, with 36.0 ms in "Scene"
`);
});
