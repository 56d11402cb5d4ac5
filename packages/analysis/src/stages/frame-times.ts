import { Distribution } from "./distribution";
import type { Bound, FrameProfile } from "./frame-profiles";
import { type Stage, stageWith } from "./stage";

const MAX_HITCHES = 20;
/** With fewer frames there is no usual length to stand out from. */
const MIN_FRAMES_FOR_HITCHES = 5;
const HITCH_FACTOR = 2;
const MIN_HITCH_EXCESS_NS = 1e6;

/** The parts of a frame whose usual size is kept. */
const PARTS = ["gpuNs", "cpuNs", "gpuWaitNs", "displayWaitNs", "pipelineNs"] as const;
type Medians = Partial<Record<(typeof PARTS)[number], number>>;

export type HitchCause = "pipelines" | "profiling" | "gpu_work" | "gpu_wait" | "display" | "cpu" | "unknown";

export interface Hitch extends Omit<FrameProfile, "kind"> {
  /** The part of the frame that grew the most. */
  cause: HitchCause;
}

export interface FrameStatistics {
  meanNs: number;
  minNs: number;
  maxNs: number;
  medianNs: number;
  p95Ns: number;
  p99Ns: number;
  /** Each is over the frames in which it was measured. */
  medians: Medians;
  /** How many frames each thing held up. */
  framesBound: Record<Bound, number>;
  /** What held up the most frames. */
  bound?: Bound;
  /** A longer frame is a hitch. Absent if there are too few frames to tell. */
  hitchLimitNs?: number;
  hitchCount: number;
  /** The longest first. */
  hitches: Hitch[];
}

export interface FrameTimes {
  kind: "frame_times";
  frames: number;
  /** The first frame includes the program's start-up, so it is kept apart. */
  firstNs: number;
  /** The frames after the first, if there are any. */
  later?: FrameStatistics;
}

class LaterFrames {
  private readonly durations = new Distribution();
  private readonly parts = PARTS.map((name) => ({ name, values: new Distribution() }));
  private readonly framesBound = { gpu: 0, cpu: 0, display: 0 };
  private readonly longest: FrameProfile[] = [];
  private sumNs = 0;
  private minNs = Infinity;

  add(profile: FrameProfile): void {
    const { durationNs, bound } = profile;
    this.durations.add(durationNs);
    this.sumNs += durationNs;
    this.minNs = Math.min(this.minNs, durationNs);
    if (bound) this.framesBound[bound]++;
    for (const { name, values } of this.parts) {
      const value = profile[name];
      if (value !== undefined) values.add(value);
    }
    if (durationNs <= (this.longest[MAX_HITCHES - 1]?.durationNs ?? -1)) return;
    this.longest.push(profile);
    this.longest.sort((a, b) => b.durationNs - a.durationNs).splice(MAX_HITCHES);
  }

  statistics(): FrameStatistics | undefined {
    const { durations, framesBound } = this;
    if (durations.count === 0) return undefined;
    const [medianNs = 0, p95Ns = 0, p99Ns = 0] = [0.5, 0.95, 0.99].map((fraction) => durations.quantile(fraction));
    const medians: Medians = Object.fromEntries(this.parts.map(({ name, values }) => [name, values.quantile(0.5)]));
    const limitNs =
      durations.count < MIN_FRAMES_FOR_HITCHES
        ? Infinity
        : Math.max(HITCH_FACTOR * medianNs, medianNs + MIN_HITCH_EXCESS_NS);
    const hitches = this.longest
      .filter(({ durationNs }) => durationNs > limitNs)
      .map(({ kind, ...frame }) => ({ ...frame, cause: causeOf(frame, medians, frame.durationNs - medianNs) }));
    return {
      meanNs: this.sumNs / durations.count,
      minNs: this.minNs,
      maxNs: this.longest[0]?.durationNs ?? 0,
      medianNs,
      p95Ns,
      p99Ns,
      medians,
      framesBound,
      bound: (Object.keys(framesBound) as Bound[])
        .filter((bound) => framesBound[bound] > 0)
        .sort((a, b) => framesBound[b] - framesBound[a])[0],
      hitchLimitNs: limitNs < Infinity ? limitNs : undefined,
      hitchCount: hitches.length < MAX_HITCHES ? hitches.length : Math.max(MAX_HITCHES, durations.countAbove(limitNs)),
      hitches,
    };
  }
}

function causeOf(frame: Omit<FrameProfile, "kind">, medians: Medians, excessNs: number): HitchCause {
  const growth = (part: keyof Medians): number => (frame[part] ?? 0) - (medians[part] ?? 0);
  // These two come first because they also show as CPU time and as waits.
  if (growth("pipelineNs") >= excessNs / 2) return "pipelines";
  const gpuGrowthNs = (frame.running?.gpuNs ?? 0) - (medians.gpuNs ?? 0);
  if (gpuGrowthNs >= excessNs / 2 && gpuGrowthNs >= growth("cpuNs")) {
    return frame.running?.serialized ? "profiling" : "gpu_work";
  }
  if (frame.cpuNs === undefined) return "unknown";
  const mostNs = Math.max(growth("cpuNs"), growth("gpuWaitNs"), growth("displayWaitNs"));
  return mostNs === growth("cpuNs") ? "cpu" : mostNs === growth("gpuWaitNs") ? "gpu_wait" : "display";
}

/** Emits the statistics of the profiles that `profileFrames` made. */
export function timeFrames(): Stage {
  const later = new LaterFrames();
  const state = { later, frames: 0, firstNs: 0 };
  return stageWith(state, {
    accept(record, emit) {
      emit(record);
      if (record.kind !== "frame_profile") return;
      if (this.frames++ === 0) this.firstNs = record.durationNs;
      else this.later.add(record);
    },
    finish(emit) {
      if (this.frames > 0)
        emit({ kind: "frame_times", frames: this.frames, firstNs: this.firstNs, later: this.later.statistics() });
    },
  });
}
