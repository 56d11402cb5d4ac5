import type { RecordOf } from "./records";

export interface OpenWorkload {
  record: RecordOf<"workload">;
  sequence: number;
  /** Measurements still to come. */
  awaited: number;
  /** How many frames had ended when it came. */
  framesBefore: number;
  timedByProfile: boolean;
  /** False once it is released, or another has taken its sequence. */
  isOpen: boolean;
}

/** One queue's workloads, by sequence. Those mostly count up by one, and a list is much faster than a Map. */
export class OpenWorkloads {
  private readonly run: OpenWorkload[] = [];
  private first = 0;
  private others: Map<number, OpenWorkload> | undefined;

  get(sequence: number): OpenWorkload | undefined {
    const index = sequence - this.first;
    const workload = index >= 0 && index < this.run.length ? this.run[index] : this.others?.get(sequence);
    return workload?.isOpen ? workload : undefined;
  }

  add(workload: OpenWorkload): void {
    if (this.run.length === 0) this.first = workload.sequence;
    const index = workload.sequence - this.first;
    if (index === this.run.length) this.run.push(workload);
    else if (index >= 0 && index < this.run.length) this.run[index] = workload;
    else (this.others ??= new Map()).set(workload.sequence, workload);
  }
}
