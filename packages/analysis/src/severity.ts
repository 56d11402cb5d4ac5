import { RECORD_KINDS, type RecordOf } from "@vkstrata/protocol";

/** Worst first. */
export const SEVERITIES = RECORD_KINDS.finding.type.fields.severity.type.values;
export type Severity = (typeof SEVERITIES)[number];

/** Lower is worse. A severity from a newer schema comes last. */
export function severityRank(severity: RecordOf<"finding">["severity"]): number {
  const rank = SEVERITIES.indexOf(severity as Severity);
  return rank < 0 ? SEVERITIES.length : rank;
}
