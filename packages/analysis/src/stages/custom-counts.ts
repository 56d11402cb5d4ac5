import { BoundedTable, perLayer } from "./bounds";
import { type Stage, stageWith } from "./stage";

const MAX_NAMES_PER_LAYER = 1000;

/** How many `custom` records of one name a layer wrote. */
export interface CustomCount {
  kind: "custom_count";
  layer: string;
  name: string;
  count: number;
}

/** Consumes custom records, and emits their counts at the end, the largest first. */
export function countCustomRecords(): Stage {
  const layers = perLayer(
    (layer) =>
      new BoundedTable<CustomCount>(MAX_NAMES_PER_LAYER, (name) => ({ kind: "custom_count", layer, name, count: 0 })),
  );
  const state = { layers };
  return stageWith(state, {
    accept(record, emit) {
      if (record.kind === "custom") this.layers.at(record.layer).at(record.name).count++;
      else emit(record);
    },
    finish(emit) {
      const counts = this.layers.values().flatMap((names) => names.values());
      counts.sort((a, b) => b.count - a.count).forEach((count) => emit(count));
    },
  });
}
