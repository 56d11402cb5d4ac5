import fc from "fast-check";
import { encodeRecords, encodeCapture, readCapture, WorkloadJoiner } from "../src";
import { MAX_HELD_RECORDS } from "../src/workload-joiner";
import { PROCESS, SEED } from "./support";

const workload = (sequence, more = {}) => ({
  kind: "workload",
  layer: "timeline",
  queue: "0x1",
  sequence,
  awaitsMeasurement: true,
  ...more,
});
const measurement = (workloads, more = {}) => ({
  kind: "measurement",
  layer: "timeline",
  queue: "0x1",
  workloads,
  ...more,
});

async function read(records, tail = []) {
  const result = [];
  const source = [encodeCapture([PROCESS]), ...records.map((record) => encodeRecords([record])), ...tail];
  try {
    for await (const batch of readCapture(source)) result.push(...batch);
  } catch (error) {
    result.push(error);
  }
  return result.slice(1);
}

test("measurements in any order reach their workloads, which keep their places", () =>
  fc.assert(
    fc.asyncProperty(fc.shuffledSubarray([0, 1, 2, 3, 4, 5]), async (measured) => {
      const queueOf = (n) => ({ queue: `0x${1 + (n % 2)}` });
      const all = [0, 1, 2, 3, 4, 5];
      const records = await read([
        ...all.flatMap((n) => [workload(n >> 1, queueOf(n)), { kind: "frame", frame: n }]),
        ...measured.map((n) => measurement([{ sequence: n >> 1, gpuNs: 10 + n }], queueOf(n))),
      ]);
      expect(records.map(({ kind, gpuNs, awaitsMeasurement }) => [kind, gpuNs, awaitsMeasurement])).toEqual(
        all.flatMap((n) => [
          ["workload", measured.includes(n) ? 10 + n : undefined, undefined],
          ["frame", undefined, undefined],
        ]),
      );
    }),
    { seed: SEED, numRuns: 30 },
  ));

test.each([
  ["timeline", "profile"],
  ["profile", "timeline"],
])(
  "a workload of %s and %s is one record, even if the first is complete before the second comes",
  async (...layers) => {
    const own = { timeline: { submission: 9 }, profile: { sampled: true } };
    const values = { timeline: { gpuNs: 50 }, profile: { gpuNs: 40, counters: { inputVertices: 3 } } };
    const records = await read([
      ...layers.map((layer) => ({ kind: "device", layer })),
      ...layers.flatMap((layer) => [
        workload(0, { layer, ...own[layer] }),
        measurement([{ sequence: 0, ...values[layer] }], { layer }),
      ]),
    ]);
    expect(records.slice(2)).toMatchObject([{ layer: "timeline", submission: 9, sampled: true, ...values.profile }]);
  },
);

test("records that were held back come before a fault", async () => {
  const records = await read([workload(0)], [Uint8Array.of(1, 0xff)]);
  expect(records).toMatchObject([{ kind: "workload" }, { message: expect.stringContaining("damaged") }]);
});

test("a measurement that never comes holds back a bounded number of records", () => {
  const joiner = new WorkloadJoiner();
  expect(joiner.push([workload(0), ...Array(MAX_HELD_RECORDS - 1).fill({ kind: "frame" })])).toHaveLength(0);
  expect(joiner.push([{ kind: "frame" }])).toHaveLength(MAX_HELD_RECORDS + 1);
});
