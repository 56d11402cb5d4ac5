import type { CaptureRecord, RecordOf } from "./records";

/** Past this many records, a workload's measurement is given up, so that memory stays bounded. */
export const MAX_HELD_RECORDS = 200_000;

interface OpenWorkload {
  record: RecordOf<"workload">;
  /** Measurements still to come. */
  awaited: number;
  /** How many frames had ended when it came. */
  framesBefore: number;
  timedByProfile: boolean;
}

/**
 * Layers write a workload when it is submitted, and what the GPU measured later. This puts each `measurement` into its
 * workloads, and makes one record of a workload that both the timeline and the profile layer wrote. It keeps the order,
 * by holding records back while an earlier workload is incomplete.
 */
export class WorkloadJoiner {
  private held: CaptureRecord[] = [];
  private released = 0;
  /** By queue, then by sequence. */
  private readonly open = new Map<string, Map<number, OpenWorkload>>();
  private readonly layers = new Set<string>();
  private frames = 0;

  /** Takes the next raw records, and returns those that are now complete. */
  push(records: readonly CaptureRecord[]): CaptureRecord[] {
    for (const record of records) {
      if (record.kind === "measurement") this.measure(record);
      else if (record.kind !== "workload" || this.admit(record)) this.held.push(record);
      if (record.kind === "frame") this.frames++;
      if (record.kind === "device") this.layers.add(record.layer);
    }
    return this.release(MAX_HELD_RECORDS);
  }

  /** Returns the rest, as it is. */
  finish(): CaptureRecord[] {
    return this.release(0);
  }

  /** False if the record went into another layer's. */
  private admit(record: RecordOf<"workload">): boolean {
    if (record.sequence === undefined) return true;
    const awaited = record.awaitsMeasurement === true ? 1 : 0;
    // Not deleted, which is slow.
    if (record.awaitsMeasurement !== undefined) record.awaitsMeasurement = undefined;
    let ofQueue = this.open.get(record.queue);
    if (!ofQueue) this.open.set(record.queue, (ofQueue = new Map<number, OpenWorkload>()));
    const twin = ofQueue.get(record.sequence);
    if (twin && twin.record.layer !== record.layer && twin.framesBefore === this.frames) {
      Object.assign(twin.record, { ...record, ...twin.record, layer: "timeline" });
      twin.awaited += awaited;
      return false;
    }
    ofQueue.set(record.sequence, { record, awaited, framesBefore: this.frames, timedByProfile: false });
    return true;
  }

  private measure({ layer, queue, workloads }: RecordOf<"measurement">): void {
    const ofQueue = this.open.get(queue);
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
      const record = this.held[this.released];
      if (record?.kind !== "workload" || record.sequence === undefined) continue;
      const ofQueue = this.open.get(record.queue);
      const workload = ofQueue?.get(record.sequence);
      if (workload?.record !== record) continue;
      const incomplete = workload.awaited > 0 || (expectsTwins && workload.framesBefore === this.frames);
      if (incomplete && this.held.length - this.released <= mostHeld) break;
      ofQueue?.delete(record.sequence);
    }
    const complete = this.held.slice(first, this.released);
    if (this.released * 2 >= this.held.length) {
      this.held = this.held.slice(this.released);
      this.released = 0;
      this.renewMaps();
    }
    return complete;
  }

  /**
   * In V8, a long-lived Map keeps what was deleted from it alive until the next full collection, which made reading
   * take twice as long. A new Map starts young again.
   */
  private renewMaps(): void {
    for (const [queue, workloads] of this.open) {
      if (workloads.size > 0) this.open.set(queue, new Map(workloads));
      else this.open.delete(queue);
    }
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
