import type { Stage } from "./stage";

export interface FrameTimes {
  kind: "frame_times";
  frames: number;
  /** The first frame includes the program's start-up, so it is kept apart. */
  firstNs: number;
  /** The frames after the first, if there are any. */
  later?: { meanNs: number; minNs: number; maxNs: number };
}

export function timeFrames(): Stage {
  let frames = 0;
  let firstNs = 0;
  let sumNs = 0;
  let minNs = Infinity;
  let maxNs = 0;
  return {
    accept(record, emit) {
      emit(record);
      if (record.kind !== "frame") return;
      const durationNs = Math.max(0, record.endNs - record.startNs);
      if (frames++ === 0) {
        firstNs = durationNs;
        return;
      }
      sumNs += durationNs;
      minNs = Math.min(minNs, durationNs);
      maxNs = Math.max(maxNs, durationNs);
    },
    finish(emit) {
      if (frames === 0) return;
      const later = frames > 1 ? { meanNs: sumNs / (frames - 1), minNs, maxNs } : undefined;
      emit({ kind: "frame_times", frames, firstNs, later });
    },
  };
}
