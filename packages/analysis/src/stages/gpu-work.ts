import type { RecordOf } from "@vkstrata/protocol";
import { clipLabels } from "./bounds";
import { BusyTime } from "./busy-time";
import { type WorkloadType, workloadTypeOf } from "./workload-types";

/** The timed workloads that one frame submitted. */
export interface GpuWork {
  frame: number;
  /** The time in which any of them ran. */
  gpuNs: number;
  /** From the first start to the last end, or 0 to 0 if no start is known. */
  startNs: number;
  endNs: number;
  /** Whether the profile layer made them run one at a time. */
  serialized: boolean;
  longest: { type: WorkloadType; labels: string[]; gpuNs: number };
}

export class GpuWorkSum {
  private readonly busy = new BusyTime();
  private startNs = Infinity;
  private endNs = 0;
  private serialized = false;
  private longest: GpuWork["longest"] | undefined;

  add(workload: RecordOf<"workload">): void {
    const { gpuNs, gpuStartNs } = workload;
    if (gpuNs === undefined) return;
    if (workload.serialized) this.serialized = true;
    this.busy.add(gpuStartNs, gpuNs);
    if (gpuStartNs !== undefined) {
      this.startNs = Math.min(this.startNs, gpuStartNs);
      this.endNs = Math.max(this.endNs, gpuStartNs + gpuNs);
    }
    if (this.longest && gpuNs <= this.longest.gpuNs) return;
    this.longest = { type: workloadTypeOf(workload), labels: clipLabels(workload.labels), gpuNs };
  }

  finish(frame: number): GpuWork | undefined {
    const { endNs, serialized, longest } = this;
    const startNs = Math.min(this.startNs, endNs);
    return longest && { frame, gpuNs: this.busy.total(), startNs, endNs, serialized, longest };
  }
}

/** The one of the candidates that spans the most of this time, if any spans some. */
export function mostRunning(candidates: readonly GpuWork[], startNs: number, endNs: number): GpuWork | undefined {
  let most: GpuWork | undefined;
  let mostNs = 0;
  for (const work of candidates) {
    const sharedNs = Math.min(work.endNs, endNs) - Math.max(work.startNs, startNs);
    if (sharedNs > mostNs) [most, mostNs] = [work, sharedNs];
  }
  return most;
}
