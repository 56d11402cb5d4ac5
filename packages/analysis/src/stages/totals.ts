import type { RecordOf } from "@vkstrata/protocol";

export interface Totals {
  workloads: number;
  draws: number;
  /** Over the workloads that were timed, if any were. */
  gpuNs: number | undefined;
}

export function emptyTotals(): Totals {
  return { workloads: 0, draws: 0, gpuNs: undefined };
}

export function addWorkload(totals: Totals, { draws, gpuNs }: RecordOf<"workload">): void {
  totals.workloads++;
  totals.draws += draws;
  if (gpuNs !== undefined) totals.gpuNs = (totals.gpuNs ?? 0) + gpuNs;
}

export function addTotals(totals: Totals, { workloads, draws, gpuNs }: Totals): void {
  totals.workloads += workloads;
  totals.draws += draws;
  if (gpuNs !== undefined) totals.gpuNs = (totals.gpuNs ?? 0) + gpuNs;
}
