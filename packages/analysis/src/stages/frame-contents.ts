import type { RecordOf } from "@vkstrata/protocol";
import { perLayer } from "./bounds";
import { type Stage, stageWith } from "./stage";
import { WORKLOAD_TYPES, type WorkloadType, workloadTypeOf } from "./workload-types";

/** A layer that waits for GPU results writes a frame's workloads some frames late. */
const MAX_OPEN_FRAMES = 1024;
const MAX_GROUPS = 1000;

export interface Content {
  workloads: Partial<Record<WorkloadType, number>>;
  draws: number;
}

export interface FrameGroup extends Content {
  frames: number;
}

/** What the frames consist of, as one layer saw them. */
export interface FrameContents {
  kind: "frame_contents";
  layer: string;
  /** Frames of equal content, the commonest first. */
  groups: FrameGroup[];
  /** Frames that fit no group, once there are too many groups. */
  otherFrames: number;
  /** Work after the last frame, or all the work of a program without frames. */
  unframed?: Content;
}

/** The number of workloads of each of `WORKLOAD_TYPES`, then the number of draws. */
type Counts = number[];
const DRAWS = WORKLOAD_TYPES.length;
const noCounts = (): Counts => new Array<number>(DRAWS + 1).fill(0);

function addCount(counts: Counts, index: number, amount: number): void {
  counts[index] = (counts[index] ?? 0) + amount;
}

function toContent(counts: Counts): Content {
  const entries = WORKLOAD_TYPES.map((type, index) => [type, counts[index] ?? 0] as const);
  return { workloads: Object.fromEntries(entries.filter(([, count]) => count > 0)), draws: counts[DRAWS] ?? 0 };
}

class FrameGrouper {
  private readonly open = new Map<number, Counts>();
  private readonly groups = new Map<string, FrameGroup>();
  private readonly unframed = noCounts();
  private closedFrames = 0;
  private otherFrames = 0;

  add(workload: RecordOf<"workload">, lastFrame: number): void {
    let counts = this.open.get(workload.frame);
    if (!counts) {
      if (this.open.size === 2 * MAX_OPEN_FRAMES) this.closeOldest(MAX_OPEN_FRAMES, lastFrame);
      this.open.set(workload.frame, (counts = noCounts()));
    }
    addCount(counts, WORKLOAD_TYPES.indexOf(workloadTypeOf(workload)), 1);
    addCount(counts, DRAWS, workload.draws);
  }

  finish(frames: number, lastFrame: number): Omit<FrameContents, "kind" | "layer"> {
    this.closeOldest(this.open.size, lastFrame);
    const groups = [...this.groups.values()];
    if (frames > this.closedFrames) groups.push({ frames: frames - this.closedFrames, workloads: {}, draws: 0 });
    return {
      groups: groups.sort((a, b) => b.frames - a.frames),
      otherFrames: this.otherFrames,
      unframed: this.unframed.some((count) => count > 0) ? toContent(this.unframed) : undefined,
    };
  }

  private closeOldest(howMany: number, lastFrame: number): void {
    for (const [frame, counts] of [...this.open].slice(0, howMany)) {
      this.open.delete(frame);
      if (frame <= lastFrame) this.group(counts);
      else counts.forEach((count, index) => addCount(this.unframed, index, count));
    }
  }

  private group(counts: Counts): void {
    this.closedFrames++;
    const key = counts.join();
    const group = this.groups.get(key);
    if (group) group.frames++;
    else if (this.groups.size < MAX_GROUPS) this.groups.set(key, { frames: 1, ...toContent(counts) });
    else this.otherFrames++;
  }
}

export function groupFrames(): Stage {
  const layers = perLayer(() => new FrameGrouper());
  const state = { layers, frames: 0, lastFrame: -1 };
  return stageWith(state, {
    accept(record, emit) {
      emit(record);
      if (record.kind === "workload") {
        this.layers.at(record.layer).add(record, this.lastFrame);
      } else if (record.kind === "frame") {
        this.frames++;
        this.lastFrame = Math.max(this.lastFrame, record.frame);
      }
    },
    finish(emit) {
      for (const [layer, grouper] of this.layers.entries) {
        emit({ kind: "frame_contents", layer, ...grouper.finish(this.frames, this.lastFrame) });
      }
    },
  });
}
