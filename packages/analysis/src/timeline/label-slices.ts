import type { RecordOf } from "@vkstrata/protocol";
import { clip } from "../stages/bounds";
import type { Slice, Track } from "./slice";

const MAX_DEPTH = 16;
/** An outermost label is emitted with all that it holds, so one that never closes is cut into pieces. */
const MAX_HELD = 10_000;

/** Turns the labels of one queue's workloads into nested slices, each from its first workload to its last. */
export class LabelSlices {
  private readonly open: Slice[] = [];
  private held = 0;
  private endNs = 0;

  constructor(private readonly track: Track) {}

  add({ labels, frame }: RecordOf<"workload">, startNs: number, endNs: number, emit: (slice: Slice) => void): void {
    const { open, track } = this;
    let shared = 0;
    if (open[0]?.frame === frame && this.held < MAX_HELD) {
      while (shared < open.length && shared < labels.length && open[shared]?.name === clip(labels[shared] ?? ""))
        shared++;
    }
    if (shared === 0) this.flush(emit);
    while (open.length > shared) open.pop();

    // Workloads can overlap, and labels on one track cannot.
    const fromNs = Math.max(startNs, this.endNs);
    this.endNs = Math.max(endNs, fromNs);
    for (let depth = shared; depth < labels.length && depth < MAX_DEPTH; depth++) {
      const name = clip(labels[depth] ?? "");
      const slice: Slice = {
        kind: "slice",
        track,
        lane: 0,
        name,
        category: "label",
        startNs: fromNs,
        endNs,
        frame,
        record: undefined,
        children: undefined,
        call: undefined,
        flows: undefined,
      };
      const parent = depth > 0 ? open[depth - 1] : undefined;
      if (parent) (parent.children ??= []).push(slice);
      open.push(slice);
      this.held++;
    }
    for (const slice of open) slice.endNs = this.endNs;
  }

  flush(emit: (slice: Slice) => void): void {
    if (this.open[0]) emit(this.open[0]);
    this.open.length = 0;
    this.held = 0;
  }
}
