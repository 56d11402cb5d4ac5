import { readFileSync } from "node:fs";

/** Decodes a file as editors really save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(detectEncoding(bytes)).decode(bytes);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function readText(path: string): string {
  return decodeText(readFileSync(path));
}

function detectEncoding([first, second]: Uint8Array): string {
  // Without a mark, UTF-16 shows in the zero half of a leading ASCII character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}
