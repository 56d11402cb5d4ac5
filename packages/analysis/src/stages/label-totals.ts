import type { RecordOf } from "@vkstrata/protocol";
import { BoundedTable, perLayer } from "./bounds";
import { LabelTree } from "./label-tree";
import { type Stage, stageWith } from "./stage";
import { addTotals, addWorkload, emptyTotals, type Totals } from "./totals";

const MAX_COUNTERS = 64;

export interface LabelRow extends Totals {
  labels: string[];
  /** The sum of each of the layer's `counterNames`, where it was sampled. */
  counters?: (number | undefined)[];
}

/** One layer's workloads, added up by label path. Each workload is in one row. */
export interface LabelTotals {
  kind: "label_totals";
  layer: string;
  /** By GPU time, then by number of workloads. Many labels that differ only in numbers become one, with # for those. */
  rows: LabelRow[];
  counterNames: string[];
  /** How many frames had any workload, any GPU time, and any counter. */
  frames: { all: number; timed: number; sampled: number };
}

type Sums = Omit<LabelRow, "labels">;

function addCounter(sums: Sums, column: number, value: number | undefined): void {
  if (value === undefined || !Number.isFinite(value)) return;
  sums.counters ??= [];
  sums.counters[column] = (sums.counters[column] ?? 0) + value;
}

function mergeSums(into: Sums, from: Sums): void {
  addTotals(into, from);
  from.counters?.forEach((value, column) => addCounter(into, column, value));
}

class FrameCount {
  count = 0;
  private last = -1;

  add(frame: number): void {
    if (frame <= this.last) return;
    this.last = frame;
    this.count++;
  }
}

class LayerTotals {
  private readonly tree = new LabelTree<Sums>(emptyTotals, mergeSums);
  private readonly columns = new BoundedTable(MAX_COUNTERS, (_, column) => column);
  private readonly frames = { all: new FrameCount(), timed: new FrameCount(), sampled: new FrameCount() };

  add(workload: RecordOf<"workload">): void {
    const sums = this.tree.at(workload.labels);
    addWorkload(sums, workload);
    this.frames.all.add(workload.frame);
    if (workload.gpuNs !== undefined) this.frames.timed.add(workload.frame);
    for (const name in workload.counters) {
      addCounter(sums, this.columns.at(name), workload.counters[name]);
      this.frames.sampled.add(workload.frame);
    }
  }

  finish(): Omit<LabelTotals, "kind" | "layer"> {
    const { all, timed, sampled } = this.frames;
    return {
      rows: this.tree
        .rows()
        .flatMap(({ labels, value }) => (value.workloads > 0 ? [{ labels, ...value }] : []))
        .sort((a, b) => (b.gpuNs ?? 0) - (a.gpuNs ?? 0) || b.workloads - a.workloads),
      counterNames: [...this.columns.entries.keys()],
      frames: { all: all.count, timed: timed.count, sampled: sampled.count },
    };
  }
}

export function totalByLabel(): Stage {
  const layers = perLayer(() => new LayerTotals());
  const state = { layers };
  return stageWith(state, {
    accept(record, emit) {
      emit(record);
      if (record.kind === "workload") this.layers.at(record.layer).add(record);
    },
    finish(emit) {
      for (const [layer, totals] of this.layers.entries) emit({ kind: "label_totals", layer, ...totals.finish() });
    },
  });
}
