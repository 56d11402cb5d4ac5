import { escapeControls } from "../text/escape";
import { type ByteWriter, printableBut } from "./byte-writer";

const QUOTE = 0x22;
const PLAIN = printableBut('"\\');

export function writeString(out: ByteWriter, text: string): void {
  out.reserve(text.length);
  out.byte(QUOTE);
  if (out.plainText(text, PLAIN)) out.byte(QUOTE);
  // JSON leaves some controls raw, and the output may go to a terminal.
  else out.text(escapeControls(JSON.stringify(text)).slice(1));
}

/** NaN and the infinities are strings, as in protobuf's own JSON. */
export function writeNumber(out: ByteWriter, value: number): void {
  if (Number.isFinite(value)) out.decimal(value);
  else out.text(`"${value}"`);
}
