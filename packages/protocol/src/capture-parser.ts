import { CaptureError, located } from "./capture-error";
import { readRecord } from "./record-codec";
import type { CaptureRecord } from "./records";
import { CAPTURE_EXTENSION, CAPTURE_MAGIC, FORMAT_VERSION, MAX_RECORD_BYTES } from "./schema";
import { WireReader } from "./wire-reader";

const MAGIC = Buffer.from(CAPTURE_MAGIC);
const MAX_LENGTH_BYTES = 10;

/** Splits the bytes of one capture, arriving in pieces of any size, into records. */
export class CaptureParser {
  /** Its first `filled` bytes are still to be parsed, and begin at `offset` in the capture. */
  private buffer = Buffer.alloc(0);
  private filled = 0;
  private offset = 0;
  private recordCount = 0;
  /** Where a run of zeros began. A system crash leaves one at the end of a file; anywhere else it is damage. */
  private zerosOffset: number | undefined;

  constructor(private readonly source: string) {}

  /** Adds to `records` those that `chunk` completes. When it throws, `records` has all that came before the fault. */
  push(chunk: Uint8Array, records: CaptureRecord[]): void {
    this.append(chunk);
    const bytes = this.buffer.subarray(0, this.filled);
    if (this.offset === 0 && !this.hasMagic(bytes)) return;
    const used = this.zerosOffset === undefined ? this.parseRecords(bytes, records) : this.skipZeros(bytes, 0);
    if (used === 0) return;
    this.buffer.copyWithin(0, used, this.filled);
    this.filled -= used;
    this.offset += used;
  }

  /** Returns a warning if the capture did not end as a whole one does. */
  finish(): string | undefined {
    const offset = this.zerosOffset ?? this.offset;
    if (this.recordCount === 0) {
      return located(this.source, offset, "the capture has no records. Its program ended before it wrote any.");
    }
    if (this.filled === 0 && this.zerosOffset === undefined) return undefined;
    return located(
      this.source,
      offset,
      "the capture is cut short, as when its program is killed or still running, or the disk is full. " +
        "All records before this point were read.",
    );
  }

  private append(chunk: Uint8Array): void {
    const needed = this.filled + chunk.length;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer.subarray(0, this.filled)], needed * 2);
    this.buffer.set(chunk, this.filled);
    this.filled = needed;
  }

  private hasMagic(bytes: Buffer): boolean {
    const start = bytes.subarray(0, MAGIC.length);
    if (start.equals(MAGIC.subarray(0, start.length))) return start.length === MAGIC.length;
    throw this.error(
      0,
      `this is not a vkstrata capture. Give a ${CAPTURE_EXTENSION} file that a layer wrote, or its folder.`,
    );
  }

  /** Returns how many bytes it used. */
  private parseRecords(bytes: Buffer, records: CaptureRecord[]): number {
    const reader = new WireReader(bytes);
    let position = this.offset === 0 ? MAGIC.length : 0;
    for (;;) {
      // The length is read here because it may be incomplete, or too large for 32 bits.
      let start = position;
      let length = 0;
      for (let scale = 1, more = true; more; scale *= 128) {
        if (start === bytes.length) return position;
        if (start - position === MAX_LENGTH_BYTES) throw this.damage(position, "its length never ends");
        const byte = bytes[start++] ?? 0;
        length += (byte & 0x7f) * scale;
        more = byte > 0x7f;
      }
      if (length === 0) return this.skipZeros(bytes, position);
      if (length > MAX_RECORD_BYTES) {
        throw this.damage(position, `it claims ${length} bytes, and the limit is ${MAX_RECORD_BYTES / 2 ** 20} MiB`);
      }
      const end = start + length;
      if (end > bytes.length) return position;

      let record: CaptureRecord;
      try {
        record = readRecord(reader, start, end);
      } catch (error) {
        throw this.damage(position, (error as Error).message);
      }
      if (this.recordCount++ === 0) this.checkFirstRecord(record, position);
      records.push(record);
      position = end;
    }
  }

  private checkFirstRecord(record: CaptureRecord, position: number): void {
    if (record.kind !== "process") throw this.damage(position, "a capture starts with a process record");
    if (record.formatVersion <= FORMAT_VERSION) return;
    throw this.error(
      position,
      `the capture has format version ${record.formatVersion}, and this vkstrata reads up to ${FORMAT_VERSION}. ` +
        "Update vkstrata.",
    );
  }

  private skipZeros(bytes: Buffer, position: number): number {
    this.zerosOffset ??= this.offset + position;
    if (bytes.subarray(position).every((byte) => byte === 0)) return bytes.length;
    throw this.damage(this.zerosOffset - this.offset, "it is empty");
  }

  private damage(position: number, cause: string): CaptureError {
    return this.error(
      position,
      `damaged record (${cause}). Capture again, or cut the file to its first ${this.offset + position} bytes ` +
        "to use the records before it.",
    );
  }

  private error(position: number, problem: string): CaptureError {
    return new CaptureError(this.source, this.offset + position, problem);
  }
}
