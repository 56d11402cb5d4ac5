const ZERO = 0x30;
const PIECE_BYTES = 512 * 1024;
/** What `reserve` adds to each request, so that short writes of a known size need no check of their own. */
const SPARE_BYTES = 4096;

/** The four ASCII digits of each number below 10,000. */
const QUADS = Int32Array.from({ length: 10_000 }, (_, value) =>
  [1000, 100, 10, 1].reduce((word, unit, at) => word | ((ZERO + (Math.floor(value / unit) % 10)) << (8 * at)), 0),
);

/** Bytes that were written once, to be written again. */
export interface Encoded {
  words: Int32Array;
  length: number;
}

/** Collects an export's bytes. For small records that is several times faster than making text and encoding it. */
export class ByteWriter {
  bytes = Buffer.allocUnsafeSlow(2 * PIECE_BYTES);
  words = new DataView(this.bytes.buffer);
  length = 0;

  /** Whether there is enough to be worth a write. */
  get isFull(): boolean {
    return this.length >= PIECE_BYTES;
  }

  /** Makes room for `count` more bytes, and `SPARE_BYTES` after them. */
  reserve(count: number): void {
    if (this.length + count + SPARE_BYTES > this.bytes.length) this.grow(count);
  }

  /** What was written since the last call. The next write overwrites it. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  /** Uses spare room. */
  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    if (!this.plainText(text, ANY_ASCII)) this.length += this.bytes.write(text, this.length);
  }

  /** Writes nothing, and returns false, unless `allowed` has a 1 for each character. The room must be there. */
  plainText(text: string, allowed: Uint8Array): boolean {
    const { bytes, length } = this;
    const count = text.length;
    for (let index = 0; index < count; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || allowed[code] === 0) return false;
      bytes[length + index] = code;
    }
    this.length = length + count;
    return true;
  }

  /** A number as JavaScript spells it. Uses spare room. */
  decimal(value: number): void {
    if ((value | 0) === value && value >= 0 && value < 1e8) {
      this.digits(value | 0);
    } else if (value > 0 && Number.isSafeInteger(value)) {
      // In two halves, since 32-bit division is much the faster.
      const high = Math.floor(value / 1e8);
      const low = (value - high * 1e8) | 0;
      this.digits(high | 0);
      this.quad((low / 10_000) | 0, 4);
      this.quad(low % 10_000, 4);
    } else {
      this.text(`${value}`);
    }
  }

  /** A copy of what was written from `start` on. */
  encodedFrom(start: number): Encoded {
    const length = this.length - start;
    const words = new Int32Array(Math.ceil(length / 4));
    for (let word = 0; word < words.length; word++) words[word] = this.words.getInt32(start + 4 * word, true);
    return { words, length };
  }

  repeat({ words: source, length }: Encoded): void {
    this.reserve(length);
    const { words, length: start } = this;
    for (let word = 0; word < source.length; word++) words.setInt32(start + 4 * word, source[word] ?? 0, true);
    this.length = start + length;
  }

  /** For a value below 10^8. */
  private digits(value: number): void {
    const lead = value < 10_000 ? value : (value / 10_000) | 0;
    this.quad(lead, lead < 100 ? (lead < 10 ? 1 : 2) : lead < 1000 ? 3 : 4);
    if (value >= 10_000) this.quad(value - lead * 10_000, 4);
  }

  private quad(value: number, count: number): void {
    this.words.setInt32(this.length, (QUADS[value] ?? 0) >> (32 - 8 * count), true);
    this.length += count;
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count + SPARE_BYTES));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }
}

/** A table for `plainText`: the printable ASCII characters, but for these. */
export function printableBut(characters: string): Uint8Array {
  const isPlain = (code: number): boolean => code >= 0x20 && code < 0x7f;
  return Uint8Array.from(
    { length: 0x80 },
    (_, code) => +(isPlain(code) && !characters.includes(String.fromCharCode(code))),
  );
}

const ANY_ASCII = new Uint8Array(0x80).fill(1);

/** Writes each batch, and yields the bytes in large pieces. What came before a failure is yielded too. */
export async function* inPieces<Batch>(
  out: ByteWriter,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  write: (batch: Batch) => void,
): AsyncGenerator<Uint8Array, void> {
  try {
    for await (const batch of batches) {
      write(batch);
      if (out.isFull) yield out.take();
    }
  } finally {
    if (out.length > 0) yield out.take();
  }
}
