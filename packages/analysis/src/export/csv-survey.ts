import { basename } from "node:path";
import type { RecordOf } from "@vkstrata/protocol";
import { type InputOptions, readCaptures } from "../read-captures";
import { isSampled } from "../stages/workload-types";
import { ByteWriter } from "./byte-writer";
import { csvCell, CsvRows } from "./csv-rows";
import type { Spool } from "./spool";

const MAX_COUNTERS = 1000;
/** How much of the sampled workloads is kept, counted in workloads, labels, counters and each 64 characters. */
const MAX_KEPT_ITEMS = 1_000_000;

/** What must be known of a capture before its first row is written. */
export interface Survey {
  file: string;
  /** What its rows start with, in one table of all captures. */
  prefix: string;
  counters: Set<string>;
  /** The sampled frames, and whether each is wanted as one row of sums. */
  frames: Map<number, { summed: boolean }>;
  /** Its sampled workloads, unless they were too many to keep. */
  sampled: RecordOf<"workload">[] | undefined;
}

/**
 * Reads the captures, and keeps what mostly spares a second reading: the sampled workloads and, in `allRows`, the table
 * that is wanted if it turns out that nothing was sampled.
 */
export async function survey(files: readonly string[], allRows: Spool, options: InputOptions): Promise<Survey[]> {
  const surveys: Survey[] = [];
  const out = new ByteWriter();
  let room = MAX_KEPT_ITEMS;
  for (const { file, batches } of readCaptures(files, options)) {
    const prefix = files.length > 1 ? `${csvCell(basename(file))},` : "";
    const found: Survey = { file, prefix, counters: new Set(), frames: new Map(), sampled: [] };
    const rows = new CsvRows(out, [], prefix);
    for await (const batch of batches) {
      for (const record of batch) {
        if (record.kind === "sample") found.frames.set(record.frame, { summed: record.mode === "frame" });
        if (record.kind !== "workload") continue;
        if (isSampled(record)) room -= noteSampled(found, record);
        else if (allRows.isWhole) rows.write(record);
      }
      if (room < 0) found.sampled = undefined;
      if (found.frames.size > 0) allRows.close();
      if (out.isFull) allRows.add(out.take());
    }
    if (found.counters.size === MAX_COUNTERS) {
      options.onWarning?.(`${file}: only ${MAX_COUNTERS} counters get a column.`);
    }
    surveys.push(found);
  }
  allRows.add(out.take());
  return surveys;
}

/** Returns how many items it takes to keep. */
function noteSampled({ frames, counters, sampled }: Survey, workload: RecordOf<"workload">): number {
  if (!frames.has(workload.frame)) frames.set(workload.frame, { summed: false });
  let items = 4 + (workload.pass?.attachments.length ?? 0) + (workload.command.length >> 6);
  items += (workload.unknownFields?.length ?? 0) >> 6;
  for (const label of workload.labels) items += 1 + (label.length >> 6);
  for (const name in workload.counters) {
    if (counters.size < MAX_COUNTERS) counters.add(name);
    items++;
  }
  sampled?.push(workload);
  return items;
}
