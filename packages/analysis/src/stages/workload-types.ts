import { RECORD_KINDS, type RecordOf } from "@vkstrata/protocol";

const KNOWN_TYPES = RECORD_KINDS.workload.type.fields.type.type.values;

/** The schema's types in its order, and one for all those of a newer schema. */
export const WORKLOAD_TYPES = [...KNOWN_TYPES, "unknown"] as const;
export type WorkloadType = (typeof WORKLOAD_TYPES)[number];

export function workloadTypeOf({ type }: RecordOf<"workload">): WorkloadType {
  return WORKLOAD_TYPES.includes(type as WorkloadType) ? (type as WorkloadType) : "unknown";
}

export function isSampled({ sampled, counters }: RecordOf<"workload">): boolean {
  if (sampled !== undefined) return sampled;
  for (const _ in counters) return true;
  return false;
}
