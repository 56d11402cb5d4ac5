import { readFileSync } from "node:fs";
import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { parse } from "protobufjs";
import { SEED } from "../../protocol/test/support";
import { exportCaptures } from "../src";
import { timedFrames, times, useCaptures, workload } from "./support";

const { path, capture } = useCaptures();

// The fields of Perfetto's format that the export uses, for a decoder that shares no code with it.
const Trace = parse(`syntax = "proto2";
  message Trace { repeated Packet packet = 1; }
  message Packet { optional uint64 time = 8; required uint32 sequence = 10; optional Event event = 11; optional Track track = 60; }
  message Track {
    required uint64 uuid = 1; optional string name = 2; optional Process process = 3; optional Thread thread = 4;
    optional uint64 parent = 5; optional Counter counter = 8;
  }
  message Process { required int32 pid = 1; optional string name = 6; }
  message Thread { required int32 pid = 1; required int32 tid = 2; }
  message Counter { optional int32 unit = 3; }
  message Event {
    enum Type { BEGIN = 1; END = 2; INSTANT = 3; COUNTER = 4; }
    repeated Note notes = 4; required Type type = 9; required uint64 track = 11; optional string name = 23;
    optional double value = 44; repeated fixed64 flows = 47;
  }
  message Note { optional int64 integer = 4; optional double real = 5; optional string text = 6; required string name = 10; }
`).root.lookupType("Trace");

/** Reads a trace as Perfetto does: sorted by time, with a stack for each track. */
async function traceOf(...captures: RecordInput[][]) {
  await exportCaptures(
    captures.map((records) => capture(records)),
    { format: "perfetto", out: path("trace") },
  );
  const { packet } = Trace.toObject(Trace.decode(readFileSync(path("trace"))), {
    longs: Number,
    enums: String,
    arrays: true,
  });
  const tracks = new Map();
  const events = [];
  for (const { track, event, time } of packet) {
    if (track)
      tracks.set(track.uuid, {
        ...track,
        stack: [],
        name: track.name ?? track.process?.name ?? `thread ${track.thread.tid}`,
      });
    else events.push({ ...event, time, track: tracks.get(event.track) });
  }
  const slices = [];
  const counters = [];
  for (const { type, track, time, name, flows, notes, value } of events.sort((a, b) => a.time - b.time)) {
    expect(type === "COUNTER").toBe("counter" in track);
    if (type === "COUNTER") counters.push([track.name, time, value]);
    else if (type === "END") track.stack.pop().end = time;
    else {
      const names = [...track.stack.map((outer) => outer.name), name].join("/");
      slices.push({ track: track.name, name, names, start: time, end: time, flows, notes });
      if (type === "BEGIN") track.stack.push(slices.at(-1));
    }
  }
  expect([...tracks.values()].flatMap(({ stack }) => stack)).toEqual([]);
  return { slices, counters, on: (name: string) => slices.filter(({ track }) => track === name) };
}

test("queues have nested labels and their work, which an arrow joins to its submission", async () => {
  const { on, counters } = await traceOf([
    { kind: "queue", handle: "0xa", family: 1, index: 2 },
    ...timedFrames([
      { ms: 10, gpu: { "All/Shadows": 1, "All/Scene": 2 }, gpuWaitMs: 3, fields: { counters: { inputVertices: 6 } } },
    ]),
  ]);
  expect(on("Queue 1.2 labels").map(({ names, start, end }) => [names, start, end])).toEqual([
    ["All", 50e3, 3050e3],
    ["All/Shadows", 50e3, 1050e3],
    ["All/Scene", 1050e3, 3050e3],
  ]);
  const [submit, wait] = on("thread 1");
  expect([submit, wait]).toMatchObject([
    { name: "vkQueueSubmit", flows: [expect.any(Number)] },
    { name: "vkWaitForFences" },
  ]);
  expect(on("Queue 1.2 work").map(({ flows }) => flows)).toEqual([submit.flows, []]);
  expect(on("Queue 1.2 work")[0].notes).toContainEqual({ name: "inputVertices", integer: 6 });
  expect(on("Frames")).toMatchObject([{ name: "Frame 0", start: 0, end: 10e6 }]);
  expect(counters).toEqual([
    ["Frame time", 0, 10e6],
    ["inputVertices", 50e3, 6],
    ["inputVertices", 1050e3, 0],
    ["inputVertices", 1050e3, 6],
    ["inputVertices", 3050e3, 0],
  ]);
});

test("a semaphore between queues is an arrow, and processes share no arrow", async () => {
  const records: RecordInput[] = [
    { kind: "submission", id: 1, queue: "0xa", thread: 1, startNs: 1, endNs: 2 },
    workload(0, { queue: "0xa", submission: 1, gpuStartNs: 10, gpuNs: 10 }),
    {
      kind: "submission",
      id: 2,
      queue: "0xb",
      thread: 1,
      startNs: 3,
      endNs: 4,
      waits: [{ semaphore: "0x5", signalledBy: 1 }],
    },
    workload(0, { queue: "0xb", submission: 2, gpuStartNs: 25, gpuNs: 10 }),
  ];
  const { on } = await traceOf(records, records);
  const [first, second] = on("Queue 0xa signals");
  expect(first).toMatchObject({ name: "Signal 0x5", start: 20 });
  expect(on("Queue 0xb work")[0].flows).toContain(first.flows[0]);
  expect(second.flows).not.toEqual(first.flows);
});

test("overlapping workloads keep their exact times, and their labels still nest", async () => {
  const work = fc.record({
    gpuStartNs: fc.nat(30),
    gpuNs: fc.nat(12),
    labels: fc.array(fc.constantFrom("a", "b"), { maxLength: 3 }),
  });
  const property = fc.asyncProperty(fc.array(work, { minLength: 1, maxLength: 8 }), async (all) => {
    const { on } = await traceOf(all.map((fields) => workload(0, fields)));
    const spans = all.map(({ gpuStartNs, gpuNs }) => `${gpuStartNs}-${gpuStartNs + gpuNs}`);
    expect(
      on("Queue 0x0 work")
        .map(({ start, end }) => `${start}-${end}`)
        .sort(),
    ).toEqual(spans.sort());
    const paths = all.flatMap(({ labels }) => times(labels.length, (depth) => labels.slice(0, depth + 1).join("/")));
    expect(new Set(on("Queue 0x0 labels").map(({ names }) => names))).toEqual(new Set(paths));
  });
  await fc.assert(property, { seed: SEED });
});
