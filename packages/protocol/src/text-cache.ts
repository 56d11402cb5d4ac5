const SLOTS = 4096;
const MAX_CACHED_BYTES = 96;
const slots = new Array<string>(SLOTS).fill("");

/**
 * Decodes UTF-8. The same few labels and names make up most of a capture, and finding one again is several times
 * faster than decoding it. Only ASCII is cached, since its bytes can be compared with the text directly.
 */
export function cachedText(bytes: Buffer, start: number, end: number): string {
  const length = end - start;
  if (length > MAX_CACHED_BYTES) return bytes.toString("utf8", start, end);

  let hash = length;
  let allBits = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] ?? 0;
    hash = (Math.imul(hash, 31) + byte) | 0;
    allBits |= byte;
  }
  if (allBits > 0x7f) return bytes.toString("utf8", start, end);

  const slot = hash & (SLOTS - 1);
  const cached = slots[slot] ?? "";
  if (cached.length === length) {
    let same = 0;
    while (same < length && cached.charCodeAt(same) === bytes[start + same]) same++;
    if (same === length) return cached;
  }
  return (slots[slot] = bytes.toString("latin1", start, end));
}
