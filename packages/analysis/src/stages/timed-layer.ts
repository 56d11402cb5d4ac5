import type { LabelTotals } from "./label-totals";

/** The layer that timed the most frames, or else saw the most. */
export function timedLayer(totals: readonly LabelTotals[]): LabelTotals | undefined {
  return totals.toSorted((a, b) => b.frames.timed - a.frames.timed || b.frames.all - a.frames.all)[0];
}
