import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { cachedText } from "./text-cache";

/** Two bytes can stand for a whole object, so the limit on a record's size does not by itself bound its memory. */
export const MAX_RECORD_ITEMS = 1_000_000;

/** Reads the fields of the records in one buffer. Whatever it throws means that the bytes are no valid record. */
export class WireReader extends BinaryReader {
  private items = 0;

  constructor(private readonly source: Buffer) {
    super(source);
  }

  startRecord(position: number): void {
    this.pos = position;
    this.items = 0;
  }

  /** Reads a length, and returns where the value ends, which must be within the enclosing value. */
  valueEnd(enclosingEnd: number): number {
    const length = this.uint32();
    if (this.pos + length > enclosingEnd) throw new RangeError("a field is longer than what holds it");
    return this.pos + length;
  }

  expectEnd(end: number): void {
    if (this.pos !== end) throw new RangeError("a field is longer than what holds it");
  }

  /** Invalid UTF-8 becomes U+FFFD: programs put any bytes in labels and names. */
  text(enclosingEnd: number): string {
    const end = this.valueEnd(enclosingEnd);
    const text = cachedText(this.source, this.pos, end);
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

  /** The buffer is reused, so bytes that outlive the read are copied. */
  copy(start: number, end: number): Uint8Array {
    return new Uint8Array(this.source.subarray(start, end));
  }
}

const SKIPPABLE = [WireType.Varint, WireType.Bit64, WireType.LengthDelimited, WireType.Bit32];
