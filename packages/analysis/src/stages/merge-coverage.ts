import { addCounts, CoverageTable, type ShaderCoverage } from "../coverage/coverage-table";
import { type CoverageTotals, totalCoverage } from "../coverage/tally";
import { observe, type Stage, stageWith } from "./stage";

export interface CaptureCoverage {
  kind: "capture_coverage";
  totals: CoverageTotals;
  missingHashes: string[];
}

/** Consumes shaders and their counts. At the end it emits each shader once, with the sums, and then the totals. */
export function mergeCoverage(table = new CoverageTable()): Stage {
  const byHash = new Map<string, ShaderCoverage>();
  const state = { table, byHash };
  return stageWith(state, {
    accept(record, emit) {
      if (record.kind === "shader") {
        const entry = this.table.entryOf(record);
        if (entry) this.byHash.set(record.hash, entry);
      } else if (record.kind === "coverage") {
        const entry = this.byHash.get(record.hash);
        if (entry) addCounts(entry, record);
        else this.table.noteMissing(record.hash);
      } else {
        emit(record);
      }
    },
    finish(emit) {
      const [shaders, missingHashes] = [this.table.shaders(), this.table.missingHashes()];
      shaders.forEach((shader) => emit(shader));
      const totals = totalCoverage(shaders, missingHashes.length);
      if (totals) emit({ kind: "capture_coverage", totals, missingHashes });
    },
  });
}

/** Adds what `mergeCoverage` emits to a table that several captures share. */
export function collectCoverage(table: CoverageTable): Stage {
  return observe((record) => {
    if (record.kind === "shader_coverage") table.add(record);
    else if (record.kind === "capture_coverage") record.missingHashes.forEach((hash) => table.noteMissing(hash));
  });
}
