import { mkdir, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { CAPTURE_EXTENSION, fileError } from "@vkstrata/protocol";
import { type Capture, type InputOptions, readCaptures } from "../read-captures";
import { isSampled } from "../stages/workload-types";
import { escapeControls } from "../text/escape";
import { type Piece, writeToFile } from "./write-output";

const MAX_COUNTERS = 1000;
const GPU_TIME = "gpuNs";

/** What must be known of a capture before its first row is written. */
interface Survey {
  file: string;
  counters: Set<string>;
  /** The sampled frames, and whether each is wanted as one row of sums. */
  frames: Map<number, { summed: boolean }>;
}

/**
 * Quotes a cell, and puts an apostrophe where a spreadsheet would start a formula. That includes the places after
 * a semicolon or a line break, where one that expects semicolons between cells starts a new one.
 */
export function csvCell(text: string): string {
  const printable = text.split("\n").map(escapeControls).join("\n");
  const inert = printable.replace(/(?<=^|[;\n])(?:"|[^\S\n])*[=+\-@＝＋－＠]/g, "'$&");
  return /[",;\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

async function survey(files: readonly string[], options: InputOptions): Promise<Survey[]> {
  const surveys: Survey[] = [];
  for (const { file, batches } of readCaptures(files, options)) {
    const { counters, frames }: Omit<Survey, "file"> = { counters: new Set(), frames: new Map() };
    for await (const batch of batches) {
      for (const record of batch) {
        if (record.kind === "sample") frames.set(record.frame, { summed: record.mode === "frame" });
        if (record.kind !== "workload" || !isSampled(record)) continue;
        if (!frames.has(record.frame)) frames.set(record.frame, { summed: false });
        for (const name in record.counters) if (counters.size < MAX_COUNTERS) counters.add(name);
      }
    }
    if (counters.size === MAX_COUNTERS) options.onWarning?.(`${file}: only ${MAX_COUNTERS} counters get a column.`);
    surveys.push({ file, counters, frames });
  }
  return surveys;
}

function heading(counters: readonly string[]): string {
  return `${["Index", "Workload type", GPU_TIME, ...counters, "Label"].map(csvCell).join(",")}\r\n`;
}

interface Row {
  frame: number;
  text: string;
}

/** The rows of the sampled frames, or with no `frames` of all, in batches. */
async function* rowsOf(
  { batches }: Capture,
  counters: readonly string[],
  frames?: Survey["frames"],
): AsyncGenerator<Row[], void> {
  const counts = new Map<number, number>();
  const sums = new Map<number, (number | undefined)[]>();
  for await (const batch of batches) {
    const rows: Row[] = [];
    for (const record of batch) {
      if (record.kind !== "workload" || (frames && !(frames.has(record.frame) && isSampled(record)))) continue;
      const { frame, type, labels, gpuNs } = record;
      const own = (name: string): number | undefined =>
        Object.hasOwn(record.counters, name) ? record.counters[name] : undefined;
      const values = [gpuNs, ...counters.map(own)].map((value) => (Number.isFinite(value) ? value : undefined));
      if (frames?.get(frame)?.summed) {
        const soFar = sums.get(frame) ?? [];
        sums.set(
          frame,
          values.map((value, column) => (value === undefined ? soFar[column] : value + (soFar[column] ?? 0))),
        );
        continue;
      }
      const index = counts.get(frame) ?? 0;
      counts.set(frame, index + 1);
      rows.push({ frame, text: `${index},${type},${values.join(",")},${csvCell(labels.join("|"))}\r\n` });
    }
    yield rows;
  }
  yield [...sums].map(([frame, values]) => ({ frame, text: `0,frame,${values.join(",")},\r\n` }));
}

async function* oneTable(surveys: readonly Survey[], options: InputOptions): AsyncGenerator<Piece, void> {
  const counters = [...new Set(surveys.flatMap(({ counters }) => [...counters]))];
  const anySampled = surveys.some(({ frames }) => frames.size > 0);
  const hasSeveral = surveys.length > 1;
  yield `${hasSeveral ? "Capture," : ""}Frame,${heading(counters)}`;
  for (const [index, capture] of secondReading(surveys, options).entries()) {
    const prefix = hasSeveral ? `${csvCell(basename(capture.file))},` : "";
    for await (const rows of rowsOf(capture, counters, anySampled ? surveys[index]?.frames : undefined)) {
      yield rows.map(({ frame, text }) => `${prefix}${frame},${text}`).join("");
    }
  }
}

/** The survey has given the warnings. */
function secondReading(surveys: readonly Survey[], { onProgress }: InputOptions): Capture[] {
  return readCaptures(
    surveys.map(({ file }) => file),
    { onProgress },
  );
}

/** One table, with a `Frame` column: the sampled frames, or all of them if none was sampled. */
export async function* toCsv(files: readonly string[], options: InputOptions): AsyncGenerator<Piece, void> {
  yield* oneTable(await survey(files, options), options);
}

/** A file for each sampled frame. Where several captures have some, each gets a folder. */
export async function writeCsvFolder(files: readonly string[], folder: string, options: InputOptions): Promise<void> {
  const surveys = await survey(files, options);
  const sampled = surveys.filter(({ frames }) => frames.size > 0);
  try {
    await mkdir(folder, { recursive: true });
    if (sampled.length === 0) {
      const path = join(folder, "workloads.csv");
      options.onWarning?.(`No frame was sampled, so ${path} has all workloads. For counters, add the profile layer.`);
      await writeToFile(oneTable(surveys, options), path, files);
    }
    const names = new Set<string>();
    for (const [index, capture] of secondReading(sampled, options).entries()) {
      let name = basename(capture.file, CAPTURE_EXTENSION);
      while (names.has(name)) name += `-${index}`;
      names.add(name);
      await writeFrames(capture, sampled[index] as Survey, sampled.length > 1 ? join(folder, name) : folder);
    }
  } catch (error) {
    throw fileError(error, "write", (error as NodeJS.ErrnoException).path ?? folder);
  }
}

async function writeFrames(capture: Capture, { counters, frames }: Survey, folder: string): Promise<void> {
  const pathOf = (frame: number): string => join(folder, `frame_${`${frame}`.padStart(5, "0")}.csv`);
  await mkdir(folder, { recursive: true });
  for (const frame of frames.keys()) await writeToFile([heading([...counters])], pathOf(frame), [capture.file]);
  for await (const rows of rowsOf(capture, [...counters], frames)) {
    const texts = new Map<number, string>();
    for (const { frame, text } of rows) texts.set(frame, (texts.get(frame) ?? "") + text);
    for (const [frame, text] of texts) await writeFile(pathOf(frame), text, { flag: "a" });
  }
}
