const ITEMS_PER_PIECE = 1024;
const PIECE_CHARACTERS = 64 * 1024;

/** The text of `JSON.stringify` for plain data, in pieces, so that the whole is never in memory. */
export function* jsonPieces(value: unknown): Generator<string, void> {
  let piece = "";
  for (const part of partsOf(value)) {
    piece += part;
    if (piece.length < PIECE_CHARACTERS) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

function* partsOf(value: unknown): Generator<string, void> {
  if (Array.isArray(value)) {
    // A short list of objects may hold long lists.
    const step = value.length <= ITEMS_PER_PIECE && isObject(value[0]) ? 1 : ITEMS_PER_PIECE;
    yield "[";
    for (let at = 0; at < value.length; at += step) {
      if (at > 0) yield ",";
      if (step === 1) yield* partsOf(value[at] ?? null);
      else yield JSON.stringify(value.slice(at, at + step)).slice(1, -1);
    }
    yield "]";
  } else if (isObject(value)) {
    const entries = Object.entries(value).filter(([, member]) => member !== undefined);
    yield "{";
    for (const [index, [name, member]] of entries.entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(name)}:`;
      yield* partsOf(member);
    }
    yield "}";
  } else {
    yield JSON.stringify(value);
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}
