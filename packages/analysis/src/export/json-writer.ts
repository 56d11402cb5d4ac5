import { escapeControls } from "../text/escape";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const ZERO = 0x30;
const MAX_NUMBER_BYTES = 32;
const BILLION = 1e9;

/** Writes JSON as bytes. For small records that is several times faster than JSON.stringify and then encoding. */
export class JsonWriter {
  bytes = Buffer.allocUnsafeSlow(256 * 1024);
  words = new DataView(this.bytes.buffer);
  length = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }

  /** What was written since the last call. */
  take(): Uint8Array {
    const written = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return written;
  }

  character(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  /** Text that is JSON already. */
  raw(json: string): void {
    this.reserve(3 * json.length);
    this.length += this.bytes.write(json, this.length);
  }

  string(text: string): void {
    this.reserve(text.length + 2);
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) {
        // JSON leaves some controls raw, and the output may go to a terminal.
        this.raw(escapeControls(JSON.stringify(text)));
        return;
      }
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  /** NaN and the infinities are strings, as in protobuf's own JSON. */
  number(value: number): void {
    if (value < 0 || !Number.isSafeInteger(value)) {
      this.raw(Number.isFinite(value) ? `${value}` : `"${value}"`);
      return;
    }
    this.reserve(MAX_NUMBER_BYTES);
    // In two halves, since 32-bit division is much the faster.
    const high = Math.floor(value / BILLION);
    if (high > 0) this.digits(high | 0, 1);
    this.digits((value - high * BILLION) | 0, high > 0 ? 9 : 1);
  }

  private digits(value: number, minCount: number): void {
    let count = 1;
    for (let limit = 10; count < 9 && value >= limit; limit *= 10) count++;
    const start = this.length;
    this.length += Math.max(count, minCount);
    for (let at = this.length - 1, rest = value; at >= start; at--) {
      const next = (rest / 10) | 0;
      this.bytes[at] = ZERO + rest - 10 * next;
      rest = next;
    }
  }
}
