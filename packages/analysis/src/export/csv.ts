import { appendFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { CAPTURE_EXTENSION, type CaptureRecord, fileError } from "@vkstrata/protocol";
import { type InputOptions, readCaptures } from "../read-captures";
import { isSampled } from "../stages/workload-types";
import { ByteWriter, inPieces } from "./byte-writer";
import { CsvRows, heading } from "./csv-rows";
import { type Survey, survey } from "./csv-survey";
import { Spool } from "./spool";
import { type Piece, writeToFile } from "./write-output";

type Batches = AsyncIterable<CaptureRecord[]> | Iterable<CaptureRecord[]>;

/** Pairs each survey with the records for its rows. The survey has given the warnings. */
function withRecords(
  surveys: readonly Survey[],
  anySampled: boolean,
  { onProgress }: InputOptions,
): [Survey, Batches][] {
  const unkept = surveys.filter(({ sampled }) => !anySampled || !sampled);
  const captures = readCaptures(
    unkept.map(({ file }) => file),
    { onProgress },
  );
  return surveys.map((found) => [found, captures[unkept.indexOf(found)]?.batches ?? [found.sampled ?? []]]);
}

/** Gives `rows` the workloads of the sampled frames, or with no `frames` of all. */
function addRows(
  rows: CsvRows,
  batch: readonly CaptureRecord[],
  frames: Survey["frames"] | undefined,
  beforeRow?: (frame: number) => void,
): void {
  for (const record of batch) {
    if (record.kind !== "workload") continue;
    const frame = frames?.get(record.frame);
    if (frames && !(frame && isSampled(record))) continue;
    if (frame?.summed) {
      rows.sum(record);
    } else {
      beforeRow?.(record.frame);
      rows.write(record);
    }
  }
}

async function* oneTable(surveys: Survey[], allRows: Spool, options: InputOptions): AsyncGenerator<Piece, void> {
  const counters = [...new Set(surveys.flatMap(({ counters }) => [...counters]))];
  const anySampled = surveys.some(({ frames }) => frames.size > 0);
  yield `${surveys.length > 1 ? "Capture," : ""}Frame,${heading(counters)}`;
  if (allRows.isWhole) return yield* allRows.pieces();
  const out = new ByteWriter();
  for (const [{ prefix, frames }, batches] of withRecords(surveys, anySampled, options)) {
    const rows = new CsvRows(out, counters, prefix);
    yield* inPieces(out, batches, (batch) => addRows(rows, batch, anySampled ? frames : undefined));
    yield* inPieces(out, rows.writeSums(), () => undefined);
  }
}

/** One table, with a `Frame` column: the sampled frames, or all of them if none was sampled. */
export async function* toCsv(files: readonly string[], options: InputOptions): AsyncGenerator<Piece, void> {
  const allRows = new Spool();
  try {
    yield* oneTable(await survey(files, allRows, options), allRows, options);
  } finally {
    allRows.close();
  }
}

/** A file for each sampled frame. Where several captures have some, each gets a folder. */
export async function writeCsvFolder(files: readonly string[], folder: string, options: InputOptions): Promise<void> {
  const allRows = new Spool();
  try {
    const surveys = await survey(files, allRows, options);
    const sampled = surveys.filter(({ frames }) => frames.size > 0);
    await mkdir(folder, { recursive: true });
    if (sampled.length === 0) {
      const path = join(folder, "workloads.csv");
      options.onWarning?.(`No frame was sampled, so ${path} has all workloads. For counters, add the profile layer.`);
      await writeToFile(oneTable(surveys, allRows, options), path, files);
    }
    const names = new Set<string>();
    for (const [index, [found, batches]] of withRecords(sampled, true, options).entries()) {
      let name = basename(found.file, CAPTURE_EXTENSION);
      while (names.has(name)) name += `-${index}`;
      names.add(name);
      await writeFrames(found, batches, sampled.length > 1 ? join(folder, name) : folder);
    }
  } catch (error) {
    throw fileError(error, "write", (error as NodeJS.ErrnoException).path ?? folder);
  } finally {
    allRows.close();
  }
}

async function writeFrames({ file, counters, frames }: Survey, batches: Batches, folder: string): Promise<void> {
  const pathOf = (frame: number): string => join(folder, `frame_${`${frame}`.padStart(5, "0")}.csv`);
  await mkdir(folder, { recursive: true });
  for (const frame of frames.keys()) await writeToFile([heading([...counters])], pathOf(frame), [file]);
  const out = new ByteWriter();
  const rows = new CsvRows(out, [...counters]);
  let current = -1;
  const turnTo = (frame: number): void => {
    if (out.length > 0 && (frame !== current || out.isFull)) appendFileSync(pathOf(current), out.take());
    current = frame;
  };
  for await (const batch of batches) addRows(rows, batch, frames, turnTo);
  turnTo(-1);
  for (const frame of rows.writeSums()) appendFileSync(pathOf(frame), out.take());
}
