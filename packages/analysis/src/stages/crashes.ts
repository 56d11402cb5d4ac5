import type { RecordOf } from "@vkstrata/protocol";
import type { Stage } from "./stage";

/** One for each device is usual. A dump can be megabytes. */
const MAX_CRASHES = 8;

export type Crash = RecordOf<"crash">;

/** Consumes crashes, and emits a few at the end: the first real ones, then the latest dumps that were asked for. */
export function keepCrashes(): Stage {
  const real: Crash[] = [];
  const requested: Crash[] = [];
  let count = 0;
  return {
    accept(record, emit) {
      if (record.kind !== "crash") {
        emit(record);
        return;
      }
      count++;
      if (record.reason === "requested") requested.unshift(record);
      else if (real.length < MAX_CRASHES) real.push(record);
      requested.splice(MAX_CRASHES - real.length);
    },
    finish(emit) {
      const kept = [...real, ...requested];
      if (count > 0) emit({ kind: "crashes", kept, leftOut: count - kept.length });
    },
  };
}

export interface Crashes {
  kind: "crashes";
  kept: Crash[];
  leftOut: number;
}
