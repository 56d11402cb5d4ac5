import { BinaryWriter } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { UserError } from "@vkstrata/registry";
import { CaptureError, encodeCapture, encodeRecords, FORMAT_VERSION, MAX_RECORD_BYTES } from "../src";
import { arbitraryRecords, PROCESS, readAll, SEED } from "./support";

const start = encodeCapture([PROCESS]);

test("a capture cut at any byte gives all its whole records, and a warning unless it ends between two", async () => {
  const records = [PROCESS, { kind: "workload", labels: ["x".repeat(200)] }, { kind: "frame", frame: 1 }] as const;
  const bytes = encodeCapture(records);
  const ends = records.map((_, index) => encodeCapture(records.slice(0, index + 1)).length);
  for (let length = 0; length <= bytes.length; length++) {
    const whole = ends.filter((end) => end <= length);
    const warning = whole.length > 0 ? `byte ${whole.at(-1)}: the capture is cut short` : "the capture has no records";
    expect(await readAll([bytes.subarray(0, length)])).toMatchObject({
      records: records.slice(0, whole.length),
      warnings: ends.includes(length) ? [] : [expect.stringContaining(warning)],
      error: undefined,
    });
  }
});

test("zeros are a cut at the end of a capture, and damage within it", async () => {
  const zeros = new Uint8Array(100_000);
  expect(await readAll([start, zeros])).toEqual({
    records: [PROCESS],
    warnings: [expect.stringContaining(`byte ${start.length}: the capture is cut short`)],
  });
  const { error } = await readAll([start, zeros, encodeRecords([{ kind: "frame" }])]);
  expect(error?.message).toContain(`byte ${start.length}: damaged record`);
});

test.each(["{}", "VKSTRATO and more", "\ufeffVKSTRATA"])("%j is not a capture", async (text) => {
  const { error } = await readAll([Buffer.from(text)]);
  expect(error).toBeInstanceOf(UserError);
  expect(error?.message).toMatch(/^capture, byte 0: this is not a vkstrata capture/);
});

test("a newer format version is refused", async () => {
  const { records, error } = await readAll([encodeCapture([{ ...PROCESS, formatVersion: FORMAT_VERSION + 1 }])]);
  expect(records).toEqual([]);
  expect(error?.message).toMatch(new RegExp(`byte 8: .* format version ${FORMAT_VERSION + 1}.*Update vkstrata`));
});

test("a capture must start with its process", async () => {
  expect((await readAll([encodeCapture([{ kind: "frame" }])])).error?.message).toMatch(/starts with a process/);
});

test.each([
  ["a kind of the wrong wire type", [2, 0x18, 1], "does not start with a kind"],
  ["a body longer than its record", [2, 0x1a, 9], "longer than"],
  ["bytes after the body", [3, 0x1a, 0, 0], "shorter than"],
  ["a string longer than its message", [4, 0x22, 2, 0x0a, 3], "longer than"],
  ["a number that runs into the next record", [4, 0x1a, 2, 0x08, 0x80], "longer than"],
  ["a known field of the wrong wire type", [4, 0x1a, 2, 0x0a, 0], "Frame.frame has the wrong wire type"],
  ["field number 0", [4, 0x1a, 2, 0, 0], "no valid field tag"],
  ["a group", [4, 0x1a, 2, 0xfb, 0x7f], "no valid field tag"],
  ["a map entry with a third field", [6, 0x22, 4, 0x52, 2, 0x18, 0], "more than a key and a value"],
  ["an endless length", new Array(11).fill(0x80), "never ends"],
])("%s is damage, reported after the records before it", async (_, damage, cause) => {
  const { records, error } = await readAll([Buffer.concat([start, Buffer.from(damage), encodeRecords([PROCESS])])]);
  expect(records).toEqual([PROCESS]);
  expect(error).toMatchObject({ source: "capture", offset: start.length, message: expect.stringContaining(cause) });
});

test.each([MAX_RECORD_BYTES + 1, 2 ** 32 + 2])("a record of %d bytes is refused before any is read", async (length) => {
  let askedForMore = false;
  function* source() {
    yield start;
    yield new BinaryWriter().uint64(length).finish();
    askedForMore = true;
  }
  expect((await readAll(source())).error?.message).toContain(`claims ${length} bytes, and the limit is 64 MiB`);
  expect(askedForMore).toBe(false);
});

test("a record that would swell to too many items is refused", async () => {
  const emptyLabels = (count: number) =>
    new BinaryWriter()
      .fork()
      .uint32(0x22)
      .bytes(Buffer.alloc(count * 2, "2200", "hex"))
      .join()
      .finish();
  const { records, error } = await readAll([start, emptyLabels(1_000_000), emptyLabels(1), emptyLabels(1_000_001)]);
  expect(records).toHaveLength(3);
  expect(error?.message).toContain("more than 1000000 list items");
});

test("fuzzing: a mutated capture keeps its untouched start, and ends in records or a CaptureError", async () => {
  const edit = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.uint8Array({ maxLength: 3 }) });
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(
    arbitraryRecords,
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async (rest, edits) => {
      const written = [PROCESS, ...rest];
      let bytes = encodeCapture(written);
      let firstChange = bytes.length;
      for (const { at, remove, insert } of edits) {
        const position = at % bytes.length;
        firstChange = Math.min(firstChange, position);
        bytes = Buffer.concat([bytes.subarray(0, position), insert, bytes.subarray(position + remove)]);
      }
      const intact = written.filter((_, index) => encodeCapture(written.slice(0, index + 1)).length <= firstChange);

      const { records, warnings, error } = await readAll([bytes]);
      outcomes.add(error ? "error" : warnings.length > 0 ? "warning" : "clean");
      if (error) expect(error).toBeInstanceOf(CaptureError);
      expect(records.slice(0, intact.length)).toEqual(intact);
      expect((await readAll([encodeCapture(records)])).records).toEqual(records);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 1000 });
  expect([...outcomes].sort()).toEqual(["clean", "error", "warning"]);
});
