import type { RecordOf } from "@vkstrata/protocol";
import { escapeControls } from "../text/escape";
import { type ByteWriter, printableBut } from "./byte-writer";

const [COMMA, BAR, RETURN, NEWLINE] = [0x2c, 0x7c, 0x0d, 0x0a];
const PLAIN = printableBut('",;');
const PLAIN_START = printableBut('",; =+-@');

type Workload = RecordOf<"workload">;

/**
 * Quotes a cell, and puts an apostrophe where a spreadsheet would start a formula. That includes the places after
 * a semicolon or a line break, where one that expects semicolons between cells starts a new one.
 */
export function csvCell(text: string): string {
  const printable = text.split("\n").map(escapeControls).join("\n");
  const inert = printable.replace(/(?<=^|[;\n])(?:"|[^\S\n])*[=+\-@＝＋－＠]/g, "'$&");
  return /[",;\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function heading(counters: readonly string[]): string {
  return `${["Index", "Workload type", "gpuNs", ...counters, "Label"].map(csvCell).join(",")}\r\n`;
}

/** Writes the rows of one capture. */
export class CsvRows {
  private readonly counts = new Map<number, number>();
  private current = { frame: -1, count: 0 };
  private readonly sums = new Map<number, (number | undefined)[]>();

  /** With a `prefix`, even an empty one, each row starts with it and with its frame. */
  constructor(
    private readonly out: ByteWriter,
    private readonly counters: readonly string[],
    private readonly prefix?: string,
  ) {}

  write(workload: Workload): void {
    const { out } = this;
    this.begin(workload.frame, this.nextIndex(workload.frame), workload.type);
    this.cell(workload.gpuNs);
    for (const name of this.counters) this.cell(counterOf(workload, name));
    if (!writePlainLabels(out, workload.labels)) out.text(csvCell(workload.labels.join("|")));
    out.byte(RETURN);
    out.byte(NEWLINE);
  }

  /** Adds a workload to its frame's one row. */
  sum(workload: Workload): void {
    const soFar = this.sums.get(workload.frame) ?? [];
    const values = [workload.gpuNs, ...this.counters.map((name) => counterOf(workload, name))];
    this.sums.set(
      workload.frame,
      values.map((value, column) => (value === undefined ? soFar[column] : value + (soFar[column] ?? 0))),
    );
  }

  /** Writes the rows of sums, and yields each one's frame after it. */
  *writeSums(): Generator<number, void> {
    for (const [frame, values] of this.sums) {
      this.begin(frame, 0, "frame");
      for (const value of values) this.cell(value);
      this.out.text("\r\n");
      yield frame;
    }
  }

  private begin(frame: number, index: number, type: string): void {
    const { out, prefix } = this;
    if (prefix) out.text(prefix);
    if (prefix !== undefined) this.cell(frame);
    this.cell(index);
    out.text(type);
    out.byte(COMMA);
  }

  private cell(value: number | undefined): void {
    this.out.reserve(0);
    if (value !== undefined) this.out.decimal(value);
    this.out.byte(COMMA);
  }

  private nextIndex(frame: number): number {
    if (frame !== this.current.frame) {
      this.counts.set(this.current.frame, this.current.count);
      this.current = { frame, count: this.counts.get(frame) ?? 0 };
    }
    return this.current.count++;
  }
}

function counterOf({ counters }: Workload, name: string): number | undefined {
  const value = Object.hasOwn(counters, name) ? counters[name] : undefined;
  return Number.isFinite(value) ? value : undefined;
}

/** Writes nothing, and returns false, if the cell may need quotes, escapes or an apostrophe. */
function writePlainLabels(out: ByteWriter, labels: readonly string[]): boolean {
  const start = out.length;
  let isPlain = true;
  for (let depth = 0; isPlain && depth < labels.length; depth++) {
    const label = labels[depth] ?? "";
    out.reserve(label.length);
    if (depth > 0) out.byte(BAR);
    isPlain = out.plainText(label, PLAIN);
  }
  if (isPlain && (out.length === start || PLAIN_START[out.bytes[start] ?? 0])) return true;
  out.length = start;
  return false;
}
