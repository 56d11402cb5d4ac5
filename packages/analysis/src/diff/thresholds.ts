import { type Severity, severityRank } from "../severity";
import { counted } from "../text/words";
import { type Diff, MIN_TIME_SAMPLES } from "./diff";
import { describeRatio, describeSubject } from "./format-diff";

export interface Thresholds {
  /** No new finding may be this bad or worse. */
  failOn?: Severity;
  /** No time may grow by more than this fraction of itself. */
  maxSlowdown?: number;
}

/** Why the second run fails, a sentence each. */
export function checkThresholds({ newFindings, processes }: Diff, { failOn, maxSlowdown }: Thresholds): string[] {
  const failures: string[] = [];
  const bad = newFindings.filter(({ severity }) => failOn && severityRank(severity) <= severityRank(failOn));
  if (bad.length > 0) failures.push(`${counted(bad.length, "new finding")} of severity ${failOn} or worse.`);
  if (maxSlowdown === undefined) return failures;

  // A gate must not pass for want of data.
  if (processes.every(({ comparedTimes }) => comparedTimes === 0)) {
    failures.push(
      `No times could be compared. Run the same program under the timeline layer for more than ${MIN_TIME_SAMPLES} frames.`,
    );
  }
  for (const change of processes.flatMap(({ changes }) => changes)) {
    if (!change.isTime || change.after <= change.before * (1 + maxSlowdown)) continue;
    failures.push(`${describeSubject(change)} is slower: ${describeRatio(change)}.`);
  }
  return failures;
}
