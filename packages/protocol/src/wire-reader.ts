import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { BytesCache } from "./bytes-cache";

/** Two bytes can stand for a whole object, so the limit on a record's size does not by itself bound its memory. */
export const MAX_RECORD_ITEMS = 1_000_000;

const texts = new BytesCache<string>(11, 64);

/** Reads the fields of the records in one buffer. Whatever it throws means that the bytes are no valid record. */
export class WireReader extends BinaryReader {
  private items = 0;
  readonly words: DataView;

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
    const { source, pos } = this;
    if (pos + 8 > source.length) return Number(this.uint64());
    // Four bytes at a time, whose 28 bits are a small integer.
    const low = this.words.getInt32(pos, true);
    const lowBytes = varintBytes(low);
    if (lowBytes <= 4) {
      this.pos = pos + lowBytes;
      return packBits(low, lowBytes);
    }
    const high = this.words.getInt32(pos + 4, true);
    const highBytes = varintBytes(high);
    if (highBytes > 4) return Number(this.uint64());
    this.pos = pos + 4 + highBytes;
    return packBits(high, highBytes) * 2 ** 28 + packBits(low, 4);
  }

  /** Invalid UTF-8 becomes U+FFFD: programs put any bytes in labels and names. */
  text(enclosingEnd: number): string {
    const end = this.valueEnd(enclosingEnd);
    const start = this.pos;
    this.pos = end;
    if (end - start > texts.maxBytes) return this.source.toString("utf8", start, end);
    return texts.find(this.words, start, end) ?? texts.keep(this.source.toString("utf8", start, end));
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

/** How many of a word's bytes belong to the varint that starts it, or 5 if it goes on. */
function varintBytes(word: number): number {
  const stops = ~word & 0x80808080;
  return stops === 0 ? 5 : 4 - (Math.clz32(stops & -stops) >> 3);
}

/** Joins the low seven bits of each of a word's first bytes. */
function packBits(word: number, bytes: number): number {
  const bits = (word & 0x7f) | ((word >> 1) & 0x3f80) | ((word >> 2) & 0x1fc000) | ((word >> 3) & 0xfe00000);
  return bits & ((1 << (7 * bytes)) - 1);
}

const SKIPPABLE = [WireType.Varint, WireType.Bit64, WireType.LengthDelimited, WireType.Bit32];
