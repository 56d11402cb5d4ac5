import fc from "fast-check";
import { Writer } from "protobufjs";
import { SEED } from "../../protocol/test/support";
import { Annotations } from "../src/export/perfetto-annotations";
import { ProtobufWriter } from "../src/export/protobuf-writer";
import { factsOf } from "../src/timeline/facts";
import { times } from "./support";

const out = new ProtobufWriter();
const written = () => Buffer.from(out.take());
const nearPowers = (base: number, most: number) =>
  fc.tuple(fc.nat(most), fc.integer({ min: -1, max: 1 })).map(([power, step]) => base ** power + step);

test("numbers are spelled as JavaScript spells them", () => {
  const property = fc.property(fc.oneof(nearPowers(10, 22), fc.maxSafeInteger(), fc.double()), (value) => {
    out.decimal(value);
    expect(written().toString()).toBe(`${value}`);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test("integers and nested lengths are encoded as protobufjs encodes them", () => {
  const property = fc.property(nearPowers(2, 52), nearPowers(2, 21), (value, length) => {
    const text = "x".repeat(length);
    const start = out.open(60);
    out.integer(1, value);
    out.string(2, text);
    out.close(start, 1);
    const expected = Writer.create().uint32(482).fork().uint32(8).uint64(value).uint32(18).string(text).ldelim();
    expect(written().equals(expected.finish())).toBe(true);
  });
  fc.assert(property, { seed: SEED, numRuns: 200 });
});

test("an event's arguments are the record's facts, whichever way they are written", () => {
  const text = fc.oneof(fc.string({ maxLength: 130, size: "max" }), fc.string({ unit: "grapheme" }));
  const attachment = { role: "color", index: 0, format: "F", samples: 1, load: "load", store: "store" };
  const passes = [0, 2, 96, 120].map((count) =>
    Object.freeze({ width: 1, height: 2, subpasses: 1, attachments: times(count, () => attachment) }),
  );
  const workloads = fc.record({
    kind: fc.constant("workload"),
    labels: fc.array(text, { maxLength: 18, size: "large" }),
    command: text,
    pass: fc.constantFrom(...passes),
    counters: fc.dictionary(text, fc.oneof(fc.double(), fc.nat())),
  });
  const annotations = new Annotations(out);
  const property = fc.property(workloads, fc.maxSafeNat(), (record, frame) => {
    const expected = Writer.create();
    for (const [name, value] of [...factsOf(record as never), ["frame", frame] as const]) {
      expected.uint32(34).fork().uint32(82).string(name);
      if (typeof value === "string") expected.uint32(50).string(value);
      else if (Number.isSafeInteger(value) && value >= 0) expected.uint32(32).uint64(value);
      else expected.uint32(41).double(value);
      expected.ldelim();
    }
    annotations.write(record as never, frame);
    expect(written().toString("latin1")).toBe(Buffer.from(expected.finish()).toString("latin1"));
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
