import { type OpenWorkload, OpenWorkloads } from "./open-workloads";
import type { CaptureRecord, RecordOf } from "./records";

/** Past this many records, a workload's measurement is given up, so that memory stays bounded. */
export const MAX_HELD_RECORDS = 200_000;

/**
 * Layers write a workload when it is submitted, and what the GPU measured later. This puts each `measurement` into its
 * workloads, and makes one record of a workload that both the timeline and the profile layer wrote. It keeps the order,
 * by holding records back while an earlier workload is incomplete.
 */
export class WorkloadJoiner {
  private held: CaptureRecord[] = [];
  /** For each held record, if it is a workload with a sequence. */
  private states: (OpenWorkload | undefined)[] = [];
  private released = 0;
  private queues = new Map<string, OpenWorkloads>();
  private last: { queue: string; workloads: OpenWorkloads } | undefined;
  private readonly layers = new Set<string>();
  private frames = 0;

  /** Takes the next raw records, and returns those that are now complete. */
  push(records: readonly CaptureRecord[]): CaptureRecord[] {
    for (const record of records) {
      const { kind } = record;
      if (kind === "workload") this.admit(record);
      else if (kind === "measurement") this.measure(record);
      else this.hold(record, undefined);
      if (kind === "frame") this.frames++;
      if (kind === "device") this.layers.add(record.layer);
    }
    return this.release(MAX_HELD_RECORDS);
  }

  /** Returns the rest, as it is. */
  finish(): CaptureRecord[] {
    return this.release(0);
  }

  private hold(record: CaptureRecord, state: OpenWorkload | undefined): void {
    this.held.push(record);
    this.states.push(state);
  }

  private openOn(queue: string): OpenWorkloads {
    if (this.last?.queue === queue) return this.last.workloads;
    let workloads = this.queues.get(queue);
    if (!workloads) this.queues.set(queue, (workloads = new OpenWorkloads()));
    this.last = { queue, workloads };
    return workloads;
  }

  private admit(record: RecordOf<"workload">): void {
    const { sequence } = record;
    if (sequence === undefined) return this.hold(record, undefined);
    const awaited = record.awaitsMeasurement === true ? 1 : 0;
    // Not deleted, which is slow.
    if (record.awaitsMeasurement !== undefined) record.awaitsMeasurement = undefined;
    const ofQueue = this.openOn(record.queue);
    const twin = ofQueue.get(sequence);
    if (twin && twin.record.layer !== record.layer && twin.framesBefore === this.frames) {
      Object.assign(twin.record, { ...record, ...twin.record, layer: "timeline" });
      twin.awaited += awaited;
      return;
    }
    if (twin) twin.isOpen = false;
    const state = { record, sequence, awaited, framesBefore: this.frames, timedByProfile: false, isOpen: true };
    ofQueue.add(state);
    this.hold(record, state);
  }

  private measure({ layer, queue, workloads }: RecordOf<"measurement">): void {
    const ofQueue = this.queues.get(queue);
    for (const { sequence, gpuStartNs, gpuNs, counters } of workloads) {
      const workload = ofQueue?.get(sequence);
      if (!workload) continue;
      workload.awaited--;
      if (hasEntries(counters)) workload.record.counters = counters;
      // The profile layer's times leave out its own barriers.
      if (gpuNs === undefined || workload.timedByProfile) continue;
      workload.timedByProfile = layer === "profile";
      workload.record.gpuNs = gpuNs;
      if (gpuStartNs !== undefined) workload.record.gpuStartNs = gpuStartNs;
    }
  }

  private release(mostHeld: number): CaptureRecord[] {
    // The second layer's record comes before the frame ends.
    const expectsTwins = this.layers.has("timeline") && this.layers.has("profile");
    const first = this.released;
    for (; this.released < this.held.length; this.released++) {
      const workload = this.states[this.released];
      if (!workload?.isOpen) continue;
      const incomplete = workload.awaited > 0 || (expectsTwins && workload.framesBefore === this.frames);
      if (incomplete && this.held.length - this.released <= mostHeld) break;
      workload.isOpen = false;
    }
    const complete = this.held.slice(first, this.released);
    if (this.released * 2 >= this.held.length) this.forgetReleased();
    return complete;
  }

  /** All is made anew, since in V8 whatever an old list or Map once held lives until the next full collection. */
  private forgetReleased(): void {
    this.held = this.held.slice(this.released);
    this.states = this.states.slice(this.released);
    this.released = 0;
    this.queues = new Map();
    this.last = undefined;
    for (const workload of this.states) if (workload?.isOpen) this.openOn(workload.record.queue).add(workload);
  }
}

function hasEntries(map: object): boolean {
  for (const _ in map) return true;
  return false;
}

/** Joins the records of one whole capture. */
export function joinWorkloads(records: readonly CaptureRecord[]): CaptureRecord[] {
  const joiner = new WorkloadJoiner();
  return joiner.push(records).concat(joiner.finish());
}
