import type { CaptureRecord } from "@vkstrata/protocol";
import type { ShaderCoverage } from "../coverage/coverage-table";
import type { Slice } from "../timeline/slice";
import type { Crashes } from "./crashes";
import type { FindingGroup } from "./finding-groups";
import type { FrameContents } from "./frame-contents";
import type { FrameProfile } from "./frame-profiles";
import type { FrameTimes } from "./frame-times";
import type { LabelTotals } from "./label-totals";
import type { CaptureCoverage } from "./merge-coverage";
import type { CustomCount } from "./custom-counts";
import type { TypeTotals } from "./type-totals";

/** What stages make of a capture's records. */
export type DerivedRecord =
  | CaptureCoverage
  | ShaderCoverage
  | Crashes
  | FindingGroup
  | FrameContents
  | FrameProfile
  | FrameTimes
  | LabelTotals
  | CustomCount
  | Slice
  | TypeTotals;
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
  let output: AnalysisRecord[] = [];
  const chain = chainStages(stages, (record) => void output.push(record));
  for await (const batch of batches) {
    for (const record of batch) chain.accept(record);
    yield output;
    output = [];
  }
  chain.finish();
  yield output;
}

/** Each stage hands its records straight to the next, so that no list is made in between. */
export function chainStages(stages: readonly Stage[], last: Emit): { accept: Emit; finish: () => void } {
  const emits: Emit[] = [last];
  for (const stage of stages.toReversed()) {
    const [next] = emits as [Emit];
    emits.unshift((record) => stage.accept(record, next));
  }
  const finish = (): void => stages.forEach((stage, index) => stage.finish(emits[index + 1] as Emit));
  return { accept: emits[0] as Emit, finish };
}

/** A stage that keeps all its state in `this`, and none in a closure, so that `deepCopy` can fork it. */
export function stageWith<State extends object>(state: State, steps: Stage & ThisType<State>): Stage {
  return { ...state, ...steps };
}

/** A stage that only looks. */
export function observe(see: (record: AnalysisRecord) => void): Stage {
  return {
    accept(record, emit) {
      see(record);
      emit(record);
    },
    finish: () => undefined,
  };
}
