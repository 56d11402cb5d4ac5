import type { RecordOf } from "@vkstrata/protocol";
import { BusyTime } from "./busy-time";
import { type GpuWork, GpuWorkSum, mostRunning } from "./gpu-work";
import type { AnalysisRecord, Emit, Stage } from "./stage";

/** GPU results can be written some frames late. */
const MAX_OPEN_FRAMES = 256;
const MAX_THREADS = 64;
const MAX_FRAMES_IN_FLIGHT = 4;
/** Whatever is busy for this much of a frame sets its length. */
const SATURATED = 0.8;

export type Bound = "cpu" | "gpu" | "display";

/** Where one frame's time went. */
export interface FrameProfile {
  kind: "frame_profile";
  frame: number;
  startNs: number;
  durationNs: number;
  /** The time in which any of its workloads ran, if they were timed. */
  gpuNs: number | undefined;
  /** The time that the thread which ends frames did not wait, if calls were recorded. */
  cpuNs: number | undefined;
  /** That thread's waits. A present counts as a wait for the display. */
  gpuWaitNs: number;
  displayWaitNs: number;
  /** Time in pipeline creation, on any thread. */
  pipelineNs: number;
  /** What the GPU was mostly doing meanwhile. With frames in flight, that is an earlier frame's work. */
  running: GpuWork | undefined;
  bound: Bound | undefined;
}

class Ledger {
  ended: RecordOf<"frame"> | undefined;
  readonly gpu = new GpuWorkSum();
  readonly pipelines = new BusyTime();
  readonly waits = new Map<number, { gpu: number; display: number }>();
  presenter: number | undefined;
  submitter: number | undefined;

  addWait(call: RecordOf<"wait" | "present">, target: "gpu" | "display"): void {
    if (!this.waits.has(call.thread) && this.waits.size < MAX_THREADS)
      this.waits.set(call.thread, { gpu: 0, display: 0 });
    const waits = this.waits.get(call.thread);
    if (waits) waits[target] += lengthOf(call);
  }

  /** Adds this frame's GPU work to `inFlight`, which holds that of the frames before. */
  close({ frame, startNs, endNs }: RecordOf<"frame">, inFlight: GpuWork[]): FrameProfile {
    const work = this.gpu.finish(frame);
    if (work && inFlight.push(work) > MAX_FRAMES_IN_FLIGHT) inFlight.shift();
    const durationNs = lengthOf({ startNs, endNs });
    // Other threads may wait all the time without holding anything up.
    const thread = this.presenter ?? this.submitter;
    const { gpu = 0, display = 0 } = this.waits.get(thread ?? NaN) ?? {};
    const profile: FrameProfile = {
      kind: "frame_profile",
      frame,
      startNs,
      durationNs,
      gpuNs: work?.gpuNs,
      cpuNs: thread === undefined ? undefined : Math.max(0, durationNs - gpu - display),
      gpuWaitNs: gpu,
      displayWaitNs: display,
      pipelineNs: this.pipelines.total(),
      running: work?.endNs === 0 ? work : mostRunning(inFlight, startNs, endNs),
      bound: undefined,
    };
    profile.bound = boundOf(profile);
    return profile;
  }
}

function lengthOf({ startNs, endNs }: { startNs: number; endNs: number }): number {
  return Math.max(0, endNs - startNs);
}

function boundOf({ durationNs, gpuNs = 0, cpuNs, gpuWaitNs, displayWaitNs }: FrameProfile): Bound | undefined {
  if (cpuNs === undefined) return gpuNs > 0 && gpuNs >= SATURATED * durationNs ? "gpu" : undefined;
  // Waiting also shows GPU work that was not timed.
  const gpuLoadNs = Math.max(gpuNs, gpuWaitNs);
  // A present or acquire may wait for the GPU, so only what that cannot explain is the display's.
  if (displayWaitNs - gpuNs > (1 - SATURATED) * durationNs && gpuLoadNs < SATURATED * durationNs) return "display";
  return gpuLoadNs > cpuNs ? "gpu" : "cpu";
}

class FrameProfiler implements Stage {
  private readonly open = new Map<number, Ledger>();
  private readonly inFlight: GpuWork[] = [];
  private last: { frame: number; ledger: Ledger } | undefined;

  accept(record: AnalysisRecord, emit: Emit): void {
    this.enter(record, emit);
    emit(record);
  }

  finish(emit: Emit): void {
    this.closeOldest(this.open.size, emit);
  }

  private enter(record: AnalysisRecord, emit: Emit): void {
    switch (record.kind) {
      case "workload":
        this.ledgerOf(record.frame, emit).gpu.add(record);
        break;
      case "frame":
        this.ledgerOf(record.frame, emit).ended = record;
        break;
      case "submission":
        this.ledgerOf(record.frame, emit).submitter = record.thread;
        break;
      case "wait":
        this.ledgerOf(record.frame, emit).addWait(record, record.waitsFor === "display" ? "display" : "gpu");
        break;
      case "present":
        this.ledgerOf(record.frame, emit).presenter = record.thread;
        this.ledgerOf(record.frame, emit).addWait(record, "display");
        break;
      case "pipeline":
        this.ledgerOf(record.frame, emit).pipelines.add(record.startNs, lengthOf(record));
        break;
    }
  }

  private ledgerOf(frame: number, emit: Emit): Ledger {
    if (frame === this.last?.frame) return this.last.ledger;
    let ledger = this.open.get(frame);
    if (!ledger) {
      if (this.open.size === MAX_OPEN_FRAMES + MAX_OPEN_FRAMES / 4) this.closeOldest(MAX_OPEN_FRAMES / 4, emit);
      this.open.set(frame, (ledger = new Ledger()));
    }
    this.last = { frame, ledger };
    return ledger;
  }

  private closeOldest(count: number, emit: Emit): void {
    for (const [frame, ledger] of [...this.open].sort(([a], [b]) => a - b).slice(0, count)) {
      this.open.delete(frame);
      if (ledger.ended) emit(ledger.close(ledger.ended, this.inFlight));
    }
    this.last = undefined;
  }
}

/** Emits a profile for each frame that ended, in order, once its late records have had time to arrive. */
export function profileFrames(): Stage {
  return new FrameProfiler();
}
