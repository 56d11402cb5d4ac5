import { encodeCapture, type RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { finding, HANG, repeat, timedFrames, times, useCaptures, workload } from "../../analysis/test/support";
import { arbitraryRecords, PROCESS, readAll, SEED } from "../../protocol/test/support";
import { buildReport } from "../src";
import { jsonPieces } from "../src/json-pieces";
import { LIVE_LIMITS, LiveModel } from "../src/live/live-model";

const { capture } = useCaptures();
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));

describe("the live model", () => {
  // A second passes between any two looks at the clock, and a minute before each build, so that it never rests.
  let now = 0;
  beforeEach(() => jest.spyOn(performance, "now").mockImplementation(() => (now += 1000)));
  afterEach(() => jest.restoreAllMocks());

  async function expectSameAsReport(parts: RecordInput[][]) {
    const live = new LiveModel();
    const file = capture(parts.flat());
    const { records } = await readAll([encodeCapture([PROCESS, ...parts.flat()])]);
    live.push(file, records.splice(0, 1), 1);
    for (const part of parts) {
      now += 60_000;
      live.latest();
      live.push(file, records.splice(0, part.length), 1);
    }
    now += 60_000;
    expect(plain(live.latest().model)).toEqual(plain(await buildReport([file], { limits: LIVE_LIMITS })));
  }

  test("is the report of the whole capture, however often it was looked at on the way", async () => {
    const frames = timedFrames(times(400, (index) => ({ ms: index === 300 ? 50 : 5, gpu: { [`F ${index}/A`]: 2 } })));
    await expectSameAsReport([
      frames.slice(0, 2),
      [...frames.slice(2, 1100), finding("A", { labels: ["F 1"] }), HANG],
      [workload(400, { sequence: 0, awaitsMeasurement: true })],
      [{ kind: "measurement", workloads: [{ sequence: 0, gpuNs: 7, counters: { first: 1, second: 2 } }] }],
      [...frames.slice(1100), finding("A", { labels: ["F 2"] })],
    ]);
    const parts = fc.array(arbitraryRecords, { maxLength: 3 });
    await fc.assert(fc.asyncProperty(parts, expectSameAsReport), { seed: SEED, numRuns: 25 });
  });
});

test("a capture that is read twice for its size keeps the end of its timeline, and says what it left out", async () => {
  const padding = repeat(5, () => finding("A", { message: "x".repeat(2 ** 20) }));
  const work = repeat(50, (index) => workload(index, { gpuStartNs: 10 * index, gpuNs: 5, labels: [`L ${index}`] }));
  const reportOf = async (records: RecordInput[]) =>
    (await buildReport([capture(records)], { limits: { timelineRecords: 20 } })).processes[0]!;
  const [large, small] = [await reportOf([...padding, ...work]), await reportOf(work)];
  expect(large.timeline).toEqual(small.timeline);
  expect(large.timeline.tracks[0]!.rows[0]!.frame).toEqual(times(20, (index) => 30 + index));
  expect(large.leftOut).toEqual([expect.stringContaining("first 30 workloads")]);
});

test("JSON in pieces is the JSON of the whole", () => {
  const long = { rows: [{ column: times(30_000, (index) => index), absent: undefined }, undefined] };
  expect([...jsonPieces(long)].length).toBeGreaterThan(2);
  const property = fc.property(fc.jsonValue(), (value) => {
    expect([...jsonPieces(value)].join("")).toBe(JSON.stringify(value));
  });
  fc.assert(property, { seed: SEED, examples: [[long as never]] });
});
