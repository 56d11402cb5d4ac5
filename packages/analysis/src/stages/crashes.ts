import type { RecordOf } from "@vkstrata/protocol";
import { crashTitle } from "../text/describe-crash";
import type { FindingGroup } from "./finding-groups";
import { type Stage, stageWith } from "./stage";

/** One for each device is usual. A dump can be megabytes. */
const MAX_CRASHES = 8;

export type Crash = RecordOf<"crash">;

/** Consumes crashes, and emits a few at the end: the first real ones, then the latest dumps that were asked for. */
export function keepCrashes(): Stage {
  const real: Crash[] = [];
  const requested: Crash[] = [];
  const state = { real, requested, count: 0 };
  return stageWith(state, {
    accept(record, emit) {
      if (record.kind !== "crash") {
        emit(record);
        return;
      }
      this.count++;
      if (record.reason === "requested") this.requested.unshift(record);
      else if (this.real.length < MAX_CRASHES) this.real.push(record);
      this.requested.splice(MAX_CRASHES - this.real.length);
    },
    finish(emit) {
      const kept = [...this.real, ...this.requested];
      if (this.count > 0) emit({ kind: "crashes", kept, leftOut: this.count - kept.length });
    },
  });
}

export interface Crashes {
  kind: "crashes";
  kept: Crash[];
  leftOut: number;
}

/** Lost and hung devices as errors, for what knows only findings. */
export function crashesAsFindings(crashes: readonly Crash[]): FindingGroup[] {
  return crashes
    .filter(({ reason }) => reason !== "requested")
    .map((crash) => {
      const { layer, frame, reason, verdict, suspects } = crash;
      const labels = suspects[0]?.labels ?? [];
      const what = { id: `CRASH-${reason}`, message: `${crashTitle(crash)}: ${verdict}`, command: "", objects: [] };
      const places = labels.length > 0 ? [{ labels }] : [];
      return { kind: "finding_group", layer, severity: "error", count: 1, frame, labels, places, ...what };
    });
}
