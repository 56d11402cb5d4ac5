import { perLayer } from "./bounds";
import { type Stage, stageWith } from "./stage";
import { addWorkload, emptyTotals, type Totals } from "./totals";
import { WORKLOAD_TYPES, type WorkloadType, workloadTypeOf } from "./workload-types";

/** One layer's workloads, added up by type. */
export interface TypeTotals {
  kind: "type_totals";
  layer: string;
  rows: (Totals & { type: WorkloadType })[];
}

export function totalByType(): Stage {
  const layers = perLayer(() => new Map(WORKLOAD_TYPES.map((type) => [type, emptyTotals()])));
  const state = { layers };
  return stageWith(state, {
    accept(record, emit) {
      emit(record);
      if (record.kind !== "workload") return;
      const totals = this.layers.at(record.layer).get(workloadTypeOf(record));
      if (totals) addWorkload(totals, record);
    },
    finish(emit) {
      for (const [layer, types] of this.layers.entries) {
        const rows = [...types].map(([type, totals]) => ({ type, ...totals })).filter((row) => row.workloads > 0);
        emit({ kind: "type_totals", layer, rows });
      }
    },
  });
}
