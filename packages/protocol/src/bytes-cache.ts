/**
 * Values by the bytes that they were decoded from. The same few labels, names and passes make up most of a capture, and
 * finding one again is several times faster than decoding it. A new value takes the place of any other in its slot.
 */
export class BytesCache<Value> {
  /** A slot's key is its length, and then its bytes, four to a word. The last word may overlap the one before. */
  private readonly keys: Int32Array;
  private readonly values: (Value | undefined)[];
  private readonly wordsPerSlot: number;
  private readonly slotShift: number;
  private missed = 0;

  constructor(
    slotBits: number,
    readonly maxBytes: number,
  ) {
    this.wordsPerSlot = Math.ceil(maxBytes / 4) + 2;
    this.slotShift = 32 - slotBits;
    this.keys = new Int32Array(2 ** slotBits * this.wordsPerSlot);
    this.values = Array.from({ length: 2 ** slotBits }, () => undefined);
  }

  /** Takes at most `maxBytes`. */
  find(words: DataView, start: number, end: number): Value | undefined {
    const { keys } = this;
    const lastAt = end - 4;
    const last = lastAt >= start ? words.getInt32(lastAt, true) : shortWord(words, start, end);
    let hash = last ^ (end - start);
    for (let at = start; at < lastAt; at += 4) hash = Math.imul(hash, 31) ^ words.getInt32(at, true);
    const slot = Math.imul(hash ^ (hash >>> 15), 0x45d9f3b) >>> this.slotShift;

    let key = slot * this.wordsPerSlot;
    let isSame = keys[key++] === end - start && keys[key++] === last;
    for (let at = start; isSame && at < lastAt; at += 4) isSame = keys[key++] === words.getInt32(at, true);
    return isSame && this.values[slot] !== undefined ? this.values[slot] : this.claim(slot, words, start, end, last);
  }

  /** Keeps the value that the last call of `find` lacked. */
  keep(value: Value): Value {
    return (this.values[this.missed] = value);
  }

  private claim(slot: number, words: DataView, start: number, end: number, last: number): undefined {
    let key = slot * this.wordsPerSlot;
    this.keys[key++] = end - start;
    this.keys[key++] = last;
    for (let at = start; at < end - 4; at += 4) this.keys[key++] = words.getInt32(at, true);
    this.missed = slot;
    return (this.values[slot] = undefined);
  }
}

function shortWord(words: DataView, start: number, end: number): number {
  let word = 0;
  for (let at = start; at < end; at++) word = (word << 8) | words.getUint8(at);
  return word;
}
