const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t", "?": "\\?" };

/** A C string literal, in printable ASCII, that holds the UTF-8 bytes of any text. */
export function cString(text: string): string {
  // A question mark after another could make a trigraph.
  return `"${text.replace(/["\\]|(?<=\?)\?|[^ -~]/gu, (character) => ESCAPES[character] ?? octal(character))}"`;
}

/** An octal escape ends after three digits, whereas a hexadecimal one would swallow the text that follows. */
function octal(character: string): string {
  return [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}
