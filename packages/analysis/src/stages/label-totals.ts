import { perLayer } from "./bounds";
import { LabelTree } from "./label-tree";
import type { Stage } from "./stage";
import { addWorkload, type Totals } from "./totals";

/** One layer's workloads, added up by label path. Each workload is in one row. */
export interface LabelTotals {
  kind: "label_totals";
  layer: string;
  /** By GPU time, then by number of workloads. Many labels that differ only in numbers become one, with # for those. */
  rows: (Totals & { labels: string[] })[];
}

export function totalByLabel(): Stage {
  const layers = perLayer(() => new LabelTree());
  return {
    accept(record, emit) {
      emit(record);
      if (record.kind === "workload") addWorkload(layers.at(record.layer).at(record.labels), record);
    },
    finish(emit) {
      for (const [layer, tree] of layers.entries) {
        const rows = tree.rows().sort((a, b) => (b.gpuNs ?? 0) - (a.gpuNs ?? 0) || b.workloads - a.workloads);
        emit({ kind: "label_totals", layer, rows });
      }
    },
  };
}
