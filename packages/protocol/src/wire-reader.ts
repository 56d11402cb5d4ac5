import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { cachedText } from "./text-cache";

/** Two bytes can stand for a whole object, so the limit on a record's size does not by itself bound its memory. */
export const MAX_RECORD_ITEMS = 1_000_000;

/** Reads the fields of the records in one buffer. Whatever it throws means that the bytes are no valid record. */
export class WireReader extends BinaryReader {
  private items = 0;
  private readonly words: DataView;

  constructor(readonly source: Buffer) {
    super(source);
    this.words = new DataView(source.buffer, source.byteOffset, source.length);
  }

  startRecord(position: number): void {
    this.pos = position;
    this.items = 0;
  }

  /** Reads a length, and returns where the value ends, which must be within the enclosing value. */
  valueEnd(enclosingEnd: number): number {
    let length = this.source[this.pos] ?? 0xff;
    if (length < 0x80) this.pos++;
    else length = this.uint32();
    if (this.pos + length > enclosingEnd) throw new RangeError("a field is longer than what holds it");
    return this.pos + length;
  }

  expectEnd(end: number): void {
    if (this.pos !== end) throw new RangeError("a field is longer than what holds it");
  }

  /** Reads a uint64, rounded if it is above 2^53. Only the long ones take the slow way, through a bigint. */
  number64(): number {
    // In two halves of 28 bits, so that all but the last step is integer arithmetic.
    let low = 0;
    let high = 0;
    for (let at = this.pos, shift = 0; shift < 49; shift += 7) {
      const byte = this.source[at++] ?? 0;
      if (shift < 28) low |= (byte & 0x7f) << shift;
      else high |= (byte & 0x7f) << (shift - 28);
      if (byte > 0x7f) continue;
      this.pos = at;
      return high === 0 ? low : high * 2 ** 28 + low;
    }
    return Number(this.uint64());
  }

  /** Invalid UTF-8 becomes U+FFFD: programs put any bytes in labels and names. */
  text(enclosingEnd: number): string {
    const end = this.valueEnd(enclosingEnd);
    const text = cachedText(this.source, this.words, this.pos, end);
    this.pos = end;
    return text;
  }

  countItem(): void {
    if (++this.items > MAX_RECORD_ITEMS) throw new RangeError(`it has more than ${MAX_RECORD_ITEMS} list items`);
  }

  /** Steps over the value that follows `tag`. */
  skipField(tag: number): void {
    const wireType: WireType = tag & 7;
    if (tag >>> 3 === 0 || !SKIPPABLE.includes(wireType)) throw new RangeError(`${tag} is no valid field tag`);
    this.skip(wireType);
  }

  /** Joins the bytes between each start and end in `bounds`. The buffer is reused, so what outlives a read is copied. */
  copy(bounds: readonly number[]): Uint8Array {
    const parts: Buffer[] = [];
    for (let at = 0; at < bounds.length; at += 2) parts.push(this.source.subarray(bounds[at], bounds[at + 1]));
    return new Uint8Array(Buffer.concat(parts));
  }
}

const SKIPPABLE = [WireType.Varint, WireType.Bit64, WireType.LengthDelimited, WireType.Bit32];
