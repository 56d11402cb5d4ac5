const SLOTS = 2048;
const WORDS_PER_SLOT = 16;
const MAX_CACHED_BYTES = (WORDS_PER_SLOT - 1) * 4;

/** A slot's key is its text's bytes, four to a word. The last word has the odd bytes and the length. */
const keys = new Int32Array(SLOTS * WORDS_PER_SLOT).fill(-1);
const texts = new Array<string>(SLOTS).fill("");

/**
 * Decodes UTF-8. The same few labels and names make up most of a capture, and finding one again is several times
 * faster than decoding it. `words` views the same memory as `bytes`.
 */
export function cachedText(bytes: Buffer, words: DataView, start: number, end: number): string {
  const length = end - start;
  if (length > MAX_CACHED_BYTES) return bytes.toString("utf8", start, end);

  const wordCount = length >> 2;
  let tail = 0;
  for (let at = start + wordCount * 4; at < end; at++) tail = (tail << 8) | words.getUint8(at);
  tail |= length << 24;
  let hash = tail;
  for (let word = 0; word < wordCount; word++) hash = Math.imul(hash, 31) ^ words.getInt32(start + word * 4, true);
  const slot = (Math.imul(hash ^ (hash >>> 16), 0x45d9f3b) >>> 16) % SLOTS;
  const key = slot * WORDS_PER_SLOT;

  let isCached = keys[key + WORDS_PER_SLOT - 1] === tail;
  for (let word = 0; word < wordCount; word++) {
    const value = words.getInt32(start + word * 4, true);
    if (keys[key + word] === value) continue;
    keys[key + word] = value;
    isCached = false;
  }
  if (isCached) return texts[slot] ?? "";
  keys[key + WORDS_PER_SLOT - 1] = tail;
  return (texts[slot] = bytes.toString("utf8", start, end));
}
