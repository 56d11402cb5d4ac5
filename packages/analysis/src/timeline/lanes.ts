import type { CaptureRecord } from "@vkstrata/protocol";
import { clip } from "../stages/bounds";
import type { Slice, SliceCategory, Track } from "./slice";

export const MAX_LANES = 8;

/** Keeps the slices of one track from overlapping. */
export class Lanes {
  private readonly endsNs: number[] = [];

  constructor(
    readonly track: Track,
    private readonly limit = MAX_LANES,
  ) {}

  /** Puts a slice in the first lane that is free. If none is, it loses its start to the one that ends first. */
  place(
    name: string,
    category: SliceCategory,
    fromNs: number,
    toNs: number,
    record: CaptureRecord & { frame: number },
    lane = this.freeLane(fromNs),
  ): Slice {
    const startNs = Math.max(fromNs, this.endsNs[lane] ?? 0);
    const endNs = (this.endsNs[lane] = Math.max(startNs, toNs));
    const { track } = this;
    return {
      kind: "slice",
      track,
      lane,
      name: clip(name),
      category,
      startNs,
      endNs,
      frame: record.frame,
      record,
      children: undefined,
      call: undefined,
      flows: undefined,
    };
  }

  get endNs(): number {
    return this.endsNs[0] ?? 0;
  }

  private freeLane(startNs: number): number {
    const { endsNs } = this;
    let earliest = 0;
    for (let lane = 0; lane < endsNs.length; lane++) {
      const endNs = endsNs[lane] ?? 0;
      if (endNs <= startNs) return lane;
      if (endNs < (endsNs[earliest] ?? 0)) earliest = lane;
    }
    return endsNs.length < this.limit ? endsNs.length : earliest;
  }
}
