import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { encodeCapture, encodeRecords, type RecordInput, type RecordOf } from "../src";
import { arbitraryRecords, PROCESS, readAll, SEED } from "./support";

async function roundTrip(...records: RecordInput[]) {
  const result = await readAll([encodeCapture([PROCESS, ...records])]);
  expect(result).toMatchObject({ warnings: [], error: undefined });
  return result.records.slice(1);
}

test("every record reads back as written, however the bytes are split", async () => {
  const property = fc.asyncProperty(arbitraryRecords, fc.integer({ min: 1, max: 200 }), async (records, size) => {
    const bytes = encodeCapture([PROCESS, ...records]);
    // As some sources do, this one reuses its buffer.
    function* chunks() {
      const chunk = new Uint8Array(size);
      for (let start = 0; start < bytes.length; start += size) {
        const part = bytes.subarray(start, start + size);
        chunk.set(part);
        yield chunk.subarray(0, part.length);
      }
    }
    expect(await readAll(chunks())).toEqual({ records: [PROCESS, ...records], warnings: [], error: undefined });
  });
  await fc.assert(property, { seed: SEED });
});

test("fields that were not written read as zero or empty, and optional ones stay absent", async () => {
  const [workload, timed] = await roundTrip({ kind: "workload" }, { kind: "workload", gpuNs: 0 });
  expect(workload).toMatchObject({ layer: "", frame: 0, type: "renderpass", labels: [], queue: "0x0", counters: {} });
  expect(workload).not.toHaveProperty("gpuNs");
  expect(timed).toHaveProperty("gpuNs", 0);
});

test("handles are exact, and the largest integers round but can be written again", async () => {
  const handles = ["0xffffffffffffffff", "0xfffffffffffffffe", "0x20000000000001", "0x20000000000000"];
  const records = await roundTrip(
    ...handles.map((handle) => ({ kind: "device", handle }) as const),
    { kind: "frame", frameId: Number(2n ** 64n - 1n) },
    { kind: "custom", values: { max: { integer: 2 ** 63 }, min: { integer: -(2 ** 63) } } },
  );
  expect(records).toMatchObject([
    ...handles.map((handle) => ({ handle })),
    { frameId: 2 ** 64 },
    { values: { max: { integer: 2 ** 63 }, min: { integer: -(2 ** 63) } } },
  ]);
});

test("many similar texts are not confused with each other", async () => {
  const labels = Array.from({ length: 20_000 }, (_, index) => `${index % 7000}${"\0".repeat(index % 9)}`);
  expect(await roundTrip({ kind: "workload", labels })).toMatchObject([{ labels }]);
});

test("a map key of __proto__ is an ordinary entry", async () => {
  const values = JSON.parse('{"__proto__": {"text": "x"}, "constructor": {"flag": true}}');
  const [custom] = (await roundTrip({ kind: "custom", values })) as RecordOf<"custom">[];
  expect(Object.entries(custom!.values)).toEqual(Object.entries(values));
  expect(custom!.values.text).toBeUndefined();
});

test("invalid UTF-8 in a label is replaced, and a byte-order mark is kept", async () => {
  const bytes = Buffer.from(encodeCapture([PROCESS, { kind: "workload", labels: ["a??b", "\ufeffc"], draws: 2 }]));
  bytes.set([0xff, 0xc3], bytes.indexOf("??"));
  expect((await readAll([bytes])).records[1]).toMatchObject({ labels: ["a\ufffd\ufffdb", "\ufeffc"], draws: 2 });
});

test("fields, kinds and enum values of a newer schema pass through, and are written back unchanged", async () => {
  const writer = new BinaryWriter();
  const open = (number: number) => writer.tag(number, WireType.LengthDelimited).fork();
  writer.fork();
  open(5).tag(3, WireType.Varint).int32(77);
  open(6).tag(900, WireType.Bit32).fixed32(5).join();
  writer.tag(901, WireType.Varint).uint64(2n ** 64n - 1n);
  writer.tag(902, WireType.Bit64).double(1.5).tag(903, WireType.LengthDelimited).string("new").join().join();
  writer.fork();
  open(999)
    .raw(Uint8Array.of(1, 2, 3))
    .join()
    .join();
  const bytes = Buffer.concat([
    encodeCapture([PROCESS]),
    writer.finish(),
    encodeRecords([{ kind: "frame", frame: 4 }]),
  ]);

  const { records, error } = await readAll([...bytes].map((byte) => Uint8Array.of(byte)));
  expect(error).toBeUndefined();
  expect(records.slice(1)).toMatchObject([
    { kind: "finding", severity: "unknown_77", objects: [{ unknownFields: Uint8Array.of(0xa5, 0x38, 5, 0, 0, 0) }] },
    { kind: "unknown", number: 999, bytes: Uint8Array.of(1, 2, 3) },
    { kind: "frame", frame: 4 },
  ]);
  expect(encodeCapture(records)).toEqual(bytes);
});

test("the encoder refuses a name that the schema lacks", () => {
  expect(() => encodeRecords([{ kind: "finding", severity: "fatal" as never }])).toThrow(/fatal is no Severity/);
  expect(() => encodeRecords([{ kind: "fram" as never }])).toThrow(/fram is no kind/);
});

test("workloads with equal passes share one, which is frozen, and a pass that differs in one byte is its own", async () => {
  const pass = (index: number) => ({ width: 8, attachments: [{ format: `F${index}` }, { format: "D" }] });
  const workloads = [1, 2, 1].map((index) => ({ kind: "workload", pass: pass(index) }) as const);
  const { records } = await readAll([encodeCapture([PROCESS, ...workloads])]);
  const [first, second, third] = records.flatMap((record) => (record.kind === "workload" ? [record.pass!] : []));
  expect([first, second]).toMatchObject([pass(1), pass(2)]);
  expect(third).toBe(first);
  expect(Object.isFrozen(first!.attachments[0])).toBe(true);
});
