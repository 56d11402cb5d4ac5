import type { CaptureRecord } from "@vkstrata/protocol";
import type { FindingGroup } from "./finding-groups";
import type { FrameContents } from "./frame-contents";
import type { FrameTimes } from "./frame-times";
import type { LabelTotals } from "./label-totals";
import type { CustomCount } from "./custom-counts";
import type { TypeTotals } from "./type-totals";

/** What stages make of a capture's records. */
export type DerivedRecord = FindingGroup | FrameContents | FrameTimes | LabelTotals | CustomCount | TypeTotals;
export type AnalysisRecord = CaptureRecord | DerivedRecord;
export type Emit = (record: AnalysisRecord) => void;

/** One step over the records of one process. Its memory must not grow with their number. */
export interface Stage {
  /** Sees each record in turn. Whatever it does not emit, the later stages do not see. */
  accept(record: AnalysisRecord, emit: Emit): void;
  /** The capture has ended. */
  finish(emit: Emit): void;
}

/** Sends batches of records through the stages in order, and yields what comes out of the last. */
export async function* runStages(
  batches: AsyncIterable<readonly AnalysisRecord[]> | Iterable<readonly AnalysisRecord[]>,
  stages: readonly Stage[],
): AsyncGenerator<readonly AnalysisRecord[], void> {
  for await (const batch of batches) yield runBatch(batch, stages, false);
  yield runBatch([], stages, true);
}

function runBatch(
  batch: readonly AnalysisRecord[],
  stages: readonly Stage[],
  isLast: boolean,
): readonly AnalysisRecord[] {
  return stages.reduce((input, stage) => {
    const output: AnalysisRecord[] = [];
    const emit: Emit = (record) => void output.push(record);
    for (const record of input) stage.accept(record, emit);
    if (isLast) stage.finish(emit);
    return output;
  }, batch);
}
