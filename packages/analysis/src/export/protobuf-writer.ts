import { ByteWriter } from "./byte-writer";

export const [VARINT, BIT64, DELIMITED] = [0, 1, 2];

/** A field's tag as the bytes of a little-endian word: one for a number below 16, else two. */
export function tagOf(field: number, wireType: number): number {
  const tag = (field << 3) | wireType;
  return tag < 0x80 ? tag : (tag & 0x7f) | 0x80 | ((tag >> 7) << 8);
}

/** Writes a whole number from 0 to 2^53, and returns where it ends. It may overwrite three bytes more. */
export function putVarint(words: DataView, at: number, value: number): number {
  let rest = value | 0;
  if (value >= 2 ** 28) {
    words.setInt32(at, spread(rest) | 0x80808080, true);
    rest = (value / 2 ** 28) | 0;
    at += 4;
  }
  const count = rest < 0x4000 ? (rest < 0x80 ? 1 : 2) : rest < 0x200000 ? 3 : 4;
  words.setInt32(at, spread(rest) | (0x808080 >> (32 - 8 * count)), true);
  return at + count;
}

/** Gives each byte seven of the low 28 bits. */
function spread(bits: number): number {
  return (bits & 0x7f) | ((bits << 1) & 0x7f00) | ((bits << 2) & 0x7f0000) | ((bits << 3) & 0x7f000000);
}

/** Returns where the text ends, or -1 unless all of it is printable ASCII. */
export function putPrintable(bytes: Uint8Array, at: number, text: string): number {
  const count = text.length;
  for (let index = 0; index < count; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7e) return -1;
    bytes[at + index] = code;
  }
  return at + count;
}

/** Writes protobuf fields. Numbers use spare room, so call `reserve` once for each message or item. */
export class ProtobufWriter extends ByteWriter {
  integer(field: number, value: number): void {
    this.tag(field, VARINT);
    this.length = putVarint(this.words, this.length, value);
  }

  double(field: number, value: number): void {
    this.tag(field, BIT64);
    this.words.setFloat64(this.length, value, true);
    this.length += 8;
  }

  fixed64(field: number, value: number): void {
    this.tag(field, BIT64);
    this.words.setUint32(this.length, value >>> 0, true);
    this.words.setUint32(this.length + 4, Math.floor(value / 2 ** 32), true);
    this.length += 8;
  }

  string(field: number, value: string): void {
    const start = this.open(field);
    this.text(value);
    this.close(start, 1);
  }

  /** Begins a nested message, with one byte for its length. Returns where its content starts. */
  open(field: number): number {
    this.tag(field, DELIMITED);
    return ++this.length;
  }

  /** Fills in the length of the content from `start` on, before which `lengthBytes` were left free. */
  close(start: number, lengthBytes: number): void {
    const size = this.length - start;
    if (lengthBytes === 1 && size < 0x80) this.bytes[start - 1] = size;
    else if (lengthBytes === 2 && size >= 0x80 && size < 0x4000) {
      this.words.setUint16(start - 2, spread(size) | 0x80, true);
    } else this.moveAfterLength(start, lengthBytes);
  }

  private moveAfterLength(start: number, lengthBytes: number): void {
    const { bytes } = this;
    let size = this.length - start;
    let at = start - lengthBytes;
    const needed = Math.ceil((32 - Math.clz32(size | 1)) / 7);
    bytes.copyWithin(at + needed, start, this.length);
    this.length += needed - lengthBytes;
    for (; size > 0x7f; size >>= 7) bytes[at++] = size | 0x80;
    bytes[at] = size;
  }

  private tag(field: number, wireType: number): void {
    this.words.setUint16(this.length, tagOf(field, wireType), true);
    this.length += field < 16 ? 1 : 2;
  }
}
