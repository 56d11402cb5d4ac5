import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { fileError } from "./file-error";
import { writeRecord } from "./record-codec";
import type { RecordInput } from "./records";
import { CAPTURE_MAGIC, MAX_RECORD_BYTES } from "./schema";

type Batch = readonly RecordInput[];

/** The bytes of a whole capture. Its first record must be a `process`. */
export function encodeCapture(records: Batch): Uint8Array {
  return Buffer.concat([Buffer.from(CAPTURE_MAGIC), encodeRecords(records)]);
}

/** The bytes of records that continue a capture. */
export function encodeRecords(records: Batch): Uint8Array {
  const writer = new BinaryWriter();
  return Buffer.concat(
    records.map((record) => {
      writeRecord(writer, record);
      const bytes = writer.finish();
      if (bytes.length <= MAX_RECORD_BYTES) return bytes;
      throw new RangeError(`A ${record.kind} record of ${bytes.length} bytes is past the limit of ${MAX_RECORD_BYTES}`);
    }),
  );
}

/** Writes batches of records to a new file, the first record being a `process`. It never replaces a file. */
export async function writeCapture(path: string, batches: AsyncIterable<Batch> | Iterable<Batch>): Promise<void> {
  async function* chunks(): AsyncGenerator<Uint8Array, void> {
    yield encodeCapture([]);
    for await (const batch of batches) yield encodeRecords(batch);
  }
  try {
    await pipeline(chunks, createWriteStream(path, { flags: "wx" }));
  } catch (error) {
    throw fileError(error, "write", path);
  }
}
