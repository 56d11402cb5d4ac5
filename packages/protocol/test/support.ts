import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { type CaptureRecord, type FieldSchema, type MessageSchema, readCapture, RECORD_KINDS } from "../src";

export const SEED = 20_240_611;
export const PROCESS = { kind: "process", formatVersion: 1, program: "app", pid: 7, startUnixMs: 0 } as const;

/** Gives each test of the file an empty folder, and a function that names paths in it. */
export function useTemporaryFolder() {
  let folder = "";
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "vkstrata-test-"))));
  afterEach(() => rmSync(folder, { recursive: true }));
  return (...names: string[]) => join(folder, ...names);
}

export async function readAll(source: Parameters<typeof readCapture>[0]) {
  const records: CaptureRecord[] = [];
  const warnings: string[] = [];
  let error: Error | undefined;
  try {
    for await (const batch of readCapture(source, { raw: true, onWarning: (message) => warnings.push(message) })) {
      records.push(...batch);
    }
  } catch (thrown) {
    error = thrown as Error;
  }
  return { records, warnings, error };
}

const text = fc.oneof(fc.string({ maxLength: 80, size: "max" }), fc.string({ unit: "binary" }));
const scalars = {
  bool: fc.boolean(),
  uint32: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  uint64: fc.oneof(fc.nat(300), fc.nat(), fc.maxSafeNat()),
  sint64: fc.maxSafeInteger(),
  double: fc.double(),
  string: text,
  handle: fc.bigInt(0n, 2n ** 64n - 1n).map((value) => `0x${value.toString(16)}`),
};

function arbitraryField({ type, shape }: FieldSchema): fc.Arbitrary<unknown> {
  const value: fc.Arbitrary<unknown> =
    typeof type === "string"
      ? scalars[type]
      : "values" in type
        ? fc.constantFrom(...type.values)
        : arbitraryMessage(type);
  if (shape === "repeated") return fc.array(value, { maxLength: 3 });
  return shape === "map" ? fc.dictionary(text, value, { maxKeys: 3, noNullPrototype: true }) : value;
}

export function arbitraryMessage({ fields }: MessageSchema): fc.Arbitrary<Record<string, unknown>> {
  const model = Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, arbitraryField(field)]));
  const requiredKeys = Object.keys(fields).filter((name) => fields[name]!.shape !== "optional");
  return fc.record(model, { requiredKeys, noNullPrototype: true });
}

/** Records of every kind in the schema, with every field. */
export const arbitraryRecords = fc.array(
  fc.oneof(
    ...Object.entries(RECORD_KINDS).map(([kind, { type }]) =>
      arbitraryMessage(type).map((message) => ({ kind, ...message }) as CaptureRecord),
    ),
  ),
  { maxLength: 8 },
);
