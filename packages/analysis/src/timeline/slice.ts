import type { CaptureRecord } from "@vkstrata/protocol";
import type { WorkloadType } from "../stages/workload-types";

/** From the top of a timeline down. */
export const TRACK_GROUPS = ["frames", "cpu", "gpu", "events"] as const;

export interface Track {
  /** Tracks are equal if their keys are. */
  key: string;
  name: string;
  group: (typeof TRACK_GROUPS)[number];
  /** For a thread of the program. */
  thread?: number;
}

export type SliceCategory = WorkloadType | "frame" | "label" | "submit" | "wait" | "present" | "pipeline" | "event";

/** A span of time on a track. Those of one lane never overlap. */
export interface Slice {
  kind: "slice";
  track: Track;
  lane: number;
  name: string;
  category: SliceCategory;
  startNs: number;
  endNs: number;
  frame: number;
  /** What it stands for. A label on the GPU has none. */
  record?: CaptureRecord;
  /** Labels within this one, in order. */
  children?: Slice[];
  /** Equal for a call that submits and for its workloads. */
  call?: number;
  /** The arrows that touch it. Each runs from the earliest slice with its number to the next. */
  flows?: number[];
}
