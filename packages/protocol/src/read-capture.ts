import { type FileHandle, open } from "node:fs/promises";
import { CaptureParser } from "./capture-parser";
import { fileError } from "./file-error";
import type { CaptureRecord } from "./records";
import { WorkloadJoiner } from "./workload-joiner";

/** Small batches are garbage before the collector has to move them. */
const BATCH_BYTES = 32 * 1024;
const BATCH_RECORDS = 4096;
const FILE_READ_BYTES = 256 * 1024;

export interface ReadOptions {
  /** What messages call the source. The default is its path. */
  name?: string;
  /** Told when the capture is empty or cut short. */
  onWarning?: (message: string) => void;
  /** Told how many bytes have been read so far. */
  onProgress?: (doneBytes: number) => void;
  /** Gives records as they were written and as soon as they come, where a `WorkloadJoiner` would complete them. */
  raw?: boolean;
}

type Source = string | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Reads one capture, from a path or from bytes, in batches of records. If the capture is damaged, foreign or too new,
 * it yields the records before the fault and then throws a `CaptureError`.
 */
export function readCapture(source: Source, options: ReadOptions = {}): AsyncGenerator<CaptureRecord[], void> {
  const batches = rawBatches(source, options);
  return options.raw ? batches : joined(batches);
}

async function* joined(batches: AsyncIterable<CaptureRecord[]>): AsyncGenerator<CaptureRecord[], void> {
  const joiner = new WorkloadJoiner();
  let fault: { error: unknown } | undefined;
  try {
    for await (const batch of batches) yield* inSmallBatches(joiner.push(batch));
  } catch (error) {
    fault = { error };
  }
  yield* inSmallBatches(joiner.finish());
  if (fault) throw fault.error;
}

function* inSmallBatches(records: CaptureRecord[]): Generator<CaptureRecord[], void> {
  for (let start = 0; start < records.length; start += BATCH_RECORDS) yield records.slice(start, start + BATCH_RECORDS);
}

async function* rawBatches(
  source: Source,
  { name = typeof source === "string" ? source : "capture", onWarning, onProgress }: ReadOptions,
): AsyncGenerator<CaptureRecord[], void> {
  const parser = new CaptureParser(name);
  let doneBytes = 0;
  for await (const chunk of typeof source === "string" ? fileChunks(source) : source) {
    for (let start = 0; start < chunk.length; start += BATCH_BYTES) {
      const records: CaptureRecord[] = [];
      try {
        parser.push(chunk.subarray(start, start + BATCH_BYTES), records);
      } finally {
        if (records.length > 0) yield records;
      }
    }
    doneBytes += chunk.length;
    onProgress?.(doneBytes);
  }
  const warning = parser.finish();
  if (warning !== undefined) onWarning?.(warning);
}

/** Each chunk takes the place of the one before. */
async function* fileChunks(path: string): AsyncGenerator<Uint8Array, void> {
  const buffer = Buffer.allocUnsafeSlow(FILE_READ_BYTES);
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    for (let count; (count = (await file.read(buffer, 0, buffer.length, null)).bytesRead) > 0;) {
      yield buffer.subarray(0, count);
    }
  } catch (error) {
    throw fileError(error, "read", path);
  } finally {
    await file?.close();
  }
}
